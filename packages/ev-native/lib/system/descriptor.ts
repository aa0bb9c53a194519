import { invalidNumber } from './errors.js'

/** A file descriptor, or anything that has one, such as `process.stdin` or a `FileHandle`. */
export type Descriptor = number | { readonly fd: number }

/** The number of a {@link Descriptor}. Throws for anything else, but does not ask whether it is open. */
export function descriptorNumber(descriptor: Descriptor): number {
  const fd = typeof descriptor === 'object' && descriptor !== null ? descriptor.fd : descriptor
  if (typeof fd === 'number' && fd >= 0 && (fd | 0) === fd) return fd | 0
  throw invalidNumber('fd', 'an integer from 0 to 2147483647, or an object with such an fd', fd ?? descriptor)
}
