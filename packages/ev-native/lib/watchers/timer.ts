import { halt, isRunning } from '../core/activation.js'
import { readClock } from '../core/clock.js'
import { arm, Call, changeRepeat, pack, togglePrecise, unpack } from '../core/deadlines.js'
import { register } from '../core/kind.js'
import { checkLoop, type LoopHandle } from '../core/loop-handle.js'
import { checkOwner, deadlineOf, slotOf } from '../core/slots.js'
import { setBit } from '../core/watcher.js'
import { Bits, checkWatcher, type WatcherHandle } from '../core/watcher-handle.js'
import { checkBoolean, checkDuration, checkTime } from '../system/errors.js'

/** Seconds until the first event, which may be negative or `Infinity`, and between later ones, or 0 for none. */
export type TimerArgs = [afterSeconds: number, repeatSeconds?: number]

type Timer = WatcherHandle<'timer'>

function resume(loop: LoopHandle, watcher: Timer): void {
  checkWatcher(watcher, 'timer')
  checkOwner(checkLoop(loop), watcher)
  if (!isRunning(watcher)) arm(loop, watcher, unpack(watcher._args), unpack(watcher._state), Call.Start)
}

const timer = register<'timer', TimerArgs>('timer', {
  set(watcher, after, repeat = 0) {
    checkWatcher(watcher, 'timer')
    if (isRunning(watcher)) return arm(watcher._loop!, watcher, after, repeat, Call.Restart)
    checkTime('after', after)
    watcher._state = pack(checkDuration('repeat', repeat))
    watcher._args = pack(after)
    halt(watcher)
  },
  start(loop: LoopHandle, watcher: Timer, after?: number, repeat = 0) {
    if (after === undefined && repeat === 0) resume(loop, watcher)
    else arm(loop, watcher, after as number, repeat, Call.Restart)
  },
})

/** Makes a watcher that fires `after` seconds from its start, never earlier, and then every `repeat` seconds. */
export const timerInit = timer.init
/** Changes `after` and `repeat` (seconds), and restarts the timer if it is active. */
export const timerSet = timer.set
/** Starts the timer, counting from this call. With arguments (seconds), it restarts an active one. */
export const timerStart = timer.start
/** Stops the timer. */
export const timerStop = timer.stop

/** Restarts the timer to fire in `repeat` seconds, its own unless given. If that is 0, stops it. */
export function timerAgain(loop: LoopHandle, watcher: Timer, repeat?: number): void {
  checkWatcher(watcher, 'timer')
  const seconds = repeat === undefined ? unpack(watcher._state) : checkDuration('repeat', repeat)
  if (seconds !== 0) {
    arm(loop, watcher, seconds, seconds, Call.Again)
  } else {
    timer.stop(checkLoop(loop), watcher)
    watcher._state = 0
  }
}

/** Seconds until an active timer fires. For a stopped one, its `after`. */
export function timerRemaining(watcher: Timer): number {
  checkWatcher(watcher, 'timer')
  if (!isRunning(watcher)) return unpack(watcher._args)
  return deadlineOf(watcher._loop!, slotOf(watcher)) - readClock(watcher._loop!)
}

/** Seconds between the timer's events, or 0. */
export function timerRepeat(watcher: Timer): number {
  checkWatcher(watcher, 'timer')
  return unpack(watcher._state)
}

/** Changes `repeat` (seconds) without a restart: it counts from the timer's next event. */
export function setTimerRepeat(watcher: Timer, repeat: number): void {
  checkWatcher(watcher, 'timer')
  changeRepeat(watcher, checkDuration('repeat', repeat))
}

/** Whether a timerfd wakes the loop for this timer on time, instead of at the next whole millisecond. */
export function timerPrecise(watcher: Timer): boolean {
  checkWatcher(watcher, 'timer')
  return (watcher._bits & Bits.Precise) !== 0
}

/** Changes {@link timerPrecise}. An active timer keeps its deadline. */
export function setTimerPrecise(watcher: Timer, precise: boolean): void {
  if (checkBoolean('precise', precise) === timerPrecise(watcher)) return
  if (isRunning(watcher)) togglePrecise(watcher, precise)
  setBit(watcher, Bits.Precise, precise)
}
