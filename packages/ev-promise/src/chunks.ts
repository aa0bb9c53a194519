import type { Descriptor } from '@node-libev/ev'
import { iterate } from './iterate.js'
import { beginRead } from './read.js'
import type { WaitOptions } from './wait.js'

/**
 * Yields the bytes of `fd` until the end of input. It reads only when asked, so a slow consumer slows the writer.
 *
 * @example
 * for await (const chunk of chunks(0)) await write(1, chunk)
 */
export function chunks(fd: Descriptor, options?: WaitOptions): AsyncIterableIterator<Buffer> {
  return iterate<Buffer>(() => beginRead(fd, options))
}
