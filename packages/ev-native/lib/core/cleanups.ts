// libev runs its own cleanup watchers when it frees the loop, which inside a callback has to wait.
// These run at the call.
import { CLEANUP } from './constants.js'
import type { LoopHandle, Run } from './loop-handle.js'
import { deliver, unlink } from './pending.js'
import { slotOf } from './slots.js'
import { isActive, priority } from './watcher.js'
import { Bits, type WatcherHandle } from './watcher-handle.js'

const started = new WeakMap<LoopHandle, Set<WatcherHandle>>()

export function addCleanup(loop: LoopHandle, watcher: WatcherHandle): Run {
  watcher._bits |= Bits.Unreferenced
  const watchers = started.get(loop) ?? new Set()
  started.set(loop, watchers.add(watcher))
  return { close: () => watchers.delete(watcher) }
}

/** Calls the loop's cleanup watchers in libev's order: by priority, then the last started first. */
export function runCleanups(loop: LoopHandle): void {
  const watchers = [...(started.get(loop) ?? [])].reverse().sort((a, b) => priority(b) - priority(a))
  for (const watcher of watchers) {
    if (watcher._loop !== loop || !isActive(watcher)) continue
    deliver(loop, slotOf(watcher), CLEANUP | unlink(loop, slotOf(watcher)))
  }
}
