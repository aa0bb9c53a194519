// Making and connecting sockets: TCP and UDP over IPv4 and IPv6, and Unix.

import { calls } from '../addon.js'
import { type Descriptor, descriptorNumber } from '../descriptor.js'
import { Errno } from '../errno.js'
import {
  type CodedError,
  checkBoolean,
  checkInteger,
  checkObject,
  invalidType,
  outOfRange,
  systemError,
} from '../errors.js'
import { close } from '../ownership.js'
import { Condition, conditionsOf, identityOf } from '../readiness.js'
import { checked, checkedOn, checkedOrBlocked } from '../results.js'
import { type Address, dialedAddress } from './address.js'
import { socketOption } from './any-family.js'
import { type Endpoint, endpointOf, isPath, labelOf } from './endpoint.js'

interface Calls {
  socketpair(fds: Int32Array, type: number): number
  listen(
    sockaddr: Uint8Array,
    type: number,
    backlog: number,
    reusePort: boolean,
    ipv6Only: number,
    packetInfo: boolean,
  ): number
  openSocket(sockaddr: Uint8Array, type: number): number
  connectSocket(fd: number, sockaddr: Uint8Array): number
  accept(fd: number): number
  /** 0, an error, or 1 for a socket that has connected to itself. */
  socketError(fd: number): number
  disconnect(fd: number): void
  shutdown(fd: number): number
}

const addon = calls<Calls>()

const TYPES = ['stream', 'datagram', 'seqpacket'] as const

/** With a port, a `'stream'` is TCP and a `'datagram'` UDP. A `'seqpacket'` is a Unix connection that carries messages. */
export type SocketType = (typeof TYPES)[number]

/** Where to connect to, and with what: by default a `'stream'`. */
export type ConnectOptions = Address & { type?: SocketType | undefined }

/**
 * With `reusePort`, several sockets listen on one port and the kernel spreads connections among them.
 * With `ipv6Only`, the host `::` leaves IPv4 to others; the default is the system's, which is usually false.
 * With `packetInfo`, the `from` of each UDP message has `via`, so that an answer comes from the address that was asked.
 * A server on `0.0.0.0` or `::` needs that on a machine with several addresses.
 */
export type ListenOptions = ConnectOptions & {
  backlog?: number
  reusePort?: boolean
  ipv6Only?: boolean
  packetInfo?: boolean
}

function typeNumber(type: SocketType = 'stream', endpoint?: Endpoint): number {
  const number = TYPES.indexOf(type)
  if (number < 0) {
    const refuse = typeof type === 'string' ? outOfRange : invalidType
    throw refuse('type', "'stream' (as for TCP), 'datagram' (as for UDP) or 'seqpacket'", type)
  }
  // With a port the kernel would load SCTP, which none of our calls is made for.
  if (type === 'seqpacket' && endpoint && !isPath(endpoint)) {
    throw outOfRange('type', "'stream' or 'datagram' with a port, since a 'seqpacket' needs a path", type)
  }
  return number
}

/** Makes two connected Unix sockets, by default of the type `'stream'`. */
export function socketpair(options: { type?: SocketType | undefined } = {}): [number, number] {
  const fds = new Int32Array(2)
  // As a callback, such as that of `Array.from` or `map`, it is given anything.
  const type = typeof options === 'string' ? checkObject('options', options) : options?.type
  checked(addon.socketpair(fds, typeNumber(type)), 'socketpair')
  return [fds[0]!, fds[1]!]
}

/** Makes a listening socket, or a bound one for datagrams. Port 0 takes a free port, which `localAddress` tells. */
export function listen(options: ListenOptions): number {
  const endpoint = endpointOf(options)
  const { backlog = 65535, reusePort = false, ipv6Only, packetInfo = false } = options
  const settings = [
    typeNumber(options.type, endpoint),
    checkInteger('backlog', backlog, 0, 0x7fffffff),
    checkBoolean('reusePort', reusePort),
    ipv6Only === undefined ? -1 : Number(checkBoolean('ipv6Only', ipv6Only)),
    checkBoolean('packetInfo', packetInfo),
  ] as const
  if (packetInfo && (options.type !== 'datagram' || isPath(endpoint))) {
    throw outOfRange('packetInfo', "false, unless the socket is of the type 'datagram' and has a port", packetInfo)
  }
  const result = addon.listen(endpoint.sockaddr, ...settings)
  return checked(result, 'listen', endpoint.label)
}

/** Takes the next connection from a listening socket, or returns -1 if there is none, even if the socket is blocking. */
export function accept(fd: Descriptor): number {
  const number = descriptorNumber(fd)
  return checkedOrBlocked(number, addon.accept(number), 'accept')
}

/** A new socket that has begun to connect, unless it is `deferred`. */
export class Dialer {
  readonly fd: number
  /** The Unix listener's backlog was full, so it has to `dial` again. */
  readonly deferred: boolean
  readonly #endpoint: Endpoint
  readonly #mayDefer: boolean

  constructor(options: ConnectOptions, mayDefer: boolean) {
    const endpoint = endpointOf(options)
    const type = typeNumber(options.type, endpoint)
    this.#endpoint = endpoint
    this.#mayDefer = mayDefer && isPath(endpoint)
    this.fd = checked(addon.openSocket(endpoint.sockaddr, type), 'connect', endpoint.label)
    try {
      this.deferred = !this.dial()
    } catch (error) {
      close(this.fd)
      throw error
    }
  }

  /** The address, as errors name it. */
  get label(): string {
    return this.#endpoint.label
  }

  /** Returns false while the listener has no room. */
  dial(): boolean {
    const result = addon.connectSocket(this.fd, this.#endpoint.sockaddr)
    if (result === Errno.EAGAIN && this.#mayDefer) return false
    checked(result, 'connect', this.#endpoint.label)
    return true
  }
}

/**
 * Begins to connect. The socket becomes writable when that is over, and {@link checkConnected} says how it went.
 * It throws `EAGAIN` for a Unix listener whose backlog is full; the proactor's `connect` waits for room instead.
 */
export function connect(address: ConnectOptions): number {
  const { fd } = new Dialer(address, false)
  unchecked.set(fd, identityOf(fd))
  return fd
}

/** The identity of each socket that `connect` has made, until someone asks how that went. */
const unchecked = new Map<number, number>()

const [IPPROTO_TCP, TCP_INFO, TCP_SYN_SENT] = [6, 11, 2]

/**
 * Whether the outcome of a socket's connect is yet to be told. On loopback the kernel is done before `connect` returns,
 * so its state alone would give another answer there than over a network.
 */
export function isConnecting(fd: number): boolean {
  if (unchecked.has(fd) && unchecked.get(fd) === identityOf(fd)) return true
  if (conditionsOf(fd) & Condition.Writable) return false
  const state = new Uint8Array(1)
  try {
    socketOption(fd, IPPROTO_TCP, TCP_INFO, state)
  } catch {
    // Only TCP connects in the background.
  }
  return state[0] === TCP_SYN_SENT
}

/**
 * Throws the error, such as `ECONNREFUSED`, with which a {@link connect} has failed; `ENOTCONN` if that was told before.
 * A TCP socket that has connected to itself, as one can to a local port where nothing listens, counts as refused.
 */
export function checkConnected(fd: Descriptor): void {
  const number = descriptorNumber(fd)
  const result = addon.socketError(number)
  unchecked.delete(number)
  if (result === 0) return
  if (result < 0) throw connectError(number, result)
  const refusal = connectError(number, Errno.ECONNREFUSED)
  addon.disconnect(number)
  throw refusal
}

/** The error for a socket that has failed to connect, with the address if the kernel still knows it. */
export function connectError(fd: number, errno: number): CodedError {
  const dialed = dialedAddress(fd)
  return systemError(errno, 'connect', dialed ? `fd ${fd}, to ${labelOf(dialed)}` : `fd ${fd}`)
}

/** Ends the sending direction of a socket: the peer reads the end of input, and can still answer. */
export function shutdown(fd: Descriptor): void {
  const number = descriptorNumber(fd)
  checkedOn(number, addon.shutdown(number), 'shutdown')
}
