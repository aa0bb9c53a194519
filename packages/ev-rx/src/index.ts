export {
  type ChildStatus,
  type Descriptor,
  Loop,
  READ,
  type SignalSpec,
  URGENT,
  type Watcher,
  WRITE,
} from '@node-libev/ev'
export { Proactor, type Result } from '@node-libev/ev/proactor'
export * from './descriptors.js'
export { type ChildEvent, type ChildOptions, fromChild } from './from-child.js'
export { fromFd } from './from-fd.js'
export { fromIdle } from './from-idle.js'
export { fromIo } from './from-io.js'
export { fromMessages, type MessagesOptions } from './from-messages.js'
export { fromProactor } from './from-proactor.js'
export { fromSignal } from './from-signal.js'
export { type Change, fromStat, type StatOptions } from './from-stat.js'
export { fromWatcher } from './from-watcher.js'
export { interval } from './interval.js'
export type { SourceOptions } from './observe.js'
export { periodic, type Schedule } from './periodic.js'
export { createScheduler, evScheduler } from './scheduler.js'
export * from './sockets.js'
export { type TimerOptions, timer } from './timer.js'
export { type WriteOptions, writeTo } from './write-to.js'
