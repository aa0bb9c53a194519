// libev runs its own cleanup watchers when it frees the loop, which inside a callback has to wait.
// These run at the call.
import { CLEANUP } from '../core/constants.js'
import { defineKind } from '../core/kind.js'
import type { LoopHandle } from '../core/loop-handle.js'
import { deliver, unlink } from '../core/pending.js'
import { slotOf } from '../core/slots.js'
import { isActive, priority } from '../core/watcher.js'
import { Bits, type WatcherHandle } from '../core/watcher-handle.js'

const started = new WeakMap<LoopHandle, Set<WatcherHandle>>()

const cleanup = defineKind('cleanup', {
  open(loop, _slot, _args, watcher) {
    watcher._bits |= Bits.Unreferenced
    const watchers = started.get(loop) ?? new Set()
    started.set(loop, watchers.add(watcher))
    return { close: () => watchers.delete(watcher) }
  },
})

/** @internal Calls the loop's cleanup watchers in libev's order: by priority, then the last started first. */
export function runCleanups(loop: LoopHandle): void {
  const watchers = [...(started.get(loop) ?? [])].reverse().sort((a, b) => priority(b) - priority(a))
  for (const watcher of watchers) {
    if (watcher._loop !== loop || !isActive(watcher)) continue
    deliver(loop, slotOf(watcher), CLEANUP | unlink(loop, slotOf(watcher)))
  }
}

/** Makes a watcher that is called when its loop is destroyed. It never keeps the loop alive. */
export const cleanupInit = cleanup.init
/** Starts a cleanup watcher. */
export const cleanupStart = cleanup.start
/** Stops a cleanup watcher. */
export const cleanupStop = cleanup.stop
