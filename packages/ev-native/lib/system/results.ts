// What the addon's functions answer. A negative number is a negated errno.

import { calls } from './addon.js'
import { Errno } from './errno.js'
import { systemError } from './errors.js'

export const sharedResult = new Int32Array(new SharedArrayBuffer(8))
export const sharedTime = new Float64Array(sharedResult.buffer)
calls<{ shareResult(result: Int32Array): void }>().shareResult(sharedResult)

/** Returns the result of a call to the addon, or throws the error that it stands for. */
export function checked(result: number, syscall: string, subject?: string): number {
  if (result < 0) throw systemError(result, syscall, subject)
  return result
}

/** The same for a call on a descriptor. */
export function checkedOn(fd: number, result: number, syscall: string): number {
  if (result < 0) throw systemError(result, syscall, `fd ${fd}`)
  return result
}

/** The same, but -1 where the call would block. */
export function checkedOrBlocked(fd: number, result: number, syscall: string): number {
  return result === Errno.EAGAIN ? -1 : checkedOn(fd, result, syscall)
}
