import { checkDuration } from '../system/errors.js'
import { sharedTime } from '../system/results.js'
import { addon } from './calls.js'
import { checkLoop, type LoopHandle } from './loop-handle.js'
import { Head } from './protocol.js'

const { monotonic: readMonotonic } = addon

// Unlike process.hrtime, this allocates nothing, and no fake-timer library can replace it.
function realMonotonic(): number {
  readMonotonic()
  return sharedTime[0]!
}

/** @internal The time on the loop's own clock, which its deadlines refer to. */
export function readClock(loop: LoopHandle): number {
  return loop._header[Head.Frozen] ? loop._times[Head.FrozenAt]! : realMonotonic() - loop._times[Head.ClockOffset]!
}

/** The wall clock, in seconds since 1970. With a loop, that loop's, which differs only if it is simulated. */
export function time(loop?: LoopHandle): number {
  return loop === undefined ? addon.time() : addon.wall(checkLoop(loop)._id)
}

/** The clock that the loop's timers follow, in seconds from an arbitrary origin. It never jumps. */
export function monotonic(loop: LoopHandle): number {
  return readClock(checkLoop(loop))
}

const neverChanges = new Int32Array(new SharedArrayBuffer(4))

/** Blocks the thread, and with it Node, for `seconds`. */
export function sleep(seconds: number): void {
  const until = realMonotonic() + checkDuration('seconds', seconds)
  // Unlike nanosleep, this ends when a worker is terminated.
  for (let left = seconds; left > 0; left = until - realMonotonic()) Atomics.wait(neverChanges, 0, 0, left * 1000)
}
