// Setting up a socket, and asking about its peer.
import { calls } from '../addon.js'
import { type Descriptor, descriptorNumber } from '../descriptor.js'
import { checkBoolean, checkInteger, checkKeys, invalidType, systemError } from '../errors.js'
import { checkedOn } from '../results.js'

interface Calls {
  configureSocket(fd: number, values: Int32Array): number
  setNoDelay(fd: number, on: boolean): number
  peerCredentials(fd: number, credentials: Uint32Array): number
}

const addon = calls<Calls>()

/** How TCP probes a silent peer. What is left out stays as it is. */
export interface KeepAlive {
  /** Whole seconds of silence before the first probe. */
  idle?: number | undefined
  /** Whole seconds between probes. */
  interval?: number | undefined
  /** How many probes go unanswered before the connection fails with `ETIMEDOUT`. */
  count?: number | undefined
}

/** What {@link configureSocket} can change. */
export interface SocketChanges {
  /** Whether to probe a silent peer, and how. */
  keepAlive?: boolean | KeepAlive | undefined
  /** In bytes. The kernel caps it at `net.core.rmem_max`, and doubles it for its own records. */
  receiveBufferSize?: number | undefined
  /** In bytes. The kernel caps it at `net.core.wmem_max`, and doubles it for its own records. */
  sendBufferSize?: number | undefined
  /** Whether UDP may send to a broadcast address. */
  broadcast?: boolean | undefined
  /** `SO_LINGER`, in whole seconds, or false. With 0, closing drops unsent bytes and resets the connection. */
  linger?: number | false | undefined
}

/** The process at the other end of a Unix socket. `pid` is 0 for one that this process's namespace cannot see. */
export interface Credentials {
  /** Its process id. */
  pid: number
  /** Its effective user id. */
  uid: number
  /** Its effective group id. */
  gid: number
}

/** In the order of options.cc. */
const OPTIONS = [
  'keepAlive.idle',
  'keepAlive.interval',
  'keepAlive.count',
  'keepAlive',
  'broadcast',
  'linger',
  'receiveBufferSize',
  'sendBufferSize',
] as const

const UNCHANGED = -2
const NO_LINGER = -1
const MOST_PROBE_SECONDS = 32767
const MOST_PROBES = 127

function valuesOf(changes: SocketChanges): Int32Array {
  checkKeys('changes', changes, ['keepAlive', 'receiveBufferSize', 'sendBufferSize', 'broadcast', 'linger'])
  const { keepAlive, broadcast, linger, receiveBufferSize, sendBufferSize } = changes

  const values = new Int32Array(OPTIONS.length).fill(UNCHANGED)
  const set = (name: (typeof OPTIONS)[number], value: unknown, min: number, max = 0x7fffffff) => {
    if (value !== undefined) values[OPTIONS.indexOf(name)] = checkInteger(name, value, min, max)
  }
  if (typeof keepAlive === 'object' && keepAlive !== null) {
    const { idle, interval, count } = checkKeys('keepAlive', keepAlive, ['idle', 'interval', 'count'])
    set('keepAlive.idle', idle, 1, MOST_PROBE_SECONDS)
    set('keepAlive.interval', interval, 1, MOST_PROBE_SECONDS)
    set('keepAlive.count', count, 1, MOST_PROBES)
  } else if (keepAlive !== undefined && typeof keepAlive !== 'boolean') {
    throw invalidType('keepAlive', 'a boolean or { idle, interval, count }', keepAlive)
  }
  if (keepAlive !== undefined) set('keepAlive', keepAlive ? 1 : 0, 0)
  if (broadcast !== undefined) set('broadcast', Number(checkBoolean('broadcast', broadcast)), 0)
  if (linger === false) set('linger', NO_LINGER, NO_LINGER)
  else set('linger', linger, 0)
  set('receiveBufferSize', receiveBufferSize, 1)
  set('sendBufferSize', sendBufferSize, 1)
  return values
}

/** Changes the options that are given, and leaves the rest. If it throws, it has changed none. */
export function configureSocket(fd: Descriptor, changes: SocketChanges): void {
  const number = descriptorNumber(fd)
  const values = valuesOf(changes)
  const result = addon.configureSocket(number, values)
  if (result >= 0) return
  const option = OPTIONS[values[0]!]
  throw systemError(result, 'setsockopt', option ? `${option} of fd ${number}` : `fd ${number}`)
}

/** Turns Nagle's algorithm off, or on again. Does nothing to a descriptor that is not a TCP socket. */
export function setNoDelay(fd: Descriptor, on = true): void {
  const number = descriptorNumber(fd)
  checkedOn(number, addon.setNoDelay(number, checkBoolean('on', on)), 'setsockopt')
}

/** Who is at the other end of a Unix connection or socket pair, as of when it was made. */
export function peerCredentials(fd: Descriptor): Credentials {
  const number = descriptorNumber(fd)
  const ids = new Uint32Array(3)
  checkedOn(number, addon.peerCredentials(number, ids), 'getsockopt')
  return { pid: ids[0]!, uid: ids[1]!, gid: ids[2]! }
}
