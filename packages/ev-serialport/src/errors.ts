// Programs for serialport tell its errors apart by their messages and flags, so ours have the same, and a code too.
import { getSystemErrorMap } from 'node:util'
import type { BindingsErrorInterface } from './types.js'

/** How a read or write fails when the port is closed under it. */
export class BindingsError extends Error implements BindingsErrorInterface {
  /** Whether that was the cause. The stream takes any other failure for a disconnection. */
  canceled: boolean

  constructor(message: string, options?: { canceled?: boolean }) {
    super(message)
    this.canceled = options?.canceled ?? false
  }
}

export const coded = <E extends Error>(error: E, code: string | undefined): E => Object.assign(error, { code })

export const canceled = (): Error => coded(new BindingsError('Canceled', { canceled: true }), 'ECANCELED')

export const wrongType = (message: string): Error => coded(new TypeError(message), 'ERR_INVALID_ARG_TYPE')

export const wrongValue = (message: string): Error => coded(new Error(message), 'ERR_OUT_OF_RANGE')

export function checkOptions(options: unknown): void {
  if (typeof options !== 'object' || !options || Array.isArray(options)) throw wrongType('"options" is not an object')
}

/** Where the C library's words are not libuv's. */
const REASONS: Record<string, string> = {
  EBUSY: 'Device or resource busy',
  EIO: 'Input/output error',
  EISDIR: 'Is a directory',
  ENOTSUP: 'Operation not supported',
}

/** The failure of a system call, as "Error: No such file or directory, cannot open ...". Any other stays as it is. */
export function reworded(cause: unknown, what: string): unknown {
  const { errno, code = '' } = cause as NodeJS.ErrnoException
  if (errno === undefined) return cause
  const reason = REASONS[code] ?? getSystemErrorMap().get(errno)?.[1] ?? code
  return coded(new Error(`Error: ${reason.charAt(0).toUpperCase()}${reason.slice(1)}, ${what}`, { cause }), code)
}

/** Whether a read or write has failed because the device has gone. */
export function meansGone(error: unknown): boolean {
  return ['EBADF', 'EIO', 'ENODEV', 'ENXIO'].includes((error as NodeJS.ErrnoException).code ?? '')
}
