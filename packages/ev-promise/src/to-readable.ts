import type { Readable } from 'node:stream'
import type { Descriptor } from '@node-libev/ev'
import type { StreamOptions } from './stream-options.js'
import { bridged, NO_READ_AHEAD, readsOnDemand, type StreamClass } from './streams.js'

let Stream: StreamClass | undefined

/**
 * A stream of the bytes of `fd`, which reads only as fast as they are consumed. It leaves the descriptor open, unless
 * `autoClose`.
 */
export function toReadable(fd: Descriptor, options?: StreamOptions): Readable {
  Stream ??= readsOnDemand(bridged('Readable', { highWaterMark: NO_READ_AHEAD }))
  return new Stream(fd, options)
}
