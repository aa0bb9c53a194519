export {
  type Address,
  type InetAddress,
  localAddress,
  localPath,
  remoteAddress,
  remotePath,
  type UdpPeer,
  type UnixAddress,
} from './address.js'
export * from './any-family.js'
export * from './options.js'
export type { Message } from './receive-message.js'
export {
  accept,
  type ConnectOptions,
  checkConnected,
  connect,
  type ListenOptions,
  listen,
  type SocketType,
  shutdown,
  socketpair,
} from './socket.js'
