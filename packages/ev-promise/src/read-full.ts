import { constants } from 'node:buffer'
import { type Descriptor, READ } from '@node-libev/ev'
import { checkInteger, codedError } from '@node-libev/ev/errors'
import { readNow } from '@node-libev/ev/fd'
import { type Transfer, transfer } from './transfer.js'
import type { WaitOptions } from './wait.js'

/** How `readFull` fails. */
export interface ReadError extends Error {
  code: string
  /** What had been read by then. */
  bytes: Buffer
}

/** The most that one system call takes, so that a large file does not hold the loop up. */
const STEP = 1 << 20

function fill(buffer: Buffer): Transfer<Buffer> {
  let filled = 0
  return {
    attempt(fd, wait) {
      const size = buffer.length === 0 ? -1 : readNow(fd, buffer, filled, Math.min(STEP, buffer.length - filled))
      if (size === 0) throw codedError('EOF', `the input ended after ${filled} of ${buffer.length} bytes`)
      if (size > 0) filled += size
      if (filled === buffer.length) wait.resolve(buffer)
    },
    progress: () => ({ bytes: buffer.subarray(0, filled) }),
  }
}

/** Resolves with exactly `length` bytes of `fd`. If the input ends first, the {@link ReadError} has code `EOF`. */
export function readFull(fd: Descriptor, length: number, options?: WaitOptions): Promise<Buffer> {
  const plan = () => fill(Buffer.alloc(checkInteger('length', length, 0, Math.min(constants.MAX_LENGTH, 2 ** 32))))
  return transfer(fd, READ, options, plan, { bytes: Buffer.alloc(0) }).promise
}
