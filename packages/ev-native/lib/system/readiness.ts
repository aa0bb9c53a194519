// What a descriptor is, and what state it is in. src/system/readiness.cc has the table of what a read of 0 means.

import { calls } from './addon.js'
import { Errno } from './errno.js'
import { checkedOn, checkedOrBlocked } from './results.js'

interface Calls {
  kindOf(fd: number): number
  identityOf(fd: number): number
  conditionsOf(fd: number): number
  nextMessageSize(fd: number): number
  terminalThreshold(fd: number): number
}

const addon = calls<Calls>()

const KINDS = ['pipe', 'stream', 'datagram', 'packet', 'terminal', 'file', 'device', 'records'] as const

/**
 * `stream`, `datagram` and `packet` are sockets, and `pipe` includes FIFOs. A `device` is anything else for which
 * each write may mean something: a character device, an eventfd, a file of /sys. `records` is a device, such as tun,
 * whose reads drop what of a packet does not fit.
 */
export type DescriptorKind = (typeof KINDS)[number]

/** The bits of {@link conditionsOf}, which are those of `poll`. */
export const Condition = { Readable: 0x1, Writable: 0x4, Failed: 0x8, HungUp: 0x10, InputEnded: 0x2000 } as const

const NO_MORE_MESSAGES = Errno.ESHUTDOWN

export function kindOf(fd: number): DescriptorKind {
  return KINDS[checkedOn(fd, addon.kindOf(fd), 'fstat')] as DescriptorKind
}

/** Tells a file from a later one that is given the same number. Negative if `fd` is not open. */
export function identityOf(fd: number): number {
  return addon.identityOf(fd)
}

export function conditionsOf(fd: number): number {
  return addon.conditionsOf(fd)
}

/** How many bytes a terminal must have before it polls as readable: its MIN, where TIME is 0. */
export function terminalThreshold(fd: number): number {
  return addon.terminalThreshold(fd)
}

/** The length of the next datagram or packet, which is left in place. -1 if there is none yet, and null at the end. */
export function nextMessageSize(fd: number): number | null {
  const size = addon.nextMessageSize(fd)
  return size === NO_MORE_MESSAGES ? null : checkedOrBlocked(fd, size, 'read')
}
