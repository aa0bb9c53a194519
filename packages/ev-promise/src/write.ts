import { type Descriptor, WRITE } from '@node-libev/ev'
import { codedError, invalidType } from '@node-libev/ev/errors'
import { writeNow } from '@node-libev/ev/fd'
import { type Transfer, transfer } from './transfer.js'
import type { Wait, WaitOptions } from './wait.js'

/** How `write` fails. */
export interface WriteError extends Error {
  code: string
  /** How many bytes went out before. */
  bytesWritten: number
}

function drain(data: Uint8Array | string): Transfer<void> {
  const bytes = typeof data === 'string' ? Buffer.from(data) : data
  if (!(bytes instanceof Uint8Array)) throw invalidType('bytes', 'a Buffer, a Uint8Array or a string', data)
  const { length } = bytes
  let bytesWritten = 0
  return {
    attempt(fd, wait) {
      if (bytes.length !== length) throw codedError('ERR_EV_BUFFER_GONE', 'bytes were detached or resized meanwhile')
      if (length > 0) bytesWritten += Math.max(0, writeNow(fd, bytes, bytesWritten))
      if (bytesWritten === length) wait.resolve()
    },
    progress: () => ({ bytesWritten }),
  }
}

/** @internal */
export function beginWrite(fd: Descriptor, bytes: Uint8Array | string, options: WaitOptions | undefined): Wait<void> {
  return transfer(fd, WRITE, options, () => drain(bytes), { bytesWritten: 0 })
}

/**
 * Resolves once all of `bytes` (a string as UTF-8) are written to `fd`; leave them unchanged until then. Writes
 * go out in the order of the calls. The descriptor may be a blocking one, and stays yours.
 * Fails with a {@link WriteError}.
 */
export function write(fd: Descriptor, bytes: Uint8Array | string, options?: WaitOptions): Promise<void> {
  return beginWrite(fd, bytes, options).promise
}
