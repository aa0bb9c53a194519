import * as ev from '@node-libev/ev-native'
import { invalidType, outOfRange } from './errors.js'

/** The system call with which a loop polls. */
export type Backend = 'epoll' | 'poll' | 'select'

const BITS = new Map<Backend, number>([
  ['epoll', ev.BACKEND_EPOLL],
  ['poll', ev.BACKEND_POLL],
  ['select', ev.BACKEND_SELECT],
])

/** @internal */
export function backendNames(bits: number): Backend[] {
  return [...BITS].filter(([, bit]) => bits & bit).map(([name]) => name)
}

/** @internal */
export function backendBit(name: Backend): number {
  const bit = BITS.get(name)
  if (bit) return bit
  throw (typeof name === 'string' ? outOfRange : invalidType)('backend', "'epoll', 'poll' or 'select'", name)
}

/** The backends that a loop can be given, best first. */
export const supportedBackends = (): Backend[] => backendNames(ev.supportedBackends())
/** The backends that libev chooses from by itself. */
export const recommendedBackends = (): Backend[] => backendNames(ev.recommendedBackends())
/** The backends of loops that an `Embed` watcher takes. */
export const embeddableBackends = (): Backend[] => backendNames(ev.embeddableBackends())
