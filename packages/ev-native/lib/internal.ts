/// <reference types="node" preserve="true" />
// What the other packages of this project stand on. It is no public interface, and changes in any release.

export { isRunning } from './core/activation.js'
export { captureContext, rootContext } from './core/context.js'
export { MAX_JOINED, writeJoined } from './system/batch.js'
export { Errno } from './system/errno.js'
export { descriptorForEdges } from './system/gpio/request.js'
export { type Holder, holderOf } from './system/holder.js'
export { nodeIteration } from './system/node-loop.js'
export { release } from './system/ownership.js'
export * from './system/readiness.js'
export { AdapterDrain, SerialOpening, type SerialSettings, unsentBytes } from './system/serial-jobs.js'
export { type Endpoint, placeOf } from './system/sockets/endpoint.js'
export { limitsOf, type MessageLimits, receiveNow } from './system/sockets/receive-message.js'
export { passedBy, receiverOf, sendNow } from './system/sockets/send-message.js'
export { connectError, Dialer, isConnecting } from './system/sockets/socket.js'
export { saveTerminal } from './system/terminal-settings.js'
export { CHUNK_BYTES, takeChunk } from './system/transfer.js'
