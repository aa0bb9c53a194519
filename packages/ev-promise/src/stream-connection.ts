// What toDuplex and toSocket have in common: the members of a net.Socket that servers and clients use.
import type { AddressInfo } from 'node:net'
import type { Duplex } from 'node:stream'
import type { Descriptor } from '@node-libev/ev'
import { checkBoolean, checkDuration, codedError } from '@node-libev/ev/errors'
import { localAddress, remoteAddress, setNoDelay } from '@node-libev/ev/fd'
import type { Done } from './stream-batch.js'
import type { DuplexOptions } from './stream-options.js'
import { setProbes } from './stream-tcp-options.js'
import { joinWrapper } from './stream-wrapper.js'
import { bridge, type StreamClass } from './streams.js'
import type { DescriptorDuplex } from './to-duplex.js'

export type ConnectionClass = new (
  fd: Descriptor | undefined,
  options: DuplexOptions | undefined,
) => InstanceType<StreamClass<DescriptorDuplex>>

/** Undefined unless it is a TCP socket that has that address. */
function addressOf(socket: number | undefined, side: typeof localAddress): AddressInfo | undefined {
  if (socket === undefined) return undefined
  try {
    const { host, port } = side(socket)
    return { address: host, family: host.includes(':') ? 'IPv6' : 'IPv4', port }
  } catch {
    return undefined
  }
}

/** Replaces `write` on a stream that ends after its peer. Node's own "write after end" would blame the caller. */
function writeAfterPeerEnded(this: Duplex, ...args: Parameters<Duplex['write']>): boolean {
  if (!this.writableEnded) return (Object.getPrototypeOf(this) as Duplex).write.apply(this, args)
  const error = codedError('EPIPE', 'This socket has been ended by the other party')
  const done = args.slice(1).find((arg) => typeof arg === 'function')
  if (done) process.nextTick(done, error)
  this.destroy(error)
  return false
}

function onPeerEnded(this: Duplex): void {
  if (!this.allowHalfOpen) this.write = writeAfterPeerEnded as Duplex['write']
}

/** Adds the members of a {@link DescriptorDuplex} to a stream that reads and writes. */
export function connection(Base: StreamClass): ConnectionClass {
  return class DescriptorStream extends Base {
    /** What `setTimeout` was last given. An HTTP agent looks at it. */
    declare timeout: number | undefined
    /** Once known it stays, as in a `net.Socket`, so that a `'close'` listener can log it. */
    #peer: AddressInfo | undefined

    constructor(fd: Descriptor | undefined, options: DuplexOptions | undefined) {
      const allowHalfOpen = checkBoolean('options.allowHalfOpen', options?.allowHalfOpen ?? true)
      super(fd, options)
      this.allowHalfOpen = allowHalfOpen
      if (!allowHalfOpen) this.on('end', onPeerEnded)
    }

    override _final(done: Done): void {
      this[bridge].end(done)
    }

    override resume(): this {
      if (this.readableFlowing === false) joinWrapper(this)
      return super.resume()
    }

    get #remote(): AddressInfo | undefined {
      this.#peer ??= addressOf(this[bridge].socket, remoteAddress)
      return this.#peer
    }

    get remoteAddress(): string | undefined {
      return this.#remote?.address
    }

    get remotePort(): number | undefined {
      return this.#remote?.port
    }

    get remoteFamily(): string | undefined {
      return this.#remote?.family
    }

    address(): Partial<AddressInfo> {
      return addressOf(this[bridge].socket, localAddress) ?? {}
    }

    get localAddress(): string | undefined {
      return this.address().address
    }

    get localPort(): number | undefined {
      return this.address().port
    }

    get localFamily(): string | undefined {
      return this.address().family
    }

    setTimeout(ms: number, listener?: () => void): this {
      checkDuration('ms', ms, 'milliseconds')
      if (this.destroyed) return this
      if (listener) this[ms > 0 ? 'once' : 'off']('timeout', listener)
      this[bridge].setIdleTimeout(ms / 1000)
      this.timeout = ms
      return this
    }

    destroySoon(): void {
      if (this.writable) this.end()
      if (this.writableFinished) this.destroy()
      else this.once('finish', () => this.destroy())
    }

    setNoDelay(on = true): this {
      const { socket } = this[bridge]
      if (socket !== undefined) setNoDelay(socket, Boolean(on))
      return this
    }

    setKeepAlive(on = false, idleMs = 0): this {
      checkDuration('idleMs', idleMs, 'milliseconds')
      const { socket } = this[bridge]
      if (socket !== undefined) setProbes(socket, { enable: on, initialDelay: idleMs })
      return this
    }

    ref(): this {
      this[bridge].setRef(true)
      return this
    }

    unref(): this {
      this[bridge].setRef(false)
      return this
    }
  }
}
