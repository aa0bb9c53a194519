/// <reference types="node" preserve="true" />

export { monotonic, sleep, time } from './core/clock.js'
export * from './core/constants.js'
export * from './core/external.js'
export * from './core/flags.js'
export * from './core/loop.js'
export type { ErrorHandler, LoopHandle } from './core/loop-handle.js'
export * from './core/simulation.js'
export {
  cb,
  cbReceiver,
  clearPending,
  errorOnDestroy,
  feedEvent,
  invoke,
  isActive,
  isPending,
  keepalive,
  priority,
  setCb,
  setErrorOnDestroy,
  setKeepalive,
  setPriority,
  setWatcherLoop,
  watcherLoop,
  watcherSet,
  watcherStart,
  watcherStop,
} from './core/watcher.js'
export { type Callback, WatcherHandle, type WatcherKind } from './core/watcher-handle.js'
export { setAffinity } from './system/affinity.js'
export { type Outcome, readEach, writeEach } from './system/batch.js'
export type { Descriptor } from './system/descriptor.js'
export * from './watchers/async.js'
export * from './watchers/child.js'
export * from './watchers/cleanup.js'
export * from './watchers/embed.js'
export * from './watchers/io.js'
export * from './watchers/once.js'
export * from './watchers/periodic.js'
export * from './watchers/phases.js'
export * from './watchers/signal.js'
export * from './watchers/stat.js'
export * from './watchers/timer.js'
