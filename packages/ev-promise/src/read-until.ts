import type { Descriptor } from '@node-libev/ev'
import { checkKeys } from '@node-libev/ev/errors'
import { ByteSplitter, DelimitedRead } from '@node-libev/ev/internal'
import { type CallType, call } from './call.js'
import { WAIT_OPTIONS, type WaitOptions } from './options.js'

/** What `readUntil` takes last. */
export interface ReadUntilOptions extends WaitOptions {
  /** The most bytes that may come before the delimiter. By default 1 MiB. */
  maxBytes?: number | undefined
}

const OPTIONS = [...WAIT_OPTIONS, 'maxBytes']

const UNTIL: CallType<Buffer | null, DelimitedRead<Buffer>, [string | Uint8Array, ReadUntilOptions | undefined]> = {
  name: 'readUntil',
  make: (owner, [delimiter, options = {}]) =>
    new DelimitedRead(owner, new ByteSplitter(delimiter, checkKeys('options', options, OPTIONS).maxBytes)),
  resultOf: ({ piece }) => piece ?? null,
}

/**
 * Resolves with the bytes of `fd` up to and including `delimiter` (a string as UTF-8). If the input ends first, it
 * resolves with what is left, which has no delimiter, and after that with null. Past `maxBytes` it fails with
 * `ERR_EV_LIMIT`. Like `readLine`, it leaves all that it does not deliver for the next read.
 *
 * @example
 * const header = await readUntil(socket, '\r\n\r\n')
 * const firstBytesOfBody = await read(socket)
 */
export function readUntil(
  fd: Descriptor,
  delimiter: string | Uint8Array,
  options?: ReadUntilOptions,
): Promise<Buffer | null> {
  return call(UNTIL, fd, [delimiter, options], options)
}
