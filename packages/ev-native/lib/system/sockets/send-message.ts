import { calls } from '../addon.js'
import { type Descriptor, descriptorNumber } from '../descriptor.js'
import { Errno } from '../errno.js'
import { checkInteger, checkObject, codedError, invalidType, outOfRange, systemError } from '../errors.js'
import { checkedOn, sharedResult } from '../results.js'
import { checkBuffer } from '../transfer.js'
import type { Address, UdpPeer } from './address.js'
import { type AddressNames, type Endpoint, endpointOf, rawEndpoint, setVia } from './endpoint.js'

interface Calls {
  /** These two answer in `sharedResult`. An empty array stands for an argument that is left out. */
  sendTo(fd: number, bytes: ArrayBufferView, to: Uint8Array): void
  sendMessage(fd: number, bytes: ArrayBufferView, to: Uint8Array, via: Uint8Array, fds: Int32Array): void
  passesFds(fd: number): Passes
}

enum Passes {
  Never,
  WithBytes,
}

const { sendTo, sendMessage: sysSendMessage, passesFds } = calls<Calls>()

/** What goes with the bytes of a message. */
export interface SendMessageOptions {
  /** The receiver, for a datagram socket that is not connected. In a family other than IP and Unix, its `sockaddr`. */
  to?: Address | UdpPeer | ArrayBufferView | undefined
  /** Up to 253 descriptors to pass over a Unix socket. The receiver gets duplicates, and these stay yours. */
  fds?: readonly Descriptor[] | undefined
}

export const MOST_FDS = 253
const NO_FDS = new Int32Array(0)
const NO_ADDRESS = new Uint8Array(0)
const TO: AddressNames = { whole: 'to', prefix: 'to.', host: 'to.host', port: 'to.port' }

/** Checks the option `to`. */
export function receiverOf(to: SendMessageOptions['to']): Endpoint | undefined {
  if (to === undefined) return undefined
  if (ArrayBuffer.isView(to)) return rawEndpoint('to', to)
  const endpoint = endpointOf(to, TO)
  const { via } = to as UdpPeer
  if (via !== undefined) setVia(endpoint, 'to.via', via)
  return endpoint
}

/** Checks the option `fds`, and that the socket would pass them with so many bytes. */
export function passedBy(fd: number, size: number, fds: readonly Descriptor[] | undefined): Int32Array | undefined {
  if (fds === undefined) return undefined
  if (!Array.isArray(fds)) throw invalidType('fds', 'an array of descriptors', fds)
  if (checkInteger('fds.length', fds.length, 0, MOST_FDS) === 0) return undefined
  const numbers = Int32Array.from(fds, (each, index) => {
    try {
      return descriptorNumber(each)
    } catch (error) {
      if (error instanceof Error) error.message = error.message.replace(/^fd\b/, `fds[${index}]`)
      throw error
    }
  })
  const passes = checkedOn(fd, passesFds(fd), 'sendmsg')
  if (passes === Passes.Never) throw outOfRange('fds', `empty, since fd ${fd} is not a Unix socket`, fds)
  if (passes === Passes.WithBytes && size === 0) {
    throw codedError('ERR_EV_EMPTY_BUFFER', 'bytes must not be empty: a stream socket passes fds only with a byte')
  }
  return numbers
}

/** One send of what has been checked. Returns the byte count, or -1 where it would block. */
export function sendNow(fd: number, bytes: ArrayBufferView, to?: Endpoint, fds?: Int32Array): number {
  const sockaddr = to === undefined ? NO_ADDRESS : to.sockaddr
  if (fds === undefined && to?.via === undefined) sendTo(fd, bytes, sockaddr)
  else sysSendMessage(fd, bytes, sockaddr, to?.via ?? NO_ADDRESS, fds ?? NO_FDS)
  const result = sharedResult[0]!
  if (result >= 0) return result
  if (result === Errno.EAGAIN) return -1
  throw systemError(result, 'sendmsg', `fd ${fd}${to ? `, to ${to.label}` : ''}${fds ? `, fds ${fds.join(' ')}` : ''}`)
}

/**
 * Sends one message, or returns false where that would block, even on a blocking socket. A stream socket may take
 * only a part: then it throws `ERR_EV_PARTIAL_SEND` with `bytesWritten`, and the `fds` have gone with that part.
 */
export function sendMessage(fd: Descriptor, bytes: ArrayBufferView, options: SendMessageOptions = {}): boolean {
  const number = descriptorNumber(fd)
  const size = checkBuffer(bytes, 'bytes').byteLength
  const { to, fds } = checkObject('options', options)
  const bytesWritten = sendNow(number, bytes, receiverOf(to), passedBy(number, size, fds))
  if (bytesWritten < 0 || bytesWritten >= size) return bytesWritten >= 0
  const message = `the stream socket took only ${bytesWritten} of ${size} bytes; write the rest when it has room`
  throw Object.assign(codedError('ERR_EV_PARTIAL_SEND', message), { bytesWritten })
}
