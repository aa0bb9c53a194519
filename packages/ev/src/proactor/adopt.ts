// Taking a descriptor over, from the caller or from an object of Node's.
import type { Server, Socket } from 'node:net'
import type { Readable } from 'node:stream'
import { type Holder, holderOf, release, runtime, saveTerminal } from '@node-libev/ev-native/internal'
import { codedError } from '../errors.js'
import { type Descriptor, type DescriptorHolder, descriptorNumber, duplicate, own } from '../fd.js'
import { Connection } from './connection.js'
import type { ConnectionTable } from './connection-table.js'

/** Why Node's object cannot give up its descriptor as things stand. */
function obstacle(source: DescriptorHolder, { kind, fd, unsent }: Holder): string | undefined {
  if (kind === 'stream') return 'it has no descriptor'
  if ('encrypted' in source) return 'it is a TLS socket, and the proactor would see only ciphertext'
  if ((source as Socket).connecting) return "it is still connecting; wait for 'connect'"
  if (unsent) return 'it has unsent writes; wait for their callbacks'
  if ((source as Readable).readableEncoding) return 'it has an encoding, so its buffered bytes cannot be recovered'
  if (fd < 0) return 'it is not open'
  if (kind === 'file stream' && (source as { _readableState?: { reading: boolean } })._readableState?.reading) {
    return "a read is under way in Node's thread pool, and its bytes would be lost; adopt the stream before it is read"
  }
  const address = kind === 'net.Server' ? (source as Server).address() : null
  if (typeof address === 'string' && !address.startsWith('\0')) {
    return 'Node removes its path when it closes it; make the listener with listen({ path })'
  }
  return undefined
}

/** The bytes that a stream has read, and not passed on. It is destroyed by now, so this starts no further read. */
function unreadBytes(stream: Readable): Buffer {
  stream.removeAllListeners('data')
  const chunks: Buffer[] = []
  for (let chunk = stream.read(); chunk !== null; chunk = stream.read()) chunks.push(chunk)
  return Buffer.concat(chunks)
}

function checkPollable(fd: number): number {
  const stats = runtime.files.fstat(fd)
  if (!stats.isFile() && !stats.isDirectory() && !stats.isBlockDevice()) return fd
  throw codedError('ERR_EV_UNSUPPORTED', `fd must be a socket, a pipe, a device or an eventfd; ${fd} is none of these`)
}

/** Node cannot be kept from closing its number, so the connection gets another. */
function adoptHeld(table: ConnectionTable, source: DescriptorHolder, holder: Holder): Connection {
  const reason = obstacle(source, holder)
  if (reason) throw codedError('ERR_EV_UNSUPPORTED', `the ${holder.kind} cannot be adopted: ${reason}`)
  const fd = duplicate(checkPollable(holder.fd))
  const conn = table.connectionFor(fd)
  // From Node 22 on, destroying a tty stream ends raw mode.
  const restore = 'isRaw' in source ? saveTerminal(fd) : undefined
  release(holder)
  restore?.()
  if ((source as Readable).readableLength > 0) Connection.ownedFdOf(conn)?.unread(unreadBytes(source as Readable))
  return conn
}

/** Makes a connection of `source`, or throws and leaves it as it was. */
export function adopt(table: ConnectionTable, source: Descriptor | DescriptorHolder): Connection {
  const holder = holderOf(source)
  if (holder?.closed || (source instanceof Connection && source.fd < 0)) {
    throw codedError('ERR_EV_CONN_CLOSED', `the ${holder?.kind ?? 'connection'} cannot be adopted: it has been closed`)
  }
  // A server that does not listen is no kind of descriptor, and is refused as such.
  if (holder && (holder.kind !== 'net.Server' || holder.fd >= 0)) {
    return adoptHeld(table, source as DescriptorHolder, holder)
  }
  const conn = table.adopt(checkPollable(descriptorNumber(source as Descriptor)))
  own(conn.fd)
  return conn
}
