export {
  type ChildStatus,
  type Descriptor,
  Loop,
  READ,
  type SignalSpec,
  TIMER,
  URGENT,
  type Watcher,
  WRITE,
} from '@node-libev/ev'
export { type Change, type ChangedOptions, changed } from './changed.js'
export { chunks } from './chunks.js'
export * from './descriptors.js'
export { events } from './events.js'
export { exited } from './exited.js'
export { idle } from './idle.js'
export { type IntervalOptions, interval } from './interval.js'
export { messages } from './messages.js'
export { once } from './once.js'
export { read } from './read.js'
export { type ReadError, readFull } from './read-full.js'
export * from './readable.js'
export { type ReceiveOptions, receive } from './receive.js'
export { type SendOptions, send } from './send.js'
export { signalled } from './signalled.js'
export { type SleepOptions, sleep } from './sleep.js'
export { sleepUntil } from './sleep-until.js'
export * from './sockets.js'
export { type DescriptorDuplex, toDuplex } from './to-duplex.js'
export { toReadable } from './to-readable.js'
export { toWritable } from './to-writable.js'
export type { WaitOptions } from './wait.js'
export { writable } from './writable.js'
export { type WriteError, write } from './write.js'
