import { setImmediate } from 'node:timers/promises'
import { expect } from 'vitest'
import { MINPRI, Timer } from '../../packages/ev/dist/index.js'

/** Seconds, on the clock that timers are held to. */
export const now = () => Number(process.hrtime.bigint()) / 1e9

export function spin(seconds) {
  for (const until = now() + seconds; now() < until; );
}

/** Resolves with the watcher's next events, and stops it. */
export function nextEvent(watcher) {
  return new Promise((resolve) => watcher.set((_, revents) => resolve(revents, watcher.stop())))
}

/** Resolves once the loop has polled a few times: whatever was ready has fired by then. */
export async function turns(loop, count = 3) {
  const timer = new Timer(loop)
  // At their own priority, it would keep idle watchers from firing.
  timer.priority = MINPRI
  for (let turn = 0; turn < count; turn++) await nextEvent(timer.start(0))
  await setImmediate()
}

/** Collects garbage until `done()` holds. The test's time limit bounds it. */
export async function collectUntil(done) {
  while (!done()) {
    // A WeakRef that `done` has looked at holds its target until the end of the turn.
    await setImmediate()
    globalThis.gc()
  }
}

export const withCode = (code) => expect.objectContaining({ code })
