import type { Descriptor } from '@node-libev/ev'
import { pull } from './pull.js'
import { type LineOptions, readingLines } from './read-line.js'

/**
 * Yields the lines of `fd`, as `readLine` gives them, until the end of input. It reads only when asked, so a slow
 * consumer slows the writer. Leaving the loop loses nothing: the next read of `fd` begins after the last line yielded.
 *
 * @example
 * for await (const line of lines(0)) await write(1, `${line.toUpperCase()}\n`)
 */
export function lines(fd: Descriptor, options?: LineOptions): AsyncIterableIterator<string> {
  return pull(readingLines('lines', options), fd, options)
}
