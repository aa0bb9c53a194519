import type { WaitOptions } from './options.js'

/** The options of {@link toReadable} and {@link toWritable}. */
export interface StreamOptions extends WaitOptions {
  /** With true, the stream closes the descriptor when it is destroyed, which it also is at its end. False by default. */
  autoClose?: boolean | undefined
}

/** The options of {@link toDuplex}. */
export interface DuplexOptions extends StreamOptions {
  /** With false, the stream ends its own side once the peer has ended. True by default. */
  allowHalfOpen?: boolean | undefined
}

/** The options of {@link toSocket}. */
export interface SocketOptions extends WaitOptions {
  /** With true, the socket can still write after the peer has ended, and stays open until you end it. False by default. */
  allowHalfOpen?: boolean | undefined
}
