// Loops whose time passes only on request.

import { checkDuration, checkFunction, codedError, invalidNumber } from '../system/errors.js'
import { claimMailbox, halt, updateRef } from './activation.js'
import { addon } from './calls.js'
import { NativePromise } from './context.js'
import { BACKEND_EPOLL, FLAG_NOTIMERFD } from './flags.js'
import { systemWatcher } from './kind.js'
import { checkLoop, LoopHandle } from './loop-handle.js'
import { extraOf, touch } from './slots.js'
import { raiseUncaught } from './uncaught.js'
import { Bits } from './watcher-handle.js'

/** Ten thousand years, in seconds: what a `Date` prints plainly. */
const FARTHEST = 315_569_520_000

const advancing = new WeakSet<LoopHandle>()

function checkSimulated(loop: LoopHandle): void {
  if (!checkLoop(loop)._simulated) throw codedError('ERR_EV_UNSUPPORTED', 'loop must come from simulatedLoopNew()')
}

function checkReach(seconds: number): number {
  if (typeof seconds === 'number' && Math.abs(seconds) <= FARTHEST) return seconds
  throw invalidNumber('seconds', 'within ten thousand years', seconds)
}

/** Makes an attached loop whose clocks stand still. Its descriptors are real, and its timers keep nothing alive. */
export function simulatedLoopNew(): LoopHandle {
  return new LoopHandle(BACKEND_EPOLL | FLAG_NOTIMERFD, true, true)
}

/**
 * Lets `seconds` pass on a simulated loop, firing each timer at its time, and then calls `done`.
 * `done` is also called if the loop is destroyed first. One advance can be under way at a time.
 */
export function advance(loop: LoopHandle, seconds: number, done: () => void): void {
  checkSimulated(loop)
  checkReach(checkDuration('seconds', seconds))
  checkFunction('done', done)
  if (advancing.has(loop)) throw codedError('ERR_EV_ACTIVE', 'loop is being advanced already')
  advancing.add(loop)

  const arrival = systemWatcher('idle', () => halt(arrival))
  arrival._bits &= ~Bits.Unreferenced
  const slot = claimMailbox(loop, arrival)
  extraOf(loop, slot).run = {
    close() {
      advancing.delete(loop)
      // Fake timers replace queueMicrotask.
      NativePromise.resolve().then(done).catch(raiseUncaught)
    },
  }
  updateRef(loop, arrival, slot)
  addon.advance(loop._id, seconds, slot)
  touch(loop)
}

/** Makes the wall clock of a simulated loop jump to `seconds` since 1970. Periodics follow; timers do not notice. */
export function setWallTime(loop: LoopHandle, seconds: number): void {
  checkSimulated(loop)
  addon.setWall(loop._id, checkReach(seconds))
  touch(loop)
}
