export {
  type AsyncHandle,
  type Callback,
  type ChildStatus,
  type Descriptor,
  feedSignal,
  type Reschedule,
  type SignalSpec,
  sleep,
  time,
  versionMajor,
  versionMinor,
  type WatcherKind,
} from '@node-libev/ev-native'
export * from '@node-libev/ev-native/constants'
export { Async } from './async.js'
export { type Backend, embeddableBackends, recommendedBackends, supportedBackends } from './backends.js'
export { Check } from './check.js'
export { Child } from './child.js'
export { Cleanup } from './cleanup.js'
export { Embed } from './embed.js'
export { Fork } from './fork.js'
export { Idle } from './idle.js'
export { Io } from './io.js'
export { Loop } from './loop.js'
export type { ErrorHandler } from './loop-control.js'
export type { LoopOptions } from './loop-options.js'
export { Periodic } from './periodic.js'
export { Prepare } from './prepare.js'
export { Signal } from './signal.js'
export { Stat } from './stat.js'
export { Timer } from './timer.js'
export { type EventHandler, Watcher } from './watcher.js'
