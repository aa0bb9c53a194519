// Starting and stopping, as far as it is the same for every type of watcher.
import { addon } from './calls.js'
import type { LoopHandle } from './loop-handle.js'
import { nothingPending, unlink } from './pending.js'
import { Flag, Head, Rec } from './protocol.js'
import { claim, closeRun, flagsOf, queue, release, slotOf, touch } from './slots.js'
import { Bits, type WatcherHandle } from './watcher-handle.js'

export function isRunning(watcher: WatcherHandle): boolean {
  return (flagsOf(watcher) & Flag.Active) !== 0
}

/** Makes active a watcher that has no native side of its own, so that the addon can post to the slot returned. */
export function claimMailbox(loop: LoopHandle, watcher: WatcherHandle): number {
  const slot = claim(loop, watcher)
  loop._ints[slot * Rec.Ints + Rec.Flags]! |= Flag.Active
  return slot
}

/** Counts the slot among those that keep the loop alive, or no longer, as its watcher asks. */
export function updateRef(loop: LoopHandle, watcher: WatcherHandle, slot: number): void {
  const at = slot * Rec.Ints + Rec.Flags
  const flags = loop._ints[at]!
  // Simulated time does not pass by waiting, so it is no reason to wait.
  const futile = loop._simulated && (watcher.kind === 'timer' || watcher.kind === 'periodic')
  const holds = flags & Flag.Active && !(watcher._bits & Bits.Unreferenced) && !futile ? Flag.HoldsRef : 0
  if (holds !== (flags & Flag.HoldsRef)) {
    loop._ints[at] = flags ^ Flag.HoldsRef
    loop._header[Head.Refs]! += holds ? 1 : -1
  }
}

/** Stops a watcher but leaves it its slot, and any pending event. */
export function deactivate(loop: LoopHandle, watcher: WatcherHandle, slot: number): void {
  const at = slot * Rec.Ints + Rec.Flags
  const flags = loop._ints[at]!
  if (!(flags & Flag.Active)) return
  loop._ints[at] = flags & ~(Flag.Active | Flag.HoldsRef)
  if (flags & Flag.HoldsRef) loop._header[Head.Refs]!--
  // The other types hold something that must go at once, such as a signal handler.
  if (flags & Flag.Timer || watcher.kind === 'io') queue(loop, slot, Number.NaN)
  else addon.stop(loop._id, slot)
  if (watcher._bits & Bits.Extra) closeRun(loop, slot)
  touch(loop)
}

/**
 * True if the watcher is known to be active on `loop` and not pending, without a look at its record: among many
 * timers that is a cache miss. While no event is waiting, having a slot says it all.
 */
export function isPlainlyActive(loop: LoopHandle, watcher: WatcherHandle): boolean {
  return nothingPending(loop) && watcher._loop === loop && (watcher._bits & Bits.Slot) !== 0
}

export function halt(watcher: WatcherHandle): void {
  const slot = slotOf(watcher)
  if (slot === 0) return
  const loop = watcher._loop!
  if (watcher.kind === 'timer' && isPlainlyActive(loop, watcher) && !loop._simulated) {
    // The same as below, without reading the record.
    loop._ints[slot * Rec.Ints + Rec.Flags] = 0
    if (!(watcher._bits & Bits.Unreferenced)) loop._header[Head.Refs]!--
    // The addon holds nothing for the others, and finds them stopped when it comes to them.
    if (watcher._bits & Bits.Precise) queue(loop, slot, Number.NaN)
    else touch(loop)
  } else {
    deactivate(loop, watcher, slot)
    unlink(loop, slot)
  }
  release(loop, watcher, slot)
}
