// What ev-promise and ev-rx stand on. It is no public interface, and changes in any release.
import './loop.js'

export { type Abortable, listen, unlisten } from './abort.js'
export { type AsyncContext, callIn, currentContext } from './async-context.js'
export type { Channel, Withholder } from './engine/channel.js'
export { Limit } from './engine/limit.js'
export { limitsOf, type MessageLimits, MessageRead, receiveAtOnce } from './engine/message-read.js'
export { MessageSend, type Parcel, parcelOf, sendAtOnce } from './engine/message-send.js'
export type { Operation, Owner } from './engine/operation.js'
export { Port } from './engine/port.js'
export { BufferRead, ChunkRead } from './engine/reads.js'
export { HalfClose, Write, writeAtOnce, writesOf } from './engine/writes.js'
export { UNKNOWN_STATUS } from './unknown-status.js'
