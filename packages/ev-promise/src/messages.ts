import type { Descriptor } from '@node-libev/ev'
import type { Message, UdpPeer, UnixAddress } from '@node-libev/ev/fd'
import { pull } from './pull.js'
import { type ReceiveOptions, receiving } from './receive.js'

/**
 * Yields the messages of a socket until the end of input. It takes one only when asked, so leaving the loop loses none.
 *
 * @example
 * for await (const { bytes, from } of messages(socket)) await send(socket, bytes, { to: from })
 */
export function messages<Sender = UdpPeer | UnixAddress>(
  fd: Descriptor,
  options?: ReceiveOptions,
): AsyncIterableIterator<Message<Sender>> {
  return pull(receiving(options), fd, options) as AsyncIterableIterator<Message<Sender>>
}
