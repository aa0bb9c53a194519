// Turns operations of the engine into the methods that Node's streams ask for.
import type { Readable, Writable } from 'node:stream'
import type { Descriptor } from '@node-libev/ev'
import { type CodedError, codedError } from '@node-libev/ev/errors'
import { ChunkRead, HalfClose, type Operation, type Owner, Port, writesOf } from '@node-libev/ev/internal'
import { corkBriefly, uncorkAll } from './corking.js'
import { type Settings, settingsOf, type WaitOptions } from './options.js'
import { checkNotAborted, limit } from './transfer.js'

type Done = (error?: Error | null) => void

const destroyed = () => codedError('ERR_STREAM_DESTROYED', 'the stream was destroyed during the write')

/** What is behind one stream: a port, from its first transfer until it is destroyed. */
export class Conduit implements Owner {
  readonly fd: Descriptor
  /** Called after each transfer. */
  onActivity: (() => void) | undefined
  readonly #stream: Readable | Writable
  readonly #options: WaitOptions | undefined
  #settings: Settings | undefined
  #port: Port | undefined
  // Writable hands over one batch of writes at a time.
  #done: Done | undefined
  #last: Operation | undefined
  #bytesWritten = 0

  constructor(stream: Readable | Writable, fd: Descriptor, options: WaitOptions | undefined) {
    this.#stream = stream
    this.fd = fd
    this.#options = options
  }

  get port(): Port {
    this.#port ??= new Port(this.fd, this.settings.loop, this.settings.ref)
    return this.#port
  }

  get settings(): Settings {
    this.#settings ??= settingsOf(this.#options)
    return this.#settings
  }

  setRef(ref: boolean): void {
    this.#settings = { ...this.settings, ref }
    this.#port?.setRef(ref)
  }

  read(): void {
    const read = new ChunkRead(this)
    let port: Port
    try {
      checkNotAborted(this.settings)
      port = this.port
    } catch (error) {
      return void this.#stream.destroy(error as Error)
    }
    port.submit(read)
    limit(read, this.settings)
  }

  /** Comes ahead of Writable's own `write`. */
  beforeWrite(): void {
    const stream = this.#stream as Writable
    if (stream.writableCorked > 0 || stream.destroyed) return
    corkBriefly(stream)
    try {
      // By the time of the write, the number could be another file's.
      this.port
    } catch {
      // The write itself reports it.
    }
  }

  write(chunks: readonly { chunk: Uint8Array }[], done: Done): void {
    let port: Port
    try {
      checkNotAborted(this.settings)
      port = this.port
    } catch (error) {
      return void done(Object.assign(error as Error, { bytesWritten: 0 }))
    }
    this.#begin(port, writesOf(this, port.channel, chunks), done)
  }

  /** Half-closes a connection. Anything else has no way to tell its peer, short of the close that is the caller's. */
  end(done: Done): void {
    let port: Port
    try {
      port = this.port
    } catch (error) {
      return void done(error as Error)
    }
    const { kind } = port.channel
    if (kind !== 'stream' && kind !== 'packet') return void done()
    // After a reset there is nothing left to end, and reading tells of it.
    this.#begin(port, [new HalfClose(this)], (error) => done((error as CodedError)?.code === 'ENOTCONN' ? null : error))
  }

  #begin(port: Port, operations: Operation[], done: Done): void {
    const last = operations.at(-1) as Operation
    this.#done = done
    this.#last = last
    this.#bytesWritten = 0
    port.submitAll(operations)
    limit(last, this.settings)
  }

  settled(operation: Operation, error: CodedError | undefined): void {
    if (!error) this.onActivity?.()
    if (operation instanceof ChunkRead) this.#afterRead(operation, error)
    else this.#afterWrite(operation, error)
  }

  #afterRead({ buffer }: ChunkRead, error: CodedError | undefined): void {
    const stream = this.#stream as Readable
    if (stream.destroyed) return
    if (error) stream.destroy(error)
    else if (buffer?.length === 0) this.read()
    else stream.push(buffer ?? null)
  }

  #afterWrite(operation: Operation, error: CodedError | undefined): void {
    const done = this.#done
    this.#bytesWritten += operation.size
    if (!done || (!error && operation !== this.#last)) return
    this.#done = this.#last = undefined
    if (!error) return void done()
    // None of the batch may go out after the one that failed. They add what they have written.
    operation.port.cancelAll(operation.direction, () => error)
    done(Object.assign(error, { bytesWritten: this.#bytesWritten }))
  }

  /** Comes ahead of the stream's own `destroy`: as with a socket, what has been written gets its try. */
  beforeDestroy(): void {
    uncorkAll()
    if (this.#last?.queued && this.#port?.channel.writes?.held) this.#port.channel.hurry(this.#last)
  }

  close(): void {
    this.#port?.close(destroyed)
  }
}
