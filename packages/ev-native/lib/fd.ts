/// <reference types="node" preserve="true" />
export { type Descriptor, descriptorNumber } from './system/descriptor.js'
export * from './system/descriptors.js'
export type { DescriptorHolder } from './system/holder.js'
export { type OpenFlags, open } from './system/open.js'
export * from './system/sockets/index.js'
export { type PtyProcess, type SpawnPtyOptions, spawnPty } from './system/spawn-pty.js'
export {
  configureTerminal,
  type TerminalChanges,
  type TerminalRestorer,
  type TerminalSettings,
  terminalSettings,
} from './system/terminal.js'
export { read, readChunk, readNow, write, writeNow } from './system/transfer.js'
