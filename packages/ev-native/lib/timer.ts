// A timer's deadline is taken at the call and written to its record. The addon hears of it through a queued
// command, or not at all if the timer is parked and only gets later.
import { halt, updateRef } from './activation.js'
import { addon, checked } from './addon.js'
import { readClock } from './clock.js'
import { checkBoolean, checkDuration, checkTime } from './errors.js'
import { register } from './kind.js'
import { checkLoop, type LoopHandle } from './loop-handle.js'
import { unlink } from './pending.js'
import { Flag, Rec } from './protocol.js'
import { checkOwner, claim, flagsOf, keepContext, queue, slotOf, touch } from './slots.js'
import { setBit } from './watcher.js'
import { Bits, checkWatcher, type WatcherHandle } from './watcher-handle.js'

/** Seconds until the first event, which may be negative or `Infinity`, and between later ones, or 0 for none. */
export type TimerArgs = [after: number, repeat?: number]

type Timer = WatcherHandle<'timer'>

const afterOf = (watcher: Timer) => (watcher._args as number | undefined) ?? 0
const repeatOf = (watcher: Timer) => (watcher._state as number | undefined) ?? 0

function openAlarm(loop: LoopHandle): void {
  if (!loop._hasAlarm) checked(addon.openAlarm(loop._id), 'timerfd_create')
  loop._hasAlarm = true
}

function schedule(loop: LoopHandle, watcher: Timer, after: number, repeat: number): number {
  const precise = watcher._bits & Bits.Precise ? Flag.Precise : 0
  if (precise) openAlarm(loop)
  const slot = claim(loop, watcher)
  const at = slot * Rec.Ints + Rec.Flags
  const flags = loop._ints[at]!
  const doubles = loop._doubles
  const deadline = readClock(loop) + after
  const staysParked = flags & Flag.Parked && !precise && deadline >= doubles[slot * Rec.Doubles + Rec.Deadline]!

  doubles[slot * Rec.Doubles + Rec.Deadline] = deadline
  doubles[slot * Rec.Doubles + Rec.Repeat] = repeat
  loop._ints[at] = (flags & ~Flag.Precise) | Flag.Active | Flag.Timer | precise
  if (!(flags & Flag.Active)) updateRef(loop, watcher, slot)
  if (!staysParked) queue(loop, slot)
  // Simulated timers with equal deadlines fire in the order in which the addon hears of them.
  if (loop._simulated) addon.flush(loop._id)
  touch(loop)
  return slot
}

function restart(loop: LoopHandle, watcher: Timer, after: number, repeat: number): void {
  const slot = schedule(loop, watcher, checkTime('after', after), checkDuration('repeat', repeat))
  watcher._args = after
  watcher._state = repeat
  unlink(loop, slot)
  keepContext(loop, slot)
}

const timer = register<'timer', TimerArgs>('timer', {
  set(watcher, after, repeat = 0) {
    checkWatcher(watcher, 'timer')
    if (flagsOf(watcher) & Flag.Active) return restart(watcher._loop!, watcher, after, repeat)
    checkTime('after', after)
    watcher._state = checkDuration('repeat', repeat)
    watcher._args = after
    halt(watcher)
  },
  start(loop, watcher, ...args) {
    checkWatcher(watcher, 'timer')
    checkOwner(checkLoop(loop), watcher)
    if (args.length !== 0) return restart(loop, watcher, args[0], args[1] === undefined ? 0 : args[1])
    if (!(flagsOf(watcher) & Flag.Active))
      keepContext(loop, schedule(loop, watcher, afterOf(watcher), repeatOf(watcher)))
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
  checkOwner(checkLoop(loop), watcher)
  const seconds = repeat === undefined ? repeatOf(watcher) : checkDuration('repeat', repeat)
  if (seconds === 0) {
    halt(watcher)
  } else {
    const wasActive = flagsOf(watcher) & Flag.Active
    const slot = schedule(loop, watcher, seconds, seconds)
    unlink(loop, slot)
    if (!wasActive) keepContext(loop, slot)
  }
  if (repeat !== undefined) watcher._state = repeat
}

/** Seconds until an active timer fires. For a stopped one, its `after`. */
export function timerRemaining(watcher: Timer): number {
  checkWatcher(watcher, 'timer')
  if (!(flagsOf(watcher) & Flag.Active)) return afterOf(watcher)
  return watcher._loop!._doubles[slotOf(watcher) * Rec.Doubles + Rec.Deadline]! - readClock(watcher._loop!)
}

/** Seconds between the timer's events, or 0. */
export function timerRepeat(watcher: Timer): number {
  checkWatcher(watcher, 'timer')
  return repeatOf(watcher)
}

/** Changes `repeat` (seconds) without a restart: it counts from the timer's next event. */
export function setTimerRepeat(watcher: Timer, repeat: number): void {
  checkWatcher(watcher, 'timer')
  watcher._state = checkDuration('repeat', repeat)
  if (slotOf(watcher) !== 0) watcher._loop!._doubles[slotOf(watcher) * Rec.Doubles + Rec.Repeat] = repeat
}

/** Whether a timerfd wakes the loop for this timer on time, instead of at the next whole millisecond. */
export function timerPrecise(watcher: Timer): boolean {
  checkWatcher(watcher, 'timer')
  return (watcher._bits & Bits.Precise) !== 0
}

/** Changes {@link timerPrecise}. An active timer keeps its deadline. */
export function setTimerPrecise(watcher: Timer, precise: boolean): void {
  if (checkBoolean('precise', precise) === timerPrecise(watcher)) return
  if (flagsOf(watcher) & Flag.Active) {
    const loop = watcher._loop!
    if (precise) openAlarm(loop)
    loop._ints[slotOf(watcher) * Rec.Ints + Rec.Flags]! ^= Flag.Precise
    queue(loop, slotOf(watcher))
    touch(loop)
  }
  setBit(watcher, Bits.Precise, precise)
}
