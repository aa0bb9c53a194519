// Starting and stopping, as far as it is the same for every type of watcher.
import { addon } from './addon.js'
import type { LoopHandle } from './loop-handle.js'
import { unlink } from './pending.js'
import { Flag, Head, Rec } from './protocol.js'
import { closeRun, Own, queue, release, slotOf, touch } from './slots.js'
import { Bits, type WatcherHandle } from './watcher-handle.js'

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
export function deactivate(loop: LoopHandle, slot: number): void {
  const at = slot * Rec.Ints + Rec.Flags
  const flags = loop._ints[at]!
  if (!(flags & Flag.Active)) return
  loop._ints[at] = flags & ~(Flag.Active | Flag.HoldsRef)
  if (flags & Flag.HoldsRef) loop._header[Head.Refs]!--
  // A parked timer has no native watcher, and is dropped when its bucket opens.
  if (!(flags & (Flag.Timer | Own.StopsLazily))) addon.stop(loop._id, slot)
  else if (!(flags & Flag.Timer && flags & Flag.Parked)) queue(loop, slot)
  if (flags & Own.Extra) closeRun(loop, slot)
  touch(loop)
}

export function halt(watcher: WatcherHandle): void {
  const slot = slotOf(watcher)
  if (slot === 0) return
  const loop = watcher._loop!
  deactivate(loop, slot)
  unlink(loop, slot)
  release(loop, watcher, slot)
}
