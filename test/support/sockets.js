// Sockets of each type, closed after the test.
import { readFileSync } from 'node:fs'
import * as fd from '../../packages/ev/dist/fd.js'
import { Io, READ } from '../../packages/ev/dist/index.js'
import { owned } from './resources.js'
import { nextEvent } from './waiting.js'

export const TYPES = ['stream', 'datagram', 'seqpacket']

export const pair = (type) => fd.socketpair({ type }).map(owned)
export const udp = (host) => owned(fd.listen({ host, port: 0, type: 'datagram' }))
export const readable = (number) => nextEvent(new Io().start(number, READ))

/** Resolves with the client, the server's end and the listener. */
export async function connected(options) {
  const listener = owned(fd.listen(options))
  const client = owned(fd.connect(options.path ? options : fd.localAddress(listener)))
  await readable(listener)
  return [client, owned(fd.accept(listener)), listener]
}

/** Writes until the socket is full, and returns how many bytes that took. */
export function fill(socket) {
  const block = Buffer.alloc(4096, '.')
  let total = 0
  for (let size = 0; size >= 0; size = fd.writeNow(socket, block)) total += size
  return total
}

export const flagsOf = (number) =>
  Number.parseInt(readFileSync(`/proc/self/fdinfo/${number}`, 'utf8').match(/flags:\s*(\d+)/)[1], 8)
export const [NONBLOCK, CLOEXEC] = [0o4000, 0o2000000]
export const isBlocking = (number) => !(flagsOf(number) & NONBLOCK)
