/// <reference types="node" preserve="true" />
export { setAffinity } from './affinity.js'
export * from './async.js'
export * from './batch.js'
export * from './child.js'
export { cleanupInit, cleanupStart, cleanupStop } from './cleanup.js'
export { monotonic, sleep, time } from './clock.js'
export * from './constants.js'
export type { Descriptor } from './descriptor.js'
export * from './embed.js'
export * from './flags.js'
export * from './io.js'
export * from './loop.js'
export type { ErrorHandler, LoopHandle } from './loop-handle.js'
export * from './once.js'
export * from './periodic.js'
export * from './phases.js'
export * from './signal.js'
export * from './simulation.js'
export * from './stat.js'
export * from './timer.js'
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
} from './watcher.js'
export { type Callback, WatcherHandle, type WatcherKind } from './watcher-handle.js'
