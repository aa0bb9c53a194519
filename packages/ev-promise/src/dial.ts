import type { LookupFunction } from 'node:net'
import type { Timer } from '@node-libev/ev'
import { type CodedError, checkFunction, checkInteger, checkKeys, checkObject } from '@node-libev/ev/errors'
import { type ConnectOptions, close, type SocketType } from '@node-libev/ev/fd'
import { Connect, Dialer, FdWatcher, type Operation, type Owner, placeOf } from '@node-libev/ev/internal'
import { addressesOf, alternating, isName } from './lookup.js'
import { WAIT_OPTIONS } from './options.js'
import { Wait, type WaitOptions } from './wait.js'

/** What `dial` takes last. */
export interface DialOptions extends WaitOptions {
  /** By default the `type` of the address, or else `'stream'`. */
  type?: SocketType | undefined
  /** Finds the addresses of a name, like the option of `net.connect`. By default `dns.lookup`. */
  lookup?: LookupFunction | undefined
}

const OPTIONS = [...WAIT_OPTIONS, 'type', 'lookup']

/** Seconds for which an address is tried alone, before the next is tried beside it. RFC 8305 recommends this value. */
const HEAD_START = 0.25

/** These say that this machine cannot use an address, which tells less than what came of one that it can use. */
const UNUSABLE = ['EADDRNOTAVAIL', 'EAFNOSUPPORT', 'ENETUNREACH']

/** Tries addresses until one connects. When the wait ends, every socket but that one is closed. */
class Attempts implements Owner {
  readonly #wait: Wait<number>
  readonly #untried: ConnectOptions[]
  readonly #connecting = new Set<FdWatcher>()
  readonly #errors: CodedError[] = []
  readonly #headStart: Timer

  constructor(wait: Wait<number>, addresses: ConnectOptions[]) {
    this.#wait = wait
    this.#untried = addresses
    this.#headStart = wait.fallback(() => this.tryNext())
    wait.onEnd = () => {
      this.#headStart.stop()
      for (const watcher of this.#connecting) this.#giveUp(watcher)
    }
  }

  tryNext(): void {
    const wait = this.#wait
    const address = this.#untried.shift()
    if (!address) return
    let dialer: Dialer | undefined
    let watcher: FdWatcher
    try {
      if (this.#untried.length > 0) this.#headStart.start(HEAD_START)
      dialer = new Dialer(address, true)
      watcher = new FdWatcher(dialer.fd, wait.loop, wait.ref)
    } catch (error) {
      if (dialer) close(dialer.fd)
      return void this.#failed(error as CodedError)
    }
    wait.subject ??= dialer.label
    this.#connecting.add(watcher)
    watcher.submit(new Connect(this, dialer))
  }

  settled({ watcher }: Operation, error: CodedError | undefined): void {
    if (!this.#connecting.has(watcher)) return
    if (error) {
      this.#giveUp(watcher)
      return void this.#failed(error)
    }
    this.#connecting.delete(watcher)
    watcher.close()
    this.#wait.resolve(watcher.descriptor)
  }

  #giveUp(watcher: FdWatcher): void {
    this.#connecting.delete(watcher)
    watcher.close()
    if (watcher.sameFile) close(watcher.descriptor)
  }

  #failed(error: CodedError): void {
    // A bad argument or a destroyed loop is no better at the next address.
    if (!('syscall' in error)) return void this.#wait.reject(error)
    this.#errors.push(error)
    if (this.#untried.length > 0) this.tryNext()
    else if (this.#connecting.size === 0) this.#wait.reject(this.#summary())
  }

  #summary(): Error {
    const errors = this.#errors
    const main = errors.find(({ code }) => !UNUSABLE.includes(code)) ?? (errors[0] as CodedError)
    if (errors.length === 1) return main
    const message = `no address of ${this.#wait.subject} could be reached: ${errors.map((each) => each.message).join('; ')}`
    return Object.assign(new AggregateError(errors, message), { ...main })
  }
}

/**
 * Connects, and resolves with the descriptor, which is yours to close. The `host` may be a name. Its addresses are tried
 * in turn, the next as soon as one fails or has taken 250 ms, and the first to connect wins. If several fail, the error
 * is an `AggregateError` with a `code` such as `ECONNREFUSED`. The `timeout` is for all of this, the lookup included.
 * A call that fails leaves no descriptor open.
 *
 * @example
 * const redis = await dial({ host: 'localhost', port: 6379 }, { timeout: 5000 })
 * await write(redis, 'PING\r\n')
 * console.log(await readLine(redis))
 * close(redis)
 */
export function dial(address: ConnectOptions, options: DialOptions = {}): Promise<number> {
  return new Wait<number>(options, (wait) => {
    checkObject('address', address)
    const { type = address.type, lookup } = checkKeys('options', options, OPTIONS)
    if (lookup !== undefined) checkFunction('options.lookup', lookup)
    const [key, place] = placeOf(address)
    const { port } = address as { port: number }
    if (key === 'path' || key === 'socketPath' || !isName(place)) {
      return void new Attempts(wait, [{ [key]: place, port, type }]).tryNext()
    }
    wait.subject = `${place} port ${checkInteger('port', port, 0, 65535)}`
    addressesOf(place, lookup)
      .then((hosts) => {
        if (wait.ended) return
        // Connecting a datagram socket shows nothing of the peer, so it takes the family that servers use most.
        const ordered = alternating(hosts, type === 'datagram' ? 4 : undefined)
        const addresses = ordered.map((host) => ({ host, port, type }))
        new Attempts(wait, addresses).tryNext()
      })
      .catch((error) => wait.reject(error))
  }).named('dial').promise
}
