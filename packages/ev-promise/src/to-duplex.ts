import type { Duplex } from 'node:stream'
import { type Descriptor, Timer } from '@node-libev/ev'
import { checkDuration } from '@node-libev/ev/errors'
import { configureSocket, setNoDelay } from '@node-libev/ev/fd'
import type { WaitOptions } from './options.js'
import { conduit, defineDuplex } from './streams.js'

/** A `Duplex`, with the methods of a `net.Socket` that `node:http` and `node:tls` call on a connection. */
export interface DescriptorDuplex extends Duplex {
  /** Emits `'timeout'` after `ms` milliseconds without a transfer, and leaves the stream open. 0 turns that off. */
  setTimeout(ms: number, listener?: () => void): this
  /** Does nothing but on a TCP socket. */
  setNoDelay(on?: boolean): this
  /** Does nothing but on a stream socket. `idleMs` is in milliseconds, and 0 leaves it as it is. */
  setKeepAlive(on?: boolean, idleMs?: number): this
  /** Changes the option `ref`. */
  ref(): this
  unref(): this
}

function define(): new (fd: Descriptor, options: WaitOptions | undefined) => DescriptorDuplex {
  return class DescriptorStream extends defineDuplex() {
    #idle: Timer | undefined

    override _final(done: (error?: Error | null) => void): void {
      this[conduit].end(done)
    }

    override _destroy(error: Error | null, done: (error?: Error | null) => void): void {
      this.#idle?.stop()
      super._destroy(error, done)
    }

    setTimeout(ms: number, listener?: () => void): this {
      const seconds = checkDuration('ms', ms, 'milliseconds') / 1000
      if (this.destroyed) return this
      if (listener) this[seconds > 0 ? 'once' : 'off']('timeout', listener)
      this.#idle ??= new Timer(this[conduit].settings.loop).set(() => this.emit('timeout')).unref()
      const idle = this.#idle.stop()
      this[conduit].onActivity = seconds > 0 ? () => idle.loop.destroyed || idle.start(seconds) : undefined
      this[conduit].onActivity?.()
      return this
    }

    setNoDelay(on = true): this {
      if (this.#isSocket) setNoDelay(this[conduit].fd, Boolean(on))
      return this
    }

    setKeepAlive(on = false, idleMs = 0): this {
      const idle = Math.floor(checkDuration('idleMs', idleMs, 'milliseconds') / 1000)
      if (this.#isSocket) configureSocket(this[conduit].fd, { keepAlive: Boolean(on) && (idle > 0 ? { idle } : {}) })
      return this
    }

    get #isSocket(): boolean {
      if (this.destroyed) return false
      const { port } = this[conduit]
      return port.active && port.channel.kind === 'stream'
    }

    ref(): this {
      this[conduit].setRef(true)
      return this
    }

    unref(): this {
      this[conduit].setRef(false)
      return this
    }
  }
}

let Stream: ReturnType<typeof define> | undefined

/**
 * One stream that reads and writes `fd`. Ending it half-closes a socket. It leaves the descriptor open.
 *
 * @example
 * server.emit('connection', toDuplex(fd).on('close', () => close(fd)))
 */
export function toDuplex(fd: Descriptor, options?: WaitOptions): DescriptorDuplex {
  Stream ??= define()
  return new Stream(fd, options)
}
