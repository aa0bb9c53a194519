import { invalidNumber } from './errors.js'
import { type DescriptorHolder, type Holder, holderOf } from './holder.js'

/** A file descriptor, or anything that has one, such as `process.stdin` or a `FileHandle`. */
export type Descriptor = number | { readonly fd: number }

/** The number of a {@link Descriptor}. Throws for anything else, but does not ask whether it is open. */
export function descriptorNumber(descriptor: Descriptor): number {
  const fd = typeof descriptor === 'object' && descriptor !== null ? descriptor.fd : descriptor
  if (typeof fd === 'number' && fd >= 0 && (fd | 0) === fd) return fd | 0
  throw notDescriptor(descriptor, fd)
}

function notDescriptor(descriptor: unknown, fd: unknown): Error {
  const holder = fd == null ? holderOf(descriptor) : undefined
  if (holder) return refusal(holder)
  return invalidNumber('fd', 'an integer from 0 to 2147483647, or an object with such an fd', fd ?? descriptor)
}

function refusal({ kind, fd, closed }: Holder): Error {
  // The number of an open one is no use: Node would take bytes from under our reads, and close it under our waits.
  let reason = 'Node goes on using; pass duplicate(it), then close(it) so that Node stops'
  if (fd < 0) reason = closed ? 'has been closed' : kind === 'stream' ? 'has none' : 'is not open'
  const error = new TypeError(`fd must be a descriptor; received a ${kind} that ${reason}`)
  return Object.assign(error, { code: 'ERR_INVALID_ARG_TYPE' })
}

/** The number to make one call on, which neither reads nor waits. For that, Node's own descriptors will do. */
export function borrowedNumber(source: Descriptor | DescriptorHolder): number {
  const fd = holderOf(source)?.fd ?? -1
  return fd < 0 ? descriptorNumber(source as Descriptor) : fd
}
