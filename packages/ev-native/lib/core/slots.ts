// A watcher holds a slot, a record shared with the addon, while it is active or pending.
// This is the hot path: it must not allocate, nor call the addon more than once per batch.

import { codedError } from '../system/errors.js'
import { addon } from './calls.js'
import { captureContext } from './context.js'
import { type Extra, emptyPage, type LoopHandle } from './loop-handle.js'
import { Head, Rec, Wake } from './protocol.js'
import { Bits, type WatcherHandle } from './watcher-handle.js'

/** Records take no memory until they are used, so a large step saves copying and costs nothing. */
const GROWTH = 16

/** A full page is large enough for V8 never to move it. */
export const enum Page {
  Shift = 14,
  Slots = 1 << Shift,
  Mask = Slots - 1,
}

/** By id, the loops that have something going on. The addon finds them here, and they are not collected. */
export const busyLoops: (LoopHandle | undefined)[] = []

export function slotOf(watcher: WatcherHandle): number {
  return watcher._bits & Bits.Slot
}

export function watcherIn(loop: LoopHandle, slot: number): WatcherHandle | undefined {
  return loop._watchers[slot >> Page.Shift]![slot & Page.Mask]
}

/** The watchers that have a slot. */
export function watchersOf(loop: LoopHandle): WatcherHandle[] {
  return loop._watchers.flatMap((page) => page.filter((watcher) => watcher !== undefined))
}

export function flagsOf(watcher: WatcherHandle): number {
  const slot = watcher._bits & Bits.Slot
  return slot === 0 ? 0 : watcher._loop!._ints[slot * Rec.Ints + Rec.Flags]!
}

export function updateBusy(loop: LoopHandle): void {
  busyLoops[loop._id] = loop._used > 0 || loop._ownRefs > 0 ? loop : undefined
  if (loop._used === 0) loop._header[Head.Fresh] = 0
}

function makeRoom(loop: LoopHandle): void {
  const room = loop._room
  if (room > Bits.Slot) throw codedError('ERR_EV_LIMIT', `a loop can have at most ${Bits.Slot} active watchers`)
  if (room * Rec.Ints === loop._ints.length) {
    const grown = new Int32Array(new SharedArrayBuffer(Math.min(room * GROWTH, Bits.Slot + 1) * Rec.Ints * 4))
    addon.moveRecords(loop._id, grown)
    loop._ints = grown
    loop._doubles = new Float64Array(grown.buffer)
  }
  const pages = loop._watchers
  const more = emptyPage(Math.min(room, Page.Slots))
  if (room < Page.Slots) pages[0] = pages[0]!.concat(more)
  else pages.push(more)
  loop._room += more.length
}

export function checkOwner(loop: LoopHandle, watcher: WatcherHandle): void {
  if (watcher._loop !== loop && slotOf(watcher) !== 0) {
    throw codedError('ERR_EV_WRONG_LOOP', 'watcher is active or pending on another loop')
  }
}

/** The watcher's slot on this loop, a new one if it has none. */
export function claim(loop: LoopHandle, watcher: WatcherHandle): number {
  const bits = watcher._bits
  if (bits & Bits.Slot) {
    checkOwner(loop, watcher)
    return bits & Bits.Slot
  }
  const slot = loop._free
  if (slot === loop._room) makeRoom(loop)
  loop._ints[slot * Rec.Ints + Rec.Flags] = (bits & Bits.Level) >> Bits.LevelShift
  loop._free = loop._ints[slot * Rec.Ints + Rec.Next] || slot + 1
  loop._watchers[slot >> Page.Shift]![slot & Page.Mask] = watcher
  watcher._loop = loop
  watcher._bits = bits | slot
  if (loop._used++ === 0) updateBusy(loop)
  return slot
}

/** Frees the slot of a watcher that is neither active nor pending. */
export function release(loop: LoopHandle, watcher: WatcherHandle, slot: number): void {
  if (watcher._bits & Bits.Extra) {
    closeRun(loop, slot)
    loop._extras.delete(slot)
  }
  loop._ints[slot * Rec.Ints + Rec.Next] = loop._free
  loop._free = slot
  loop._watchers[slot >> Page.Shift]![slot & Page.Mask] = undefined
  watcher._bits &= ~(Bits.Slot | Bits.Extra)
  if (--loop._used === 0) updateBusy(loop)
}

export function extraOf(loop: LoopHandle, slot: number): Extra {
  let extra = loop._extras.get(slot)
  if (!extra) {
    extra = { context: undefined, run: undefined }
    loop._extras.set(slot, extra)
    watcherIn(loop, slot)!._bits |= Bits.Extra
  }
  return extra
}

export function closeRun(loop: LoopHandle, slot: number): void {
  const extra = loop._extras.get(slot)
  const run = extra?.run
  if (!run) return
  extra.run = undefined
  run.close?.()
}

/** Makes the watcher's callbacks run in the caller's async context. */
export function keepContext(loop: LoopHandle, watcher: WatcherHandle): void {
  const context = captureContext()
  if (context || watcher._bits & Bits.Extra) extraOf(loop, slotOf(watcher)).context = context
}

/**
 * Has the addon, before libev next runs, schedule an active timer for `deadline`, or stop what is no longer active.
 * It includes a {@link touch}.
 */
export function queue(loop: LoopHandle, slot: number, deadline: number): void {
  const header = loop._header
  const count = header[Head.CommandCount]!
  header[Head.CommandSlots + count] = slot
  loop._times[Head.CommandDeadlines + count] = deadline
  header[Head.CommandCount] = count + 1
  if (count + 1 === loop._flushAt || needsWake(header)) catchUp(loop)
}

function catchUp(loop: LoopHandle): void {
  if (loop._header[Head.CommandCount] === loop._flushAt) {
    addon.flush(loop._id)
    loop._flushAt = Math.min(2 * loop._flushAt, Head.CommandCapacity)
  }
  touch(loop)
}

/** The deadline of an active timer, on the loop's clock. */
export function deadlineOf(loop: LoopHandle, slot: number): number {
  if (loop._header[Head.CommandCount] !== 0) addon.flush(loop._id)
  return loop._doubles[slot * Rec.Doubles + Rec.Deadline]!
}

function needsWake(header: Int32Array): boolean {
  const state = header[Head.Wake]
  const fresh = header[Head.Fresh] !== 0
  const needless = state === Wake.Needless
  return state !== (header[Head.Refs]! > 0 || fresh ? Wake.Referenced : Wake.Unreferenced) && !needless
}

/** Follows each change: gets the loop a turn, and tells Node whether it keeps the process alive. */
export function touch(loop: LoopHandle): void {
  if (needsWake(loop._header)) addon.wake(loop._id)
}
