import type { Descriptor } from '@node-libev/ev'
import { type ConnectionClass, connection, type DescriptorDuplex } from './stream-connection.js'
import type { DuplexOptions } from './stream-options.js'
import { bridged, coalescesWrites, NO_READ_AHEAD, readsOnDemand } from './streams.js'

export type { DescriptorDuplex }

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
