import { type Descriptor, READ } from '@node-libev/ev'
import { readChunk } from '@node-libev/ev/fd'
import { type Transfer, transfer } from './transfer.js'
import type { Wait, WaitOptions } from './wait.js'

const ONE_CHUNK: Transfer<Buffer | null> = {
  attempt(fd, wait) {
    const chunk = readChunk(fd)
    if (chunk !== undefined) wait.resolve(chunk)
  },
}

/** @internal */
export function beginRead(fd: Descriptor, options: WaitOptions | undefined): Wait<Buffer | null> {
  return transfer(fd, READ, options, () => ONE_CHUNK)
}

/**
 * Resolves with the next bytes of `fd`, up to 64 KiB, or with null at the end of input. The descriptor may be a
 * blocking one, and stays yours. A read that fails has taken nothing.
 */
export function read(fd: Descriptor, options?: WaitOptions): Promise<Buffer | null> {
  return beginRead(fd, options).promise
}
