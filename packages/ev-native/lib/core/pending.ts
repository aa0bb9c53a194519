// libev's stacks of pending events, one for each priority. The addon moves them into shared memory a batch at a
// time, and from there they behave as in C: the newest event of the highest priority is next.
import { addon } from './calls.js'
import type { LoopHandle } from './loop-handle.js'
import { Flag, Head, Level, Rec } from './protocol.js'
import { busyLoops, claim, keepContext, release, slotOf, touch, watcherIn } from './slots.js'
import { raiseUncaught } from './uncaught.js'
import { Bits, type Callback, type WatcherHandle } from './watcher-handle.js'

/** Callbacks that feed each other get this many calls beyond the batch before Node has its turn. */
const FED_EVENTS_PER_TURN = 10_000
const PREFETCHED = 64

export function push(loop: LoopHandle, slot: number, revents: number): void {
  const ints = loop._ints
  const header = loop._header
  const at = slot * Rec.Ints
  const flags = ints[at + Rec.Flags]!
  header[Head.Fresh] = 1
  if (flags & Flag.Pending) {
    ints[at + Rec.Revents]! |= revents
    return
  }
  const level = flags & Flag.LevelMask
  const top = header[Head.Tops + level]!
  ints[at + Rec.Flags] = flags | Flag.Pending
  ints[at + Rec.Revents] = revents
  ints[at + Rec.Next] = top
  ints[top * Rec.Ints + Rec.Prev] = slot
  header[Head.Tops + level] = slot
  if (level !== Level.System) header[Head.Pending]!++
}

/** Takes the slot off its stack, and returns its events, or 0 if it was not pending. */
export function unlink(loop: LoopHandle, slot: number): number {
  const ints = loop._ints
  const at = slot * Rec.Ints
  const flags = ints[at + Rec.Flags]!
  if (!(flags & Flag.Pending)) return 0
  const header = loop._header
  const level = flags & Flag.LevelMask
  const next = ints[at + Rec.Next]!
  if (header[Head.Tops + level] === slot) {
    header[Head.Tops + level] = next
  } else {
    const prev = ints[at + Rec.Prev]!
    ints[prev * Rec.Ints + Rec.Next] = next
    ints[next * Rec.Ints + Rec.Prev] = prev
  }
  ints[at + Rec.Flags] = flags & ~Flag.Pending
  if (level !== Level.System) header[Head.Pending]!--
  return ints[at + Rec.Revents]!
}

export function nothingPending(loop: LoopHandle): boolean {
  return loop._header[Head.Pending] === 0 && loop._header[Head.Tops + Level.System] === 0
}

export function feed(loop: LoopHandle, watcher: WatcherHandle, revents: number): void {
  const isNew = slotOf(watcher) === 0
  const slot = claim(loop, watcher)
  if (isNew) keepContext(loop, watcher)
  push(loop, slot, revents)
  touch(loop)
}

export function report(loop: LoopHandle, error: unknown, watcher?: WatcherHandle): void {
  try {
    if (!loop._onError) throw error
    loop._onError(error, watcher)
  } catch (unhandled) {
    raiseUncaught(unhandled)
  }
}

export function call(loop: LoopHandle, watcher: WatcherHandle, revents: number): void {
  try {
    ;(watcher._callback as Callback<WatcherHandle> | undefined)?.call(watcher._receiver, watcher, revents)
  } catch (error) {
    report(loop, error, watcher)
  }
}

/** Calls back for an event that has been taken off its stack. */
export function deliver(loop: LoopHandle, slot: number, revents: number): void {
  const watcher = watcherIn(loop, slot)!
  if (watcher._bits & Bits.Extra) {
    deliverWithExtra(loop, watcher, slot, revents)
  } else {
    if (!(loop._ints[slot * Rec.Ints + Rec.Flags]! & Flag.Active)) release(loop, watcher, slot)
    call(loop, watcher, revents)
  }
}

function deliverWithExtra(loop: LoopHandle, watcher: WatcherHandle, slot: number, revents: number): void {
  const { context, run } = loop._extras.get(slot)!
  try {
    run?.before?.()
  } catch (error) {
    report(loop, error, watcher)
  }
  const flags = loop._ints[slot * Rec.Ints + Rec.Flags]!
  if (watcherIn(loop, slot) === watcher && !(flags & (Flag.Active | Flag.Pending))) release(loop, watcher, slot)
  if (context) context.runInAsyncScope(call, undefined, loop, watcher, revents)
  else call(loop, watcher, revents)
}

/**
 * Touches the next watchers of a stack. In this tight loop their cache misses overlap, where between callbacks
 * they would come one after the other. The sum goes to the unused record 0, lest the loads be optimised away.
 */
function prefetch(loop: LoopHandle, top: number): void {
  const ints = loop._ints
  let sum = 0
  for (let slot = top, left = PREFETCHED; slot !== 0 && left > 0; slot = ints[slot * Rec.Ints + Rec.Next]!, left--) {
    sum ^= watcherIn(loop, slot)!._bits
  }
  ints[Rec.Revents] = sum
}

/** Delivers up to `limit` events of level `lowest` and above. Returns whether that was all of them. */
export function drain(loop: LoopHandle, lowest: number, limit: number): boolean {
  const header = loop._header
  for (let count = 0; count < limit; count++) {
    // Each callback may have fed a more urgent event.
    let level: number = Level.System
    while (header[Head.Tops + level] === 0) if (--level < lowest) return true
    const slot = header[Head.Tops + level]!
    if (count % PREFETCHED === 1) prefetch(loop, slot)
    deliver(loop, slot, unlink(loop, slot))
  }
  return false
}

function callHook(loop: LoopHandle, hook: (loop: LoopHandle) => void): void {
  loop._header[Head.Fresh] = 0
  drain(loop, Level.System, Infinity)
  try {
    if (loop._header[Head.Pending]! > 0) hook(loop)
  } catch (error) {
    report(loop, error)
  }
}

/** `target` is the loop's id, and in its lowest bit whether the call comes from Node's loop rather than a run. */
function dispatch(target: number): void {
  const loop = target < 0 ? undefined : busyLoops[target >> 1]
  const fromNode = (target & 1) === 1
  if (!loop) return
  const header = loop._header
  if (fromNode) loop._depth++
  if (loop._onPending) callHook(loop, loop._onPending)
  else if (drain(loop, 0, fromNode ? header[Head.Pending]! + FED_EVENTS_PER_TURN : Infinity)) header[Head.Fresh] = 0
  if (fromNode) loop._depth--
}

addon.configure(dispatch)
