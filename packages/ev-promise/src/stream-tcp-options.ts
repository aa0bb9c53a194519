// The options of TCP, in the terms of a net.Socket.
import type { CodedError } from '@node-libev/ev/errors'
import { configureSocket, setSocketOption, socketOption } from '@node-libev/ev/fd'

/** How a silent peer is probed. The delays are in milliseconds. */
export interface Probes {
  enable?: boolean | undefined
  initialDelay?: number | undefined
  interval?: number | undefined
  count?: number | undefined
}

const MOST_PROBE_SECONDS = 32767
const MOST_PROBES = 127

/** A `net.Socket` refuses no value, and clients pass it whatever their own options hold. Undefined changes nothing. */
function within(most: number, value: number): number | undefined {
  return value >= 1 ? Math.min(Math.floor(value), most) : undefined
}

export function setProbes(socket: number, { enable, initialDelay, interval, count }: Probes): void {
  const probes = {
    idle: within(MOST_PROBE_SECONDS, Number(initialDelay) / 1000),
    interval: within(MOST_PROBE_SECONDS, Number(interval) / 1000),
    count: within(MOST_PROBES, Number(count)),
  }
  try {
    configureSocket(socket, { keepAlive: Boolean(enable) && probes })
  } catch (error) {
    // A Unix socket has no probes.
    if ((error as CodedError).code !== 'ENOTSUP') throw error
  }
}

/** The level and name of `IP_TOS` and `IPV6_TCLASS`. */
const TYPE_OF_SERVICE = { IPv4: [0, 1], IPv6: [41, 67] } as const

const optionFor = (family: string) =>
  TYPE_OF_SERVICE[family as keyof typeof TYPE_OF_SERVICE] as readonly [number, number]

export function typeOfService(socket: number, family: string): number {
  return socketOption(socket, ...optionFor(family))
}

export function setTypeOfService(socket: number, family: string, value: number): void {
  setSocketOption(socket, ...optionFor(family), value)
}
