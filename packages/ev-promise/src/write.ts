import type { Descriptor } from '@node-libev/ev'
import { descriptorNumber } from '@node-libev/ev/fd'
import { Write, writeAtOnce } from '@node-libev/ev/internal'
import { bytesOf } from './bytes.js'
import { type CallType, call } from './call.js'
import type { WaitOptions } from './options.js'

/** How `write` fails. */
export interface WriteError extends Error {
  /** `ETIMEDOUT`, `ABORT_ERR`, or that of a system error such as `EPIPE`. */
  code: string
  /** How many bytes went out before. */
  bytesWritten: number
}

const REST: CallType<void, Write, [data: Uint8Array | string, written: number]> = {
  make(owner, [data, written]) {
    const rest = new Write(owner, bytesOf(data))
    rest.size = written
    return rest
  },
  resultOf() {},
  progressOf: (rest) => ({ bytesWritten: rest?.size ?? 0 }),
}

/**
 * Resolves once all of `bytes` (a string as UTF-8) are written to `fd`; leave them unchanged until then. Writes
 * go out in the order of the calls, to a datagram socket as one datagram each. The descriptor may be a blocking one,
 * and stays yours. Fails with a {@link WriteError}.
 */
export function write(fd: Descriptor, bytes: Uint8Array | string, options?: WaitOptions): Promise<void> {
  if (options !== undefined) return call(REST, fd, [bytes, 0], options)
  try {
    const all = bytesOf(bytes)
    const written = writeAtOnce(descriptorNumber(fd), all)
    return written > 0 && written === all.length ? Promise.resolve() : call(REST, fd, [all, written], undefined)
  } catch (error) {
    return Promise.reject(Object.assign(error as Error, { bytesWritten: 0 }))
  }
}
