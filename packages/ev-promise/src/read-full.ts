import { constants } from 'node:buffer'
import type { Descriptor } from '@node-libev/ev'
import { checkInteger, codedError } from '@node-libev/ev/errors'
import { BufferRead } from '@node-libev/ev/internal'
import { type CallType, call } from './call.js'
import type { WaitOptions } from './options.js'

/** How `readFull` fails. */
export interface ReadError extends Error {
  /** `EOF`, `ETIMEDOUT`, `ABORT_ERR`, or that of a system error. */
  code: string
  /** What had been read by then. */
  bytes: Buffer
}

const bytesOf = (read: BufferRead | undefined) => (read?.buffer as Buffer | undefined)?.subarray(0, read?.size)

const FULL: CallType<Buffer, BufferRead, number> = {
  name: 'readFull',
  make(owner, length) {
    checkInteger('length', length, 0, Math.min(constants.MAX_LENGTH, 2 ** 32))
    return new BufferRead(owner, Buffer.alloc(length), true)
  },
  resultOf({ buffer, ended, size, length }) {
    if (ended) throw codedError('EOF', `the input ended after ${size} of ${length} bytes`)
    return buffer as Buffer
  },
  progressOf: (read) => ({ bytes: bytesOf(read) ?? Buffer.alloc(0) }),
}

/** Resolves with exactly `length` bytes of `fd`. If the input ends first, the {@link ReadError} has code `EOF`. */
export function readFull(fd: Descriptor, length: number, options?: WaitOptions): Promise<Buffer> {
  return call(FULL, fd, length, options)
}
