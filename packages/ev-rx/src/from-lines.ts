import type { Descriptor } from '@node-libev/ev'
import { checkKeys } from '@node-libev/ev/errors'
import { DelimitedRead, LineSplitter } from '@node-libev/ev/internal'
import { defer, type Observable } from 'rxjs'
import { SOURCE_OPTIONS, type SourceOptions } from './observe.js'
import { readAll } from './read-all.js'

/** What `fromLines` takes last. */
export interface LinesOptions extends SourceOptions {
  /** What ends a line, such as `'\r'` or `'\0'`. By default LF or CRLF. */
  delimiter?: string | Uint8Array | undefined
  /** The most bytes that a line may have, not counting its delimiter. By default 1 MiB. */
  maxBytes?: number | undefined
}

const OPTIONS = [...SOURCE_OPTIONS, 'delimiter', 'maxBytes']

/**
 * Emits the lines of `fd`, as UTF-8 text without their LF or CRLF, and completes at the end of input. A line longer
 * than `maxBytes` is the error `ERR_EV_LIMIT`. Unsubscribing loses nothing: the next read of `fd` begins after the last
 * line emitted. The descriptor stays yours.
 *
 * @example
 * fromLines(0).pipe(count()).subscribe(console.log)
 */
export function fromLines(fd: Descriptor, options: LinesOptions = {}): Observable<string> {
  return defer(() => {
    const splitter = new LineSplitter(checkKeys('options', options, OPTIONS).delimiter, options.maxBytes)
    return readAll(
      fd,
      options,
      (owner) => new DelimitedRead(owner, splitter),
      (read) => read.piece as string,
    )
  })
}
