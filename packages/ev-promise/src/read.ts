import type { Descriptor } from '@node-libev/ev'
import { ChunkRead, readAtOnce } from '@node-libev/ev/internal'
import { type CallType, call } from './call.js'
import type { WaitOptions } from './options.js'

/** @internal */
export const CHUNK: CallType<Buffer | null, ChunkRead> = {
  make: (owner) => new ChunkRead(owner),
  resultOf: ({ buffer }) => buffer ?? null,
}

/**
 * Resolves with the next bytes of `fd`, up to 64 KiB or one datagram, or with null at the end of input. The
 * descriptor may be a blocking one, and stays yours. A read that fails has taken nothing.
 */
export function read(fd: Descriptor, options?: WaitOptions): Promise<Buffer | null> {
  try {
    const chunk = options === undefined && typeof fd === 'number' ? readAtOnce(fd) : undefined
    return chunk === undefined ? call(CHUNK, fd, undefined, options) : Promise.resolve(chunk)
  } catch (error) {
    return Promise.reject(error)
  }
}
