export {
  type AsyncHandle,
  type Callback,
  type ChildStatus,
  type Descriptor,
  feedSignal,
  type LoopExternal,
  type Reschedule,
  type SignalSpec,
  time,
  versionMajor,
  versionMinor,
  type WatcherKind,
} from '@node-libev/ev-native'
export * from '@node-libev/ev-native/constants'
export { type Backend, embeddableBackends, recommendedBackends, supportedBackends } from './backends.js'
export { type ErrorHandler, Loop } from './loop.js'
export type { LoopOptions } from './loop-options.js'
export { sleep, sleepSync } from './sleep.js'
export { Async } from './watchers/async.js'
export { Check } from './watchers/check.js'
export { Child } from './watchers/child.js'
export { Cleanup } from './watchers/cleanup.js'
export { Embed } from './watchers/embed.js'
export { Fork } from './watchers/fork.js'
export { Idle } from './watchers/idle.js'
export { Io } from './watchers/io.js'
export { Periodic } from './watchers/periodic.js'
export { Prepare } from './watchers/prepare.js'
export { Signal } from './watchers/signal.js'
export { Stat } from './watchers/stat.js'
export { Timer } from './watchers/timer.js'
export { type EventHandler, Watcher } from './watchers/watcher.js'
