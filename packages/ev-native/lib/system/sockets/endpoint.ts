// From an address that a caller gives to the `sockaddr` that the kernel takes.
import { calls } from '../addon.js'
import { byteLengthOf } from '../byte-length.js'
import { Errno } from '../errno.js'
import { checkInteger, checkObject, invalidType, outOfRange } from '../errors.js'
import { checked } from '../results.js'
import { type Address, AddressReader, FAMILY_BYTES, Family, type InetAddress, IPV6_BYTES } from './address.js'
import { pathToBytes } from './path-bytes.js'

interface Calls {
  parseHost(text: ArrayBufferView, address: ArrayBufferView): number
}

const addon = calls<Calls>()

/** A checked address. */
export interface Endpoint {
  /** The whole `sockaddr`. Pass it to the addon at once: the next endpoint may use the same memory. */
  readonly sockaddr: Uint8Array
  /** How an error names it. */
  readonly label: string
  /** The `sockaddr` of the host that a datagram to it is to come from. */
  readonly via?: Uint8Array | undefined
}

const LOOPBACK = '127.0.0.1'

/** A server that answers datagrams meets the same hosts again and again. */
const parsedHosts = new Map<string, Uint8Array>()
const MOST_PARSED_HOSTS = 1024

function parseHost(host: string, argument: string): Uint8Array {
  const address = new Uint8Array(IPV6_BYTES)
  const size = addon.parseHost(Buffer.from(host === 'localhost' ? LOOPBACK : host), address)
  if (size === Errno.EINVAL) throw outOfRange(argument, 'a numeric IP address (see dns.lookup)', host)
  const parsed = address.subarray(0, checked(size, 'if_nametoindex', `${argument} ${host}`))
  if (parsedHosts.size === MOST_PARSED_HOSTS) parsedHosts.clear()
  // An interface can come back under another number.
  if (!host.includes('%')) parsedHosts.set(host, parsed)
  return parsed
}

/** The `sockaddr` of a host, with any port. */
function checkHost(argument: string, host: unknown): Uint8Array {
  if (typeof host !== 'string') throw invalidType(argument, 'a string', host)
  return parsedHosts.get(host) ?? parseHost(host, argument)
}

/** How an error names an IP address. */
export function labelOf({ host, port }: InetAddress): string {
  return `${host} port ${port}`
}

/** The endpoints of one host share their bytes, which spares each datagram an allocation. */
class InetEndpoint implements Endpoint {
  via: Uint8Array | undefined = undefined

  constructor(
    readonly host: string,
    readonly shared: Uint8Array,
    readonly port: number,
  ) {}

  get sockaddr(): Uint8Array {
    const { shared, port } = this
    shared[2] = port >> 8
    shared[3] = port
    return shared
  }

  get label(): string {
    return labelOf(this)
  }
}

function unixEndpoint(argument: string, path: unknown): Endpoint {
  if (typeof path !== 'string') throw invalidType(argument, 'a string', path)
  if (path === '' || path.indexOf('\0') > 0) {
    throw outOfRange(argument, 'not empty, and without null bytes unless it starts with one', path)
  }
  const family = new Uint8Array(Uint16Array.of(Family.Unix).buffer)
  return { sockaddr: Buffer.concat([family, pathToBytes(path)]), label: path }
}

/** Checks the bytes of a `sockaddr`, and copies them, since a message may have to wait. */
export function rawEndpoint(argument: string, view: ArrayBufferView): Endpoint {
  checkInteger(`${argument}.byteLength`, byteLengthOf(view), FAMILY_BYTES, AddressReader.BYTES)
  const sockaddr = Buffer.from(new Uint8Array(view.buffer, view.byteOffset, view.byteLength))
  return { sockaddr, label: `the address ${sockaddr.toString('hex')}` }
}

/** Whether the result of {@link endpointOf} is the path of a Unix socket. */
export function isPath(endpoint: Endpoint): boolean {
  return !(endpoint instanceof InetEndpoint)
}

/** What errors call an address and its parts. */
export type AddressNames = Readonly<Record<'whole' | 'prefix' | 'host' | 'port', string>>

const PLAIN: AddressNames = { whole: 'address', prefix: '', host: 'host', port: 'port' }

/** The host or path of an address, under whichever of our names or Node's it is given, and that name. */
export function placeOf(
  address: object,
): [key: 'path' | 'host' | 'address' | 'hostname' | 'socketPath', value: unknown] {
  for (const key of ['path', 'host', 'socketPath', 'address', 'hostname'] as const) {
    const value = (address as Record<string, unknown>)[key]
    if (value === undefined) continue
    // A URL has an IPv6 host in brackets.
    return [key, key === 'hostname' && typeof value === 'string' ? value.replace(/^\[(.*)\]$/, '$1') : value]
  }
  return ['host', LOOPBACK]
}

function inetEndpoint(argument: string, host: unknown, port: unknown, names: AddressNames): Endpoint {
  return new InetEndpoint(host as string, checkHost(argument, host), checkInteger(names.port, port, 0, 65535))
}

/** Has datagrams to `endpoint` come from the host `via`. */
export function setVia(endpoint: Endpoint, argument: string, via: unknown): void {
  const source = checkHost(argument, via)
  // The kernel would ignore one of the other family.
  if (!(endpoint instanceof InetEndpoint) || source.length !== endpoint.shared.length) {
    throw outOfRange(argument, `of the same family as ${endpoint.label}`, via)
  }
  endpoint.via = source
}

/** Checks an address. */
export function endpointOf(address: Address, names = PLAIN): Endpoint {
  const { path, host, port } = checkObject(names.whole, address) as Record<string, unknown>
  // Each answer to a datagram comes this way.
  if (path === undefined && host !== undefined) return inetEndpoint(names.host, host, port, names)
  const [key, value] = placeOf(address)
  if (key === 'path' || key === 'socketPath') return unixEndpoint(names.prefix + key, value)
  return inetEndpoint(names.prefix + key, value, port, names)
}
