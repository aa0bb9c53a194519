// What both adapters export of the layers below, so that a program imports one package. This entry point itself is no
// public interface.
export * from '@node-libev/ev-native/common'
export { type ChildStatus, type Descriptor, Loop, READ, type SignalSpec, URGENT, type Watcher, WRITE } from './index.js'
