// Node's Writable hands over a write only when the one before is done, so a burst of them would take a system call
// each. Our streams therefore stay corked until the code that writes to them has run to its end.
import type { Writable } from 'node:stream'

// Fake timers replace nextTick and queueMicrotask, but not this.
const resolved = Promise.resolve()
let corked: Writable[] = []

/** Lets all the writes that are being held back go, in the order in which they began. */
export function uncorkAll(): void {
  if (corked.length === 0) return
  const streams = corked
  corked = []
  for (const stream of streams) stream.uncork()
}

export function corkBriefly(stream: Writable): void {
  stream.cork()
  if (corked.push(stream) === 1) resolved.then(uncorkAll)
}
