import type { Descriptor } from '@node-libev/ev'
import { checkKeys } from '@node-libev/ev/errors'
import { DelimitedRead, LineSplitter } from '@node-libev/ev/internal'
import { type CallType, call } from './call.js'
import { WAIT_OPTIONS, type WaitOptions } from './options.js'

/** What `readLine` and `lines` take last. */
export interface LineOptions extends WaitOptions {
  /** What ends a line, such as `'\r'` or `'\0'`. By default LF or CRLF. */
  delimiter?: string | Uint8Array | undefined
  /** The most bytes that a line may have, not counting its delimiter. By default 1 MiB. */
  maxBytes?: number | undefined
}

const OPTIONS = [...WAIT_OPTIONS, 'delimiter', 'maxBytes']

/** @internal */
export function readingLines(name: string, options: LineOptions = {}): CallType<string | null, DelimitedRead<string>> {
  let splitter: LineSplitter | undefined
  return {
    name,
    make(owner) {
      splitter ??= new LineSplitter(checkKeys('options', options, OPTIONS).delimiter, options.maxBytes)
      return new DelimitedRead(owner, splitter)
    },
    atOnce: (watcher) => splitter?.takeAtOnce(watcher),
    resultOf: ({ piece }) => piece ?? null,
  }
}

/**
 * Resolves with the next line of `fd`, as UTF-8 text without its LF or CRLF, or with null at the end of input. A last
 * line needs no line ending. A line longer than `maxBytes` fails with `ERR_EV_LIMIT`.
 *
 * Nothing is lost: the bytes after the line, and those of a call that fails or times out, come first in the next read
 * of `fd` by any call of this library.
 *
 * @example
 * await write(modem, 'AT\r')
 * console.log(await readLine(modem, { timeout: 1000 }))
 */
export function readLine(fd: Descriptor, options?: LineOptions): Promise<string | null> {
  return call(readingLines('readLine', options), fd, undefined, options)
}
