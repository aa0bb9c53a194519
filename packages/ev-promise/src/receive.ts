import type { Descriptor } from '@node-libev/ev'
import type { Message, ReceiveMessageOptions, UdpPeer, UnixAddress } from '@node-libev/ev/fd'
import { limitsOf, type MessageLimits, MessageRead, receiveAtOnce } from '@node-libev/ev/internal'
import { type CallType, call } from './call.js'
import type { WaitOptions } from './options.js'

/** What `receive` and `messages` take last. */
export interface ReceiveOptions extends ReceiveMessageOptions, WaitOptions {}

/** @internal */
export function receiving(options: ReceiveOptions | undefined): CallType<Message | null, MessageRead> {
  let limits: MessageLimits | undefined
  return {
    name: 'receive',
    make(owner) {
      limits ??= limitsOf(options)
      return new MessageRead(owner, limits)
    },
    atOnce: (watcher) => receiveAtOnce(watcher, limits as MessageLimits),
    resultOf: ({ message }) => message ?? null,
  }
}

/**
 * Resolves with the next message of a socket, or with null at the end of input. The descriptors in it are yours to
 * close. One that fails has taken nothing. For a socket of another family than IP and Unix, `Sender` is `Buffer`.
 */
export function receive<Sender = UdpPeer | UnixAddress>(
  fd: Descriptor,
  options?: ReceiveOptions,
): Promise<Message<Sender> | null> {
  return call(receiving(options), fd, undefined, options) as Promise<Message<Sender> | null>
}
