import { defineKind } from '../core/kind.js'
import { checkWatcher, WatcherHandle } from '../core/watcher-handle.js'
import { calls } from '../system/addon.js'
import { invalidType } from '../system/errors.js'
import { checked } from '../system/results.js'

interface Calls {
  asyncAddress(): number
  asyncStart(loop: number, slot: number, address: number): number
  asyncSend(address: number): void
  asyncPending(address: number): boolean
}

const addon = calls<Calls>()

/** Stands for an async watcher in any thread of the process. It survives `postMessage` and `workerData`. */
export interface AsyncHandle {
  /** Names the watcher within this process. It means nothing else. */
  readonly evAsync: number
}

type Async = WatcherHandle<'async'>

/** The watcher's {@link AsyncHandle}, which stays the same across stops and starts. */
export function asyncHandle(watcher: Async): AsyncHandle {
  checkWatcher(watcher, 'async')
  watcher._state ??= Object.freeze({ evAsync: addon.asyncAddress() })
  return watcher._state as AsyncHandle
}

const async = defineKind('async', {
  open: (loop, slot, _args, watcher) =>
    void checked(addon.asyncStart(loop._id, slot, asyncHandle(watcher).evAsync), 'ev_async_start'),
})

/** Makes a watcher that any thread can fire. */
export const asyncInit = async.init
/** Starts the watcher. */
export const asyncStart = async.start
/** Stops the watcher, and forgets a send that it has not noticed yet. */
export const asyncStop = async.stop

/** Fires the watcher. Sends merge until it notices them, and one to a stopped or vanished watcher does nothing. */
export function asyncSend(target: Async | AsyncHandle): void {
  const address = (target instanceof WatcherHandle ? asyncHandle(target) : target)?.evAsync
  if (!Number.isSafeInteger(address) || address < 1)
    throw invalidType('handle', 'the handle of an async watcher', target)
  addon.asyncSend(address)
}

/** Whether the watcher has been sent to, and its loop has not noticed yet. */
export function asyncPending(watcher: Async): boolean {
  return addon.asyncPending(asyncHandle(watcher).evAsync)
}
