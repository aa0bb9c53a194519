import type { Descriptor } from '@node-libev/ev'
import type { WaitOptions } from './options.js'
import { pull } from './pull.js'
import { CHUNK } from './read.js'

/**
 * Yields the bytes of `fd` until the end of input, a datagram at a time if it has those. It reads only when asked, so
 * a slow consumer slows the writer.
 *
 * @example
 * for await (const chunk of chunks(0)) await write(1, chunk)
 */
export function chunks(fd: Descriptor, options?: WaitOptions): AsyncIterableIterator<Buffer> {
  return pull(CHUNK, fd, options)
}
