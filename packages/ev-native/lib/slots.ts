// A watcher holds a slot, a record shared with the addon, while it is active or pending.
// This is the hot path: it must not allocate, nor call the addon more than once per batch.
import { addon } from './addon.js'
import { captureContext } from './context.js'
import { codedError } from './errors.js'
import type { Extra, LoopHandle } from './loop-handle.js'
import { Flag, Head, Rec, Wake } from './protocol.js'
import { Bits, type WatcherHandle } from './watcher-handle.js'

/** Flags of a record that the addon ignores. */
export const enum Own {
  /** The slot has an entry in `_extras`. */
  Extra = 1024,
  /** Its native watcher may be stopped by a queued command. */
  StopsLazily = 2048,
}

/** By id, the loops that have something going on. The addon finds them here, and they are not collected. */
export const busyLoops: (LoopHandle | undefined)[] = []

export function slotOf(watcher: WatcherHandle): number {
  return watcher._bits & Bits.Slot
}

export function flagsOf(watcher: WatcherHandle): number {
  const slot = watcher._bits & Bits.Slot
  return slot === 0 ? 0 : watcher._loop!._ints[slot * Rec.Ints + Rec.Flags]!
}

export function updateBusy(loop: LoopHandle): void {
  busyLoops[loop._id] = loop._used > 0 || loop._ownRefs > 0 ? loop : undefined
  if (loop._used === 0) loop._header[Head.Fresh] = 0
}

function newSlot(loop: LoopHandle): number {
  const slot = loop._watchers.length
  if (slot > Bits.Slot) throw codedError('ERR_EV_LIMIT', `a loop can have at most ${Bits.Slot} active watchers`)
  if (slot * Rec.Ints === loop._ints.length) {
    // The addon writes to the records when it runs commands, and must not do that to the old ones after the copy.
    addon.flush(loop._id)
    const grown = new Int32Array(new SharedArrayBuffer(loop._ints.byteLength * 2))
    grown.set(loop._ints)
    loop._ints = grown
    loop._doubles = new Float64Array(grown.buffer)
    addon.moveRecords(loop._id, grown)
  }
  return slot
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
  let slot = loop._free
  if (slot === 0) slot = newSlot(loop)
  else loop._free = loop._ints[slot * Rec.Ints + Rec.Next]!

  // The addon may not be done with the slot's last user yet, and two flags say so.
  const ints = loop._ints
  const at = slot * Rec.Ints + Rec.Flags
  ints[at] = (ints[at]! & (Flag.Queued | Flag.Parked)) | ((bits & Bits.Level) >> Bits.LevelShift)
  loop._watchers[slot] = watcher
  watcher._loop = loop
  watcher._bits = bits | slot
  if (loop._used++ === 0) updateBusy(loop)
  return slot
}

/** Frees the slot of a watcher that is neither active nor pending. */
export function release(loop: LoopHandle, watcher: WatcherHandle, slot: number): void {
  const at = slot * Rec.Ints
  if (loop._ints[at + Rec.Flags]! & Own.Extra) {
    closeRun(loop, slot)
    loop._extras.delete(slot)
  }
  loop._ints[at + Rec.Next] = loop._free
  loop._free = slot
  loop._watchers[slot] = undefined
  watcher._bits &= ~Bits.Slot
  if (--loop._used === 0) updateBusy(loop)
}

export function extraOf(loop: LoopHandle, slot: number): Extra {
  let extra = loop._extras.get(slot)
  if (!extra) {
    extra = { context: undefined, run: undefined }
    loop._extras.set(slot, extra)
    loop._ints[slot * Rec.Ints + Rec.Flags]! |= Own.Extra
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

/** Makes the slot's callbacks run in the caller's async context. */
export function keepContext(loop: LoopHandle, slot: number): void {
  const context = captureContext()
  if (context || loop._ints[slot * Rec.Ints + Rec.Flags]! & Own.Extra) extraOf(loop, slot).context = context
}

/** Has the addon read the slot's record before libev next runs. The record must be up to date. */
export function queue(loop: LoopHandle, slot: number): void {
  const at = slot * Rec.Ints + Rec.Flags
  const flags = loop._ints[at]!
  if (flags & Flag.Queued) return
  loop._ints[at] = flags | Flag.Queued
  const header = loop._header
  const count = header[Head.CommandCount]!
  header[Head.Commands + count] = slot
  header[Head.CommandCount] = count + 1
  if (count + 1 === Head.CommandCapacity) addon.flush(loop._id)
}

/** Follows each change: gets the loop a turn, and tells Node whether it keeps the process alive. */
export function touch(loop: LoopHandle): void {
  const header = loop._header
  const state = header[Head.Wake]
  if (state === Wake.Needless) return
  const alive = header[Head.Refs]! > 0 || header[Head.Fresh] !== 0
  if (state !== (alive ? Wake.Referenced : Wake.Unreferenced)) addon.wake(loop._id)
}
