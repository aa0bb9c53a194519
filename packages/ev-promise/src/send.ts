import type { Descriptor } from '@node-libev/ev'
import { descriptorNumber, type SendMessageOptions } from '@node-libev/ev/fd'
import { MessageSend, type OutgoingMessage, outgoingMessage, sendAtOnce } from '@node-libev/ev/internal'
import { bytesOf } from './bytes.js'
import { type CallType, call } from './call.js'
import { settingsOf, type WaitOptions } from './options.js'

/** What `send` takes last. */
export interface SendOptions extends SendMessageOptions, WaitOptions {}

const REST: CallType<void, MessageSend, [message: OutgoingMessage, sent: number]> = {
  name: 'send',
  make: (owner, [message, sent]) => new MessageSend(owner, message, sent),
  resultOf() {},
  progressOf: (rest) => ({ bytesWritten: rest?.size ?? 0 }),
}

/**
 * Resolves once `bytes` (a string as UTF-8) have been sent as one message; leave them unchanged, and `fds` open, until
 * then. Sends and writes go out in the order of the calls. Fails with a `WriteError`.
 *
 * @example
 * await send(socket, 'ping', { to: { port: 5000 } })
 */
export function send(fd: Descriptor, bytes: Uint8Array | string, options?: SendOptions): Promise<void> {
  try {
    const { signal, loop } = settingsOf(options)
    const number = descriptorNumber(fd)
    const message = outgoingMessage(number, bytesOf(bytes), options)
    const sent = signal || loop ? -1 : sendAtOnce(number, message)
    if (sent === message.bytes.length) return Promise.resolve()
    return call(REST, number, [message, Math.max(sent, 0)], options)
  } catch (error) {
    return Promise.reject(Object.assign(error as Error, { bytesWritten: 0 }))
  }
}
