/// <reference types="node" preserve="true" />
// The calls on descriptors that `/fd` and both adapters export. This entry point itself is no public interface.
export * from './system/descriptors.js'
export * from './system/gpio/index.js'
export type { DescriptorHolder } from './system/holder.js'
export * from './system/ioctl.js'
export * from './system/open.js'
export { close, duplicate } from './system/ownership.js'
export * from './system/serial.js'
export * from './system/serial-ports.js'
export * from './system/sockets/index.js'
export * from './system/spawn-pty.js'
export * from './system/terminal.js'
