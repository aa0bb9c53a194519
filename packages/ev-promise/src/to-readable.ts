import type { Readable } from 'node:stream'
import type { Descriptor } from '@node-libev/ev'
import type { WaitOptions } from './options.js'
import { defineReadable } from './streams.js'

let Stream: ReturnType<typeof defineReadable> | undefined

/** A stream of the bytes of `fd`, which reads only as fast as they are consumed. It does not close the descriptor. */
export function toReadable(fd: Descriptor, options?: WaitOptions): Readable {
  Stream ??= defineReadable()
  return new Stream(fd, options)
}
