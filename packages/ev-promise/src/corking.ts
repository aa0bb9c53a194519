// Node's Writable hands over a write only when the one before is done, so a burst of them would take a system call
// each. Our streams therefore stay corked until the code that writes to them has run to its end.
import type { UnsubmittedWrites } from '@node-libev/ev/internal'

/** Fake timers replace nextTick and queueMicrotask, but not this. */
export const resolved = Promise.resolve()
let corked: UnsubmittedWrites[] = []

function submitAll(): void {
  const streams = corked
  corked = []
  for (const stream of streams) stream.submitWrites()
}

export function submitSoon(stream: UnsubmittedWrites): void {
  if (corked.push(stream) === 1) resolved.then(submitAll)
}
