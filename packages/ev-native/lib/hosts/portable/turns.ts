// Gives attached loops their turns. Between two turns, the runtime runs its promises, timers and I/O.
import timers from 'node:timers'
import { calls } from '../../system/addon.js'
import { checked } from '../../system/results.js'

/** As in src/hosts/portable/turn_queue.h. */
const enum State {
  Busy = 1,
  Alive = 2,
}

const addon = calls<{ startWaker(onWake: () => void): number; takeTurns(): number }>()

/** Starts to drive this thread's loops. Returns a function whose result changes with each iteration of the runtime. */
export function driveLoops(): () => number {
  // Taken now, before a test can replace them with fake timers.
  const { setImmediate, setTimeout, clearImmediate, clearTimeout } = timers
  let scheduled = false
  let iteration = 0
  let counting = false

  function serve(): void {
    scheduled = false
    const state = addon.takeTurns()
    if (state & State.Busy) schedule(state)
  }

  function schedule(state: number): void {
    scheduled = true
    if (state & State.Alive) return void setImmediate(serve)
    // Deno does not stay awake for an unreferenced immediate, but does wake for such a timer.
    const first = () => {
      clearImmediate(immediate)
      clearTimeout(timer)
      serve()
    }
    const immediate = setImmediate(first).unref()
    const timer = setTimeout(first, 1).unref()
  }

  // Bun runs wake-ups for as long as there are any, ahead of its timers. So each is followed by an immediate.
  const onWake = () => scheduled || schedule(addon.takeTurns())
  checked(addon.startWaker(onWake), 'pthread_create', 'the thread that waits for events')

  const count = () => {
    counting = false
    iteration = (iteration + 1) & 0x3fffffff
  }
  return () => {
    if (!counting) setImmediate(count)
    counting = true
    return iteration
  }
}
