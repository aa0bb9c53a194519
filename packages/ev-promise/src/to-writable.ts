import type { Writable } from 'node:stream'
import type { Descriptor } from '@node-libev/ev'
import type { WaitOptions } from './options.js'
import { defineWritable } from './streams.js'

let Stream: ReturnType<typeof defineWritable> | undefined

/** A stream that writes to `fd`, with back-pressure. It does not close the descriptor, not even when it ends. */
export function toWritable(fd: Descriptor, options?: WaitOptions): Writable {
  Stream ??= defineWritable()
  return new Stream(fd, options)
}
