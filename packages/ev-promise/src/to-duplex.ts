import type { AddressInfo } from 'node:net'
import type { Duplex } from 'node:stream'
import type { Descriptor } from '@node-libev/ev'
import { type ConnectionClass, connection } from './stream-connection.js'
import type { DuplexOptions } from './stream-options.js'
import { bridged, coalescesWrites, NO_READ_AHEAD, readsOnDemand } from './streams.js'

/** A `Duplex`, with the addresses of a `net.Socket` and the methods that `node:http` and `node:tls` call on one. */
export interface DescriptorDuplex extends Duplex {
  /** The peer's IP address. This and the other parts of an address are undefined but on an open TCP connection. */
  readonly remoteAddress?: string | undefined
  /** The peer's port. */
  readonly remotePort?: number | undefined
  /** `'IPv4'` or `'IPv6'`. */
  readonly remoteFamily?: string | undefined
  /** The IP address of this end. */
  readonly localAddress?: string | undefined
  /** The port of this end. */
  readonly localPort?: number | undefined
  /** `'IPv4'` or `'IPv6'`. */
  readonly localFamily?: string | undefined
  /** The address of this end, or an empty object. */
  address(): Partial<AddressInfo>
  /** Emits `'timeout'` after `ms` milliseconds without a transfer, and leaves the stream open. 0 turns that off. */
  setTimeout(ms: number, listener?: () => void): this
  /** Does nothing but on a TCP socket. */
  setNoDelay(on?: boolean): this
  /** Does nothing but on a TCP socket. `idleMs` is in milliseconds, and 0 leaves it as it is. */
  setKeepAlive(on?: boolean, idleMs?: number): this
  /** Ends the stream, and destroys it once all is written. */
  destroySoon(): void
  /** Lets a wait of the stream keep the process alive, as with the option `ref`. */
  ref(): this
  /** Lets the process end while the stream waits. */
  unref(): this
}

let Stream: ConnectionClass | undefined

/**
 * One stream that reads and writes `fd`. It reads only as fast as the bytes are consumed, and sends a burst of writes
 * together. Ending it half-closes a socket. It leaves the descriptor open, unless `autoClose`.
 * For a client or server that was written for a `net.Socket`, use {@link toSocket}.
 *
 * @example
 * const stream = toDuplex(fd, { autoClose: true })
 * await pipeline(stream, stream)
 */
export function toDuplex(fd: Descriptor, options?: DuplexOptions): DescriptorDuplex {
  Stream ??= connection(coalescesWrites(readsOnDemand(bridged('Duplex', { readableHighWaterMark: NO_READ_AHEAD }))))
  return new Stream(fd, options)
}
