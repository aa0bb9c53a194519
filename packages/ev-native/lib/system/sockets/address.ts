/// <reference types="node" preserve="true" />
// Addresses, and reading them from the form that the kernel uses.

import { calls } from '../addon.js'
import { type Descriptor, descriptorNumber } from '../descriptor.js'
import { Errno } from '../errno.js'
import { systemError } from '../errors.js'
import { checked, checkedOn } from '../results.js'
import { pathFromBytes } from './path-bytes.js'

interface Calls {
  formatIpv6(address: ArrayBufferView, text: ArrayBufferView): number
  socketAddress(fd: number, peer: boolean, address: ArrayBufferView): number
  dialedAddress(fd: number, address: ArrayBufferView): number
}

const addon = calls<Calls>()

/** A TCP or UDP endpoint. A link-local IPv6 host ends in its zone, as in `fe80::1%eth0`. */
export interface InetAddress {
  /** A numeric IPv4 or IPv6 address. */
  host: string
  /** From 0 to 65535. */
  port: number
}

/** The other side of a UDP message. */
export interface UdpPeer extends InetAddress {
  /**
   * The address of this machine that the message came to, if the socket was made with `packetInfo`. A message that is
   * sent to this peer comes from there.
   */
  via?: string | undefined
}

/** The name of a Unix socket, abstract if it starts with `\0`. */
export interface UnixAddress {
  /** Up to 108 bytes. */
  path: string
}

/**
 * A port on a numeric host, by default `127.0.0.1`; or the path of a Unix socket, abstract if it starts with `\0`.
 * Names are not resolved, since that would block; only `localhost` is understood. What Node calls `address`,
 * `hostname` or `socketPath` will do in place of `host` or `path`, so the result of `socket.address()` is an address.
 */
export type Address =
  | { host?: string | undefined; address?: string | undefined; hostname?: string | undefined; port: number }
  | { path: string }

/** The kernel's `AF_` numbers. */
export const Family = { Unix: 1, Inet: 2, Inet6: 10 } as const

/** Every `sockaddr` begins with its family. */
export const FAMILY_BYTES = 2

/** The size of a `sockaddr_in6`. */
export const IPV6_BYTES = 28

/** Room for a `sockaddr` that the addon fills in. */
export class AddressReader {
  static readonly BYTES = 128
  readonly bytes: Buffer
  readonly #family: Uint16Array
  readonly #words: Int32Array
  // Making a host's text costs more than comparing its bytes with those of the last one.
  readonly #last = new Int32Array(IPV6_BYTES / 4)
  #lastFamily = 0
  #lastHost = ''

  constructor(memory = new ArrayBuffer(AddressReader.BYTES), offset = 0) {
    this.bytes = Buffer.from(memory, offset, AddressReader.BYTES)
    this.#family = new Uint16Array(memory, offset, 1)
    this.#words = new Int32Array(memory, offset, this.#last.length)
  }

  /** Undefined for a socket that has no name. An address of another family stays bytes. */
  read(size: number): InetAddress | UnixAddress | Buffer | undefined {
    if (size <= FAMILY_BYTES) return undefined
    const family = this.#family[0]!
    const { bytes } = this
    if (family === Family.Inet || family === Family.Inet6)
      return { host: this.#host(family), port: (bytes[2]! << 8) | bytes[3]! }
    if (family !== Family.Unix) return Buffer.from(bytes.subarray(0, size))
    const name = bytes.subarray(FAMILY_BYTES, size)
    const end = name.indexOf(0)
    return { path: pathFromBytes(end > 0 ? name.subarray(0, end) : name) }
  }

  #host(family: number): string {
    let same = family === this.#lastFamily
    for (let word = 1, end = family === Family.Inet ? 2 : this.#last.length; word < end; word++) {
      same &&= this.#last[word] === this.#words[word]
      this.#last[word] = this.#words[word]!
    }
    if (same) return this.#lastHost
    const { bytes } = this
    if (family === Family.Inet) this.#lastHost = `${bytes[4]}.${bytes[5]}.${bytes[6]}.${bytes[7]}`
    else {
      const text = Buffer.allocUnsafe(64)
      this.#lastHost = text.toString('utf8', 0, checked(addon.formatIpv6(bytes, text), 'inet_ntop'))
    }
    this.#lastFamily = family
    return this.#lastHost
  }
}

let reader: AddressReader | undefined

type Side = 'getsockname' | 'getpeername'

function addressOf(fd: number, side: Side): InetAddress | UnixAddress | Buffer | undefined {
  reader ??= new AddressReader()
  return reader.read(checkedOn(fd, addon.socketAddress(fd, side === 'getpeername', reader.bytes), side))
}

/** Where a TCP or UDP socket is connected to, or has failed to connect to. */
export function dialedAddress(fd: number): InetAddress | undefined {
  reader ??= new AddressReader()
  return reader.read(addon.dialedAddress(fd, reader.bytes)) as InetAddress | undefined
}

function inetAddressOf(fd: Descriptor, side: Side): InetAddress {
  const number = descriptorNumber(fd)
  const address = addressOf(number, side)
  if (address && 'host' in address) return address
  throw systemError(Errno.EAFNOSUPPORT, side, `fd ${number}`)
}

function pathOf(fd: Descriptor, side: Side): string | undefined {
  const address = addressOf(descriptorNumber(fd), side)
  return address && 'path' in address ? address.path : undefined
}

/** The address of this end of a TCP or UDP socket. */
export function localAddress(fd: Descriptor): InetAddress {
  return inetAddressOf(fd, 'getsockname')
}

/** The address of the other end of a connected TCP or UDP socket. */
export function remoteAddress(fd: Descriptor): InetAddress {
  return inetAddressOf(fd, 'getpeername')
}

/** The name of this end of a Unix socket. Undefined if it has none, or is another kind of socket. */
export function localPath(fd: Descriptor): string | undefined {
  return pathOf(fd, 'getsockname')
}

/** The name of the other end of a connected Unix socket. Undefined if it has none, or is another kind of socket. */
export function remotePath(fd: Descriptor): string | undefined {
  return pathOf(fd, 'getpeername')
}
