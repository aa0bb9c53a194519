import { fstatSync } from 'node:fs'
import { Socket } from 'node:net'
import { type CodedError, codedError } from '../errors.js'
import { type Descriptor, descriptorNumber, duplicate, own } from '../fd.js'
import { Connection } from './connection.js'
import type { Link } from './link.js'
import type { Links } from './links.js'

function unsupported(reason: string): CodedError {
  return codedError('ERR_EV_UNSUPPORTED', `socket cannot be adopted: ${reason}`)
}

/** A descriptor of our own for a socket of Node's. The socket is left as it was. */
function duplicateSocket(socket: Socket): number {
  if ('encrypted' in socket) throw unsupported('it is a TLS socket, and the proactor would see only ciphertext')
  if (socket.connecting) throw unsupported("it is still connecting; wait for 'connect'")
  if (socket.writableLength > 0) throw unsupported('it has unsent writes; wait for their callbacks')
  if (socket.readableEncoding) throw unsupported('it has an encoding, so its buffered bytes cannot be recovered')
  const fd = (socket as { _handle?: { fd?: number } })._handle?.fd ?? -1
  if (socket.destroyed || fd < 0) throw unsupported('it is not open')
  return duplicate(fd)
}

/** Closes Node's side of a socket, and returns the bytes that Node had read from it. */
function retireSocket(socket: Socket): Buffer {
  socket.removeAllListeners('data')
  const chunks: Buffer[] = []
  while (socket.readableLength > 0) chunks.push(socket.read())
  socket.destroy()
  return Buffer.concat(chunks)
}

/** The number of a descriptor that can be waited for. */
function pollable(descriptor: Descriptor): number {
  const fd = descriptorNumber(descriptor)
  const stats = fstatSync(fd)
  if (!stats.isFile() && !stats.isDirectory() && !stats.isBlockDevice()) return fd
  throw codedError('ERR_EV_UNSUPPORTED', `fd must be a socket, a pipe, a device or an eventfd; ${fd} is none of these`)
}

/** Makes a connection of `source`, or throws and leaves it as it was. */
export function adopt(links: Links, source: Socket | Descriptor): Connection {
  if (source instanceof Socket) {
    const conn = links.connectionFor(duplicateSocket(source))
    const unread = retireSocket(source)
    if (unread.length > 0) (Connection.linkOf(conn) as Link).channel.unread = unread
    return conn
  }
  const conn = links.adopt(pollable(source))
  own(conn.fd)
  return conn
}
