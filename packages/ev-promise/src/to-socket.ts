import type { Socket } from 'node:net'
import { setImmediate } from 'node:timers'
import { types } from 'node:util'
import type { Descriptor } from '@node-libev/ev'
import { type CodedError, checkInteger, checkKeys, codedError } from '@node-libev/ev/errors'
import { close, configureSocket } from '@node-libev/ev/fd'
import { Connect, currentContext, isConnecting, When } from '@node-libev/ev/internal'
import { settingsOf, WAIT_OPTIONS } from './options.js'
import type { Done } from './stream-batch.js'
import { connection } from './stream-connection.js'
import type { SocketOptions } from './stream-options.js'
import { SocketBridge } from './stream-socket-bridge.js'
import { soon } from './stream-soon.js'
import { type Probes, setProbes, setTypeOfService, typeOfService } from './stream-tcp-options.js'
import { bridge, bridged } from './streams.js'

function closeQuietly(fd: Descriptor): void {
  try {
    close(fd)
  } catch {
    // It is no open descriptor, which the socket has reported if anyone still listens.
  }
}

function define() {
  return class DescriptorSocket extends connection(bridged('Duplex', { emitClose: false }, SocketBridge)) {
    connecting = false
    bytesRead = 0
    /** Those that have left the stream's own buffer. */
    #bytesSubmitted = 0

    /** Like a net.Socket it emits nothing before the next turn, which leaves its maker time to listen. */
    constructor(fd: Descriptor | Promise<Descriptor>, options: SocketOptions) {
      const promised = types.isPromise(fd)
      const { allowHalfOpen = false } = options
      super(promised ? undefined : fd, { ...settingsOf(options), allowHalfOpen, autoClose: !promised })
      this.connecting = promised || isConnecting(this[bridge].watcher.descriptor)
      if (promised) this.#awaitDescriptor(fd)
      else if (this.connecting) this.#awaitConnection()
      else this.#beginReading()
    }

    async #awaitDescriptor(promise: Promise<Descriptor>): Promise<void> {
      let unowned: Descriptor | undefined
      try {
        const fd = await promise
        unowned = fd
        if (this.destroyed) return
        this[bridge].own(fd)
        unowned = undefined
        if (isConnecting(this[bridge].watcher.descriptor)) this.#awaitConnection()
        else setImmediate(() => this.#onConnected(undefined))
      } catch (error) {
        setImmediate(() => this.destroy(error as Error))
      } finally {
        if (unowned !== undefined) closeQuietly(unowned)
      }
    }

    #awaitConnection(): void {
      const context = currentContext()
      const settled = (_: unknown, error?: CodedError) => soon(context, this, this.#onConnected, error, undefined)
      const connect = new Connect({ settled }, undefined)
      this[bridge].watcher.submit(connect, When.NextTurn)
      this[bridge].limit(connect)
    }

    #onConnected(error: CodedError | undefined): void {
      if (this.destroyed) return
      if (error) return void this.destroy(error)
      this.connecting = false
      this[bridge].onActivity()
      this.emit('connect')
      this.emit('ready')
      if (!this.isPaused()) this.#beginReading()
    }

    #beginReading(): void {
      if (!this.destroyed) this[bridge].read(When.NextTurn)
    }

    /** Puts `step` off until the connection is made. If it never is, `done` hears of that. */
    #afterConnect(step: () => void, done?: Done): this {
      const fail = () =>
        done?.(codedError('ERR_SOCKET_CLOSED_BEFORE_CONNECTION', 'the socket closed before it connected'))
      if (done) this.once('close', fail)
      return this.once('connect', () => {
        this.off('close', fail)
        step()
      })
    }

    override _read(): void {
      if (this.connecting) this.#afterConnect(() => this.#beginReading())
      else this[bridge].read()
    }

    override push(chunk: Buffer | null): boolean {
      this.bytesRead += chunk?.length ?? 0
      const wantsMore = super.push(chunk)
      // This makes it emit 'end', and so close, even if nobody reads.
      if (chunk === null) this.read(0)
      return wantsMore
    }

    override _write(chunk: Uint8Array, _encoding: string, done: Done): void {
      this._writev([{ chunk }], done)
    }

    override _writev(chunks: { chunk: Uint8Array }[], done: Done): void {
      for (const { chunk } of chunks) this.#bytesSubmitted += chunk.length
      if (this.connecting) this.#afterConnect(() => this[bridge].write(chunks, done), done)
      else this[bridge].write(chunks, done)
    }

    override _final(done: Done): void {
      if (this.connecting) this.#afterConnect(() => super._final(done))
      else super._final(done)
    }

    override _destroy(error: Error | null, done: Done): void {
      this.connecting = false
      super._destroy(error, (outcome) => {
        done(outcome)
        // Late enough for code that has just awaited 'error' or 'end' to hear it.
        setImmediate(() => this.emit('close', Boolean(outcome)))
      })
    }

    get bytesWritten(): number {
      const { writableBuffer } = this as unknown as { writableBuffer: { chunk: Uint8Array }[] }
      return writableBuffer.reduce((sum, { chunk }) => sum + chunk.length, this.#bytesSubmitted)
    }

    get bufferSize(): number | undefined {
      return this.destroyed ? undefined : this.writableLength
    }

    get pending(): boolean {
      return this.connecting || this.destroyed
    }

    get readyState(): Socket['readyState'] {
      if (this.connecting) return 'opening'
      if (this.readable) return this.writable ? 'open' : 'readOnly'
      return this.writable ? 'writeOnly' : 'closed'
    }

    override setNoDelay(on?: boolean): this {
      return this.connecting ? this.#afterConnect(() => this.setNoDelay(on)) : super.setNoDelay(on)
    }

    override setKeepAlive(enable?: boolean | Probes, initialDelay?: number, interval?: number, count?: number): this {
      const probes = typeof enable === 'object' ? { ...enable } : { enable, initialDelay, interval, count }
      if (this.connecting) return this.#afterConnect(() => this.setKeepAlive(probes))
      const { socket } = this[bridge]
      if (socket !== undefined) setProbes(socket, probes)
      return this
    }

    setTypeOfService(value: number): this {
      checkInteger('tos', value, 0, 255)
      if (this.connecting) return this.#afterConnect(() => this.setTypeOfService(value))
      const family = this.localFamily
      if (family) setTypeOfService(this[bridge].watcher.descriptor, family, value)
      return this
    }

    getTypeOfService(): number {
      const family = this.localFamily
      return family ? typeOfService(this[bridge].watcher.descriptor, family) : 0
    }

    resetAndDestroy(): this {
      if (this.destroyed) return this
      if (this.connecting) return this.#afterConnect(() => this.#reset())
      if (this.localPort === undefined) throw codedError('ERR_INVALID_HANDLE_TYPE', 'only a TCP socket can be reset')
      return this.#reset()
    }

    #reset(): this {
      const { socket } = this[bridge]
      if (socket !== undefined) configureSocket(socket, { linger: 0 })
      return this.destroy()
    }

    connect(): never {
      throw codedError(
        'ERR_EV_UNSUPPORTED',
        'this socket serves one descriptor; make another with toSocket(connect(…))',
      )
    }
  }
}

let Stream: ReturnType<typeof define> | undefined

/**
 * A stream for clients and servers that were written for a `net.Socket`. Like one, it reads ahead, ends after its peer
 * unless `allowHalfOpen`, has the addresses, and closes `fd` when it is destroyed. It has the type of a
 * `net.Socket`, but is no `instanceof` it.
 *
 * If `fd` comes from `connect`, or is a promise such as that of `dial`, the socket is `connecting` at first, and then
 * emits `'connect'` or `'error'`. So `toSocket(dial(address))` stands where `net.connect(address)` did.
 *
 * It throws for a bad argument, and `fd` is then still yours to close.
 *
 * @example
 * for await (const fd of connections(listener)) httpServer.emit('connection', toSocket(fd))
 * @example
 * const secure = tls.connect({ socket: toSocket(dial({ host, port: 443 })), servername: host })
 */
export function toSocket(fd: Descriptor | Promise<Descriptor>, options: SocketOptions = {}): Socket {
  checkKeys('options', options, ['allowHalfOpen', ...WAIT_OPTIONS])
  Stream ??= define()
  return new Stream(fd, options) as unknown as Socket
}
