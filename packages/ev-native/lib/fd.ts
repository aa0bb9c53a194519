/// <reference types="node" preserve="true" />
export * from './common.js'
// The adapters have their own calls for what follows.
export { type Descriptor, descriptorNumber } from './system/descriptor.js'
export { own } from './system/ownership.js'
export { type ReceiveMessageOptions, receiveMessage } from './system/sockets/receive-message.js'
export { type SendMessageOptions, sendMessage } from './system/sockets/send-message.js'
export { read, readChunk, readNow, write, writeNow } from './system/transfer.js'
