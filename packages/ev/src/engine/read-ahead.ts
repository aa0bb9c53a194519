// Waits for readiness that must not sleep on bytes read ahead, of which the kernel knows nothing.
import { READ } from '@node-libev/ev-native'
import type { Io } from '../watchers/io.js'

const waiting = new Map<number, Set<Io>>()

/** Feeds a started `io` an event when its descriptor gets such bytes, until the result is called. */
export function wakeOnReadAhead(io: Io): () => void {
  const { fd } = io
  const waiters = waiting.get(fd) ?? new Set()
  waiting.set(fd, waiters.add(io))
  return () => {
    if (waiters.delete(io) && waiters.size === 0) waiting.delete(fd)
  }
}

export function announceReadAhead(fd: number): void {
  for (const io of waiting.get(fd) ?? []) if (io.active) io.feedEvent(READ)
}
