// What ev-promise and ev-rx stand on. It is no public interface, and changes in any release.

export {
  Dialer,
  identityOf,
  isConnecting,
  placeOf,
  SerialOpening,
  type SerialSettings,
} from '@node-libev/ev-native/internal'
export { type Abortable, listen, unlisten } from './abort.js'
export { type AsyncContext, callIn, currentContext } from './async-context.js'
export * from './engine/index.js'
export { Fifo } from './fifo.js'
export { SHORTEST_STALL } from './stall.js'
export { UNKNOWN_STATUS } from './unknown-status.js'
