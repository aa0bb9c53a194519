import type { Descriptor } from '@node-libev/ev'
import { checkKeys } from '@node-libev/ev/errors'
import { Drain } from '@node-libev/ev/internal'
import { type CallType, call } from './call.js'
import { WAIT_OPTIONS, type WaitOptions } from './options.js'

const DRAIN: CallType<void, Drain, WaitOptions | undefined> = {
  name: 'drain',
  make(owner, options) {
    if (options !== undefined) checkKeys('options', options, WAIT_OPTIONS)
    return new Drain(owner)
  },
  resultOf() {},
}

/**
 * Resolves when all that was written to a serial port has left it, including writes that are still waiting. Later
 * writes wait for it. Flow control can hold output back for ever, so give it a `timeout`; the output stays in the port
 * when the wait ends early. It rejects with `EIO` if the port is unplugged or hung up.
 *
 * @example
 * await write(port, 'AT+IPR=115200\r')
 * await drain(port, { timeout: 1000 })
 * configureTerminal(port, { baudRate: 115200 })
 */
export function drain(fd: Descriptor, options?: WaitOptions): Promise<void> {
  return call(DRAIN, fd, options, options)
}
