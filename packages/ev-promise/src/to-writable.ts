import type { Writable } from 'node:stream'
import type { Descriptor } from '@node-libev/ev'
import type { StreamOptions } from './stream-options.js'
import { bridged, coalescesWrites, type StreamClass } from './streams.js'

let Stream: StreamClass | undefined

/**
 * A stream that writes to `fd`, with back-pressure. It leaves the descriptor open, even when it ends, unless
 * `autoClose`. With that, the reader of a pipe sees the end.
 */
export function toWritable(fd: Descriptor, options?: StreamOptions): Writable {
  Stream ??= coalescesWrites(bridged('Writable', {}))
  return new Stream(fd, options)
}
