// A timer's deadline is taken at the call, and reaches the addon as a queued command.
import { halt, isPlainlyActive } from '../core/activation.js'
import { readClock } from '../core/clock.js'
import { register } from '../core/kind.js'
import { checkLoop, LoopHandle } from '../core/loop-handle.js'
import { unlink } from '../core/pending.js'
import { Flag, Head, Rec } from '../core/protocol.js'
import { checkOwner, claim, deadlineOf, flagsOf, keepContext, queue, slotOf } from '../core/slots.js'
import { setBit } from '../core/watcher.js'
import { Bits, checkWatcher, WatcherHandle } from '../core/watcher-handle.js'
import { addon, checked } from '../system/addon.js'
import { checkBoolean, checkDuration, checkTime } from '../system/errors.js'

/** Seconds until the first event, which may be negative or `Infinity`, and between later ones, or 0 for none. */
export type TimerArgs = [after: number, repeat?: number]

type Timer = WatcherHandle<'timer'>

// A watcher keeps whole milliseconds as an integer. Any other number takes an allocation at each restart,
// and sixteen bytes for as long as the timer lives.
function pack(seconds: number): number {
  const ms = Math.round(seconds * 1000)
  return ms / 1000 === seconds || Number.isInteger(seconds) ? ms : seconds
}

function unpack(packed: unknown): number {
  return Number.isInteger(packed) ? (packed as number) / 1000 : ((packed as number | undefined) ?? 0)
}

function openAlarm(loop: LoopHandle): void {
  if (!loop._hasAlarm) checked(addon.openAlarm(loop._id), 'timerfd_create')
  loop._hasAlarm = true
}

/** What a call does besides setting the deadline. */
const enum Call {
  /** Keeps a pending event, as `ev_timer_start` does. */
  Start,
  /** Takes new arguments. */
  Restart,
  /** Keeps the async context of an active timer. */
  Again,
}

// The hot path of timers. It is one function on purpose: V8 then compiles it once, and not again inside each
// layer that calls it, which for a few hundred thousand timers would take longer than running it.
function arm(loop: LoopHandle, watcher: Timer, after: number, repeat: number, call: Call): void {
  if (!(watcher instanceof WatcherHandle) || watcher.kind !== 'timer') checkWatcher(watcher, 'timer')
  if (!(loop instanceof LoopHandle) || loop._destroyed) checkLoop(loop)
  if (typeof after !== 'number' || Number.isNaN(after)) checkTime('after', after)
  if (repeat !== 0) checkDuration('repeat', repeat)

  const bits = watcher._bits
  let slot = bits & Bits.Slot
  let wasActive = isPlainlyActive(loop, watcher)
  if (!wasActive) {
    const precise = bits & Bits.Precise ? Flag.Precise : 0
    if (precise) openAlarm(loop)
    slot = claim(loop, watcher)
    const at = slot * Rec.Ints + Rec.Flags
    const flags = loop._ints[at]!
    const holdsRef = bits & Bits.Unreferenced || loop._simulated ? 0 : Flag.HoldsRef
    wasActive = (flags & Flag.Active) !== 0
    loop._ints[at] = (flags & ~Flag.Precise) | Flag.Active | Flag.Timer | precise | holdsRef
    if (holdsRef && !wasActive) loop._header[Head.Refs]!++
    if (flags & Flag.Pending && call !== Call.Start) unlink(loop, slot)
  }

  const packedRepeat = repeat === 0 ? 0 : pack(repeat)
  if (watcher._state !== packedRepeat || !wasActive) loop._doubles[slot * Rec.Doubles + Rec.Repeat] = repeat
  watcher._state = packedRepeat
  if (call === Call.Restart) watcher._args = pack(after)
  queue(loop, slot, readClock(loop) + after)
  if (call !== Call.Again || !wasActive) keepContext(loop, watcher)
}

function resume(loop: LoopHandle, watcher: Timer): void {
  checkWatcher(watcher, 'timer')
  checkOwner(checkLoop(loop), watcher)
  if (!(flagsOf(watcher) & Flag.Active)) arm(loop, watcher, unpack(watcher._args), unpack(watcher._state), Call.Start)
}

const timer = register<'timer', TimerArgs>('timer', {
  set(watcher, after, repeat = 0) {
    checkWatcher(watcher, 'timer')
    if (flagsOf(watcher) & Flag.Active) return arm(watcher._loop!, watcher, after, repeat, Call.Restart)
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
  if (!(flagsOf(watcher) & Flag.Active)) return unpack(watcher._args)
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
  watcher._state = pack(checkDuration('repeat', repeat))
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
    queue(loop, slotOf(watcher), deadlineOf(loop, slotOf(watcher)))
  }
  setBit(watcher, Bits.Precise, precise)
}
