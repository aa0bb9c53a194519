// A timer's deadline is taken at the call, and reaches the addon as a queued command.

import { checkDuration, checkTime } from '../system/errors.js'
import { checked, sharedTime } from '../system/results.js'
import { addon } from './calls.js'
import { captureContext } from './context.js'
import { checkLoop, LoopHandle } from './loop-handle.js'
import { unlink } from './pending.js'
import { Flag, Head, Level, Rec } from './protocol.js'
import { claim, deadlineOf, extraOf, queue, slotOf } from './slots.js'
import { Bits, checkWatcher, WatcherHandle } from './watcher-handle.js'

const { monotonic: readMonotonic } = addon

type Timer = WatcherHandle<'timer'>

// A watcher keeps whole milliseconds as an integer. Any other number takes an allocation at each restart,
// and sixteen bytes for as long as the timer lives.
export function pack(seconds: number): number {
  const ms = Math.round(seconds * 1000)
  return ms / 1000 === seconds || Number.isInteger(seconds) ? ms : seconds
}

export function unpack(packed: unknown): number {
  return Number.isInteger(packed) ? (packed as number) / 1000 : ((packed as number | undefined) ?? 0)
}

function openTimerFd(loop: LoopHandle): void {
  if (!loop._hasTimerFd) checked(addon.openTimerFd(loop._id), 'timerfd_create')
  loop._hasTimerFd = true
}

/** What a call does besides setting the deadline. */
export const enum Call {
  /** Keeps a pending event, as `ev_timer_start` does. */
  Start,
  /** Takes new arguments. */
  Restart,
  /** Keeps the async context of an active timer. */
  Again,
}

// The hot path of timers. It is one function on purpose, with `isPlainlyActive`, `pack`, `readClock` and `keepContext`
// written out. It is then too large for V8 to inline, and is compiled once: not in pieces, and again inside each layer
// that calls it, which for a few hundred thousand timers would take longer than running it.
export function arm(loop: LoopHandle, watcher: Timer, after: number, repeat: number, call: Call): void {
  if (!(watcher instanceof WatcherHandle) || watcher.kind !== 'timer') checkWatcher(watcher, 'timer')
  if (!(loop instanceof LoopHandle) || loop._destroyed) checkLoop(loop)
  if (typeof after !== 'number' || Number.isNaN(after)) checkTime('after', after)
  if (repeat !== 0) checkDuration('repeat', repeat)

  const header = loop._header
  const bits = watcher._bits
  let slot = bits & Bits.Slot
  const pending = header[Head.Pending]! | header[Head.Tops + Level.System]!
  let wasActive = pending === 0 && watcher._loop === loop && slot !== 0
  if (!wasActive) {
    const precise = bits & Bits.Precise ? Flag.Precise : 0
    if (precise) openTimerFd(loop)
    slot = claim(loop, watcher)
    const at = slot * Rec.Ints + Rec.Flags
    const flags = loop._ints[at]!
    const holdsRef = bits & Bits.Unreferenced || loop._simulated ? 0 : Flag.HoldsRef
    wasActive = (flags & Flag.Active) !== 0
    loop._ints[at] = (flags & ~Flag.Precise) | Flag.Active | Flag.Timer | precise | holdsRef
    if (holdsRef && !wasActive) header[Head.Refs]!++
    if (flags & Flag.Pending && call !== Call.Start) unlink(loop, slot)
  }

  const packedRepeat = repeat === 0 ? undefined : pack(repeat)
  const sameRepeat = watcher._state === packedRepeat
  if (!sameRepeat) watcher._state = packedRepeat
  if (!sameRepeat || !wasActive) loop._doubles[slot * Rec.Doubles + Rec.Repeat] = repeat
  if (call === Call.Restart) {
    const ms = Math.round(after * 1000)
    watcher._args = ms / 1000 === after ? ms : pack(after)
  }
  readMonotonic()
  const times = loop._times
  queue(loop, slot, (header[Head.Frozen] ? times[Head.FrozenAt]! : sharedTime[0]! - times[Head.ClockOffset]!) + after)
  if (call === Call.Again && wasActive) return
  const context = captureContext()
  if (context || bits & Bits.Extra) extraOf(loop, slot).context = context
}

/** Changes the seconds between a timer's events, from its next. */
export function changeRepeat(watcher: Timer, repeat: number): void {
  watcher._state = pack(repeat)
  if (slotOf(watcher) !== 0) watcher._loop!._doubles[slotOf(watcher) * Rec.Doubles + Rec.Repeat] = repeat
}

/** Makes an active timer precise, or no longer, and keeps its deadline. */
export function togglePrecise(watcher: Timer, precise: boolean): void {
  const loop = watcher._loop!
  if (precise) openTimerFd(loop)
  loop._ints[slotOf(watcher) * Rec.Ints + Rec.Flags]! ^= Flag.Precise
  queue(loop, slotOf(watcher), deadlineOf(loop, slotOf(watcher)))
}
