// Stream sockets: TCP over IPv4 and IPv6, and Unix.
import { isIP } from 'node:net'
import { calls } from '../addon.js'
import { type Descriptor, descriptorNumber } from '../descriptor.js'
import { checkBoolean, checkInteger, checkObject, invalidType, outOfRange } from '../errors.js'
import { checked, checkedOn, checkedOrBlocked } from '../results.js'

interface Calls {
  socketpair(fds: Int32Array): number
  listen(name: ArrayBufferView, port: number, backlog: number, reusePort: boolean): number
  connect(name: ArrayBufferView, port: number): number
  accept(fd: number): number
  socketError(fd: number): number
  socketAddress(fd: number, peer: boolean, host: ArrayBufferView): number
  setNoDelay(fd: number, on: boolean): number
  shutdown(fd: number): number
}

const addon = calls<Calls>()

/** A TCP endpoint. */
export interface InetAddress {
  host: string
  port: number
}

/**
 * A port on a numeric host, by default `127.0.0.1`; or the path of a Unix socket, abstract if it starts with `\0`.
 * Names are not resolved, since that would block; only `localhost` is understood.
 */
export type Address = { host?: string | undefined; port: number } | { path: string }

/** With `reusePort`, several sockets listen on one port and the kernel spreads connections among them. */
export type ListenOptions = Address & { backlog?: number; reusePort?: boolean }

const LOOPBACK = '127.0.0.1'
const UNIX = -1

function parse(address: Address): [name: Buffer, port: number, label: string] {
  const { path, host = LOOPBACK, port } = checkObject('address', address) as Record<string, unknown>
  if (path !== undefined) {
    if (typeof path !== 'string') throw invalidType('path', 'a string', path)
    if (path === '' || path.includes('\0', 1)) throw outOfRange('path', 'not empty, and without null bytes', path)
    return [Buffer.from(path), UNIX, path]
  }
  if (typeof host !== 'string') throw invalidType('host', 'a string', host)
  if (host !== 'localhost' && !isIP(host)) throw outOfRange('host', 'a numeric IP address (see dns.lookup)', host)
  const name = Buffer.from(host === 'localhost' ? LOOPBACK : host)
  return [name, checkInteger('port', port, 0, 65535), `${host} port ${port}`]
}

/** Makes two connected Unix stream sockets. */
export function socketpair(): [number, number] {
  const fds = new Int32Array(2)
  checked(addon.socketpair(fds), 'socketpair')
  return [fds[0]!, fds[1]!]
}

/** Makes a listening socket. Port 0 takes a free port, which {@link localAddress} tells. */
export function listen(options: ListenOptions): number {
  const [name, port, label] = parse(options)
  const { backlog = 65535, reusePort = false } = options
  checkInteger('backlog', backlog, 0, 0x7fffffff)
  return checked(addon.listen(name, port, backlog, checkBoolean('reusePort', reusePort)), 'listen', label)
}

/** Takes the next connection from a listening socket, or returns -1 if there is none. */
export function accept(fd: Descriptor): number {
  const number = descriptorNumber(fd)
  return checkedOrBlocked(number, addon.accept(number), 'accept')
}

/** Begins to connect. The socket becomes writable when that is over, and {@link checkConnected} says how it went. */
export function connect(address: Address): number {
  const [name, port, label] = parse(address)
  return checked(addon.connect(name, port), 'connect', label)
}

/** Throws the error, such as `ECONNREFUSED`, with which a {@link connect} has failed. */
export function checkConnected(fd: Descriptor): void {
  const number = descriptorNumber(fd)
  checkedOn(number, addon.socketError(number), 'connect')
}

function addressOf(fd: Descriptor, peer: boolean): InetAddress {
  const number = descriptorNumber(fd)
  const host = Buffer.alloc(64)
  const port = checkedOn(number, addon.socketAddress(number, peer, host), peer ? 'getpeername' : 'getsockname')
  return { host: host.toString('latin1', 0, host.indexOf(0)), port }
}

/** The address of this end of a TCP socket. */
export function localAddress(fd: Descriptor): InetAddress {
  return addressOf(fd, false)
}

/** The address of the other end of a TCP socket. */
export function remoteAddress(fd: Descriptor): InetAddress {
  return addressOf(fd, true)
}

/** Turns Nagle's algorithm off, or on again. Does nothing to a descriptor that is not a TCP socket. */
export function setNoDelay(fd: Descriptor, on = true): void {
  const number = descriptorNumber(fd)
  checkedOn(number, addon.setNoDelay(number, checkBoolean('on', on)), 'setsockopt')
}

/** Ends the sending direction of a socket: the peer reads the end of input, and can still answer. */
export function shutdown(fd: Descriptor): void {
  const number = descriptorNumber(fd)
  checkedOn(number, addon.shutdown(number), 'shutdown')
}
