import type { Duplex } from 'node:stream'
import { type Descriptor, Timer } from '@node-libev/ev'
import { type CodedError, checkDuration } from '@node-libev/ev/errors'
import { configureSocket, setNoDelay } from '@node-libev/ev/fd'
import type { WaitOptions } from './options.js'
import { bridge, defineDuplex } from './streams.js'

/** A `Duplex`, with the methods of a `net.Socket` that `node:http` and `node:tls` call on a connection. */
export interface DescriptorDuplex extends Duplex {
  /** Emits `'timeout'` after `ms` milliseconds without a transfer, and leaves the stream open. 0 turns that off. */
  setTimeout(ms: number, listener?: () => void): this
  /** Does nothing but on a TCP socket. */
  setNoDelay(on?: boolean): this
  /** Does nothing but on a TCP socket. `idleMs` is in milliseconds, and 0 leaves it as it is. */
  setKeepAlive(on?: boolean, idleMs?: number): this
  /** Ends the stream, and destroys it once all is written. */
  destroySoon(): void
  /** Changes the option `ref`. */
  ref(): this
  unref(): this
}

function define(): new (fd: Descriptor, options: WaitOptions | undefined) => DescriptorDuplex {
  return class DescriptorStream extends defineDuplex() {
    #idle: Timer | undefined
    #partlyWritten = 0

    override _final(done: (error?: Error | null) => void): void {
      this[bridge].end(done)
    }

    override _destroy(error: Error | null, done: (error?: Error | null) => void): void {
      this.#idle?.stop()
      super._destroy(error, done)
    }

    setTimeout(ms: number, listener?: () => void): this {
      const seconds = checkDuration('ms', ms, 'milliseconds') / 1000
      if (this.destroyed) return this
      if (listener) this[seconds > 0 ? 'once' : 'off']('timeout', listener)
      this.#idle ??= new Timer(this[bridge].settings.loop).set(this, this.#onSilence).unref()
      const idle = this.#idle.stop()
      this[bridge].onActivity = seconds > 0 ? () => idle.loop.destroyed || idle.start(seconds) : undefined
      this[bridge].onActivity?.()
      return this
    }

    /** A long write that is getting on is no silence. */
    #onSilence(): void {
      const before = this.#partlyWritten
      this.#partlyWritten = this.writableLength > 0 ? this[bridge].partlyWritten : 0
      if (this.#partlyWritten === 0 || this.#partlyWritten === before) this.emit('timeout')
      else this[bridge].onActivity?.()
    }

    destroySoon(): void {
      if (this.writableFinished) this.destroy()
      else this.once('finish', () => this.destroy())
      if (this.writable) this.end()
    }

    setNoDelay(on = true): this {
      if (this.#isSocket) setNoDelay(this[bridge].fd, Boolean(on))
      return this
    }

    setKeepAlive(on = false, idleMs = 0): this {
      const idle = Math.floor(checkDuration('idleMs', idleMs, 'milliseconds') / 1000)
      try {
        if (this.#isSocket) configureSocket(this[bridge].fd, { keepAlive: Boolean(on) && (idle > 0 ? { idle } : {}) })
      } catch (error) {
        // A Unix socket has no probes.
        if ((error as CodedError).code !== 'ENOTSUP') throw error
      }
      return this
    }

    get #isSocket(): boolean {
      if (this.destroyed) return false
      const { watcher } = this[bridge]
      return watcher.active && watcher.descriptorKind === 'stream'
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
