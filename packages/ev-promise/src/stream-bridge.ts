// Turns operations of the engine into the methods that Node's streams ask for.
import type { Readable, Writable } from 'node:stream'
import type { Descriptor } from '@node-libev/ev'
import { type CodedError, codedError } from '@node-libev/ev/errors'
import {
  type AsyncContext,
  ChunkRead,
  callIn,
  currentContext,
  FdWatcher,
  HalfClose,
  type Operation,
  type Owner,
  submitSoon,
  type UnsubmittedWrites,
  writesOf,
} from '@node-libev/ev/internal'
import { checkNotAborted, limit } from './call.js'
import { type Settings, settingsOf, type WaitOptions } from './options.js'

type Done = (error?: Error | null) => void

/** Fake timers replace nextTick and queueMicrotask, but not this. */
const resolved = Promise.resolve()

const destroyed = () => codedError('ERR_STREAM_DESTROYED', 'the stream was destroyed during the write')

/** What is behind one stream: a watcher, from its first transfer until it is destroyed. */
export class StreamBridge implements Owner, UnsubmittedWrites {
  readonly fd: Descriptor
  /** Called after each transfer. */
  onActivity: (() => void) | undefined
  readonly #stream: Readable | Writable
  readonly #options: WaitOptions | undefined
  #settings: Settings | undefined
  #watcher: FdWatcher | undefined
  #reading: Operation | undefined
  /** That of the last write. */
  #context: AsyncContext
  // Writable hands over one batch of writes at a time.
  #done: Done | undefined
  #last: Operation | undefined
  #bytesWritten = 0

  constructor(stream: Readable | Writable, fd: Descriptor, options: WaitOptions | undefined) {
    this.#stream = stream
    this.fd = fd
    this.#options = options
  }

  get watcher(): FdWatcher {
    this.#watcher ??= new FdWatcher(this.fd, this.settings.loop, this.settings.ref)
    return this.#watcher
  }

  get settings(): Settings {
    this.#settings ??= settingsOf(this.#options)
    return this.#settings
  }

  get partlyWritten(): number {
    return this.#watcher?.partlyWritten ?? 0
  }

  setRef(ref: boolean): void {
    this.#settings = { ...this.settings, ref }
    this.#watcher?.setRef(ref)
  }

  read(): void {
    const read = new ChunkRead(this)
    let watcher: FdWatcher
    try {
      checkNotAborted(this.settings)
      watcher = this.watcher
    } catch (error) {
      return void this.#stream.destroy(error as Error)
    }
    read.data = currentContext()
    this.#reading = read
    watcher.submit(read)
    limit(read, this.settings)
  }

  /** Takes back a read that is waiting, so that a paused stream takes no bytes and does not hold the process. */
  stopReading(): void {
    const read = this.#reading
    if (!read?.queued) return
    this.#reading = undefined
    read.watcher.cancel(read, codedError('ECANCELED', 'the stream was paused'))
    // This is how a stream hears that a read gave nothing, and that it has to ask again.
    ;(this.#stream as Readable).push(Buffer.alloc(0))
  }

  /**
   * Comes ahead of Writable's own `write`. That hands over a write only when the one before is done, so a burst would
   * take a system call each. The stream therefore stays corked until the code that writes to it has run to its end.
   */
  beforeWrite(): void {
    const stream = this.#stream as Writable
    this.#context = currentContext()
    if (stream.writableCorked > 0 || stream.destroyed) return
    try {
      // The watcher is opened now, since by the time of the write the number could be another file's.
      this.watcher.holdWrites(this)
    } catch {
      // The write itself reports it.
      return
    }
    stream.cork()
    submitSoon(this)
  }

  submitWrites(): void {
    if (this.#watcher?.endHold(this)) (this.#stream as Writable).uncork()
  }

  write(chunks: readonly { chunk: Uint8Array }[], done: Done): void {
    let watcher: FdWatcher
    try {
      checkNotAborted(this.settings)
      watcher = this.watcher
    } catch (error) {
      return void done(Object.assign(error as Error, { bytesWritten: 0 }))
    }
    this.#begin(watcher, writesOf(this, watcher.descriptorKind, chunks), done)
  }

  /** Half-closes a connection. Anything else has no way to tell its peer, short of the close that is the caller's. */
  end(done: Done): void {
    let watcher: FdWatcher
    try {
      watcher = this.watcher
    } catch (error) {
      return void done(error as Error)
    }
    const kind = watcher.descriptorKind
    if (kind !== 'stream' && kind !== 'packet') return void done()
    // After a reset there is nothing left to end, and reading tells of it.
    this.#begin(watcher, [new HalfClose(this)], (error) =>
      done((error as CodedError)?.code === 'ENOTCONN' ? null : error),
    )
  }

  #begin(watcher: FdWatcher, operations: Operation[], done: Done): void {
    const last = operations.at(-1) as Operation
    this.#done = done
    this.#last = last
    this.#bytesWritten = 0
    watcher.submitTogether(operations)
    limit(last, this.settings)
  }

  settled(operation: Operation, error: CodedError | undefined): void {
    if (!error) this.onActivity?.()
    if (!(operation instanceof ChunkRead)) this.#afterWrite(operation, error)
    else if (operation === this.#reading)
      callIn(operation.data as AsyncContext, this, this.#afterRead, operation, error)
  }

  // From a microtask, as if from a promise. A consumer that awaits a chunk can then pause before the next read begins.
  #afterRead({ buffer }: ChunkRead, error: CodedError | undefined): void {
    this.#reading = undefined
    resolved.then(() => this.#deliver(buffer, error))
  }

  #deliver(buffer: Buffer | undefined, error: CodedError | undefined): void {
    const stream = this.#stream as Readable
    if (stream.destroyed) return
    if (error) return void stream.destroy(error)
    if (buffer?.length === 0) return void this.read()
    // With no reading ahead, nothing asks for more after a listener has thrown, or after half a character.
    let stalled = true
    try {
      stream.push(buffer ?? null)
      stalled = stream.readableEncoding !== null && stream.listenerCount('readable') > 0 && stream.readableLength === 0
    } finally {
      if (stalled && buffer) stream.read(0)
    }
  }

  #afterWrite(operation: Operation, error: CodedError | undefined): void {
    const done = this.#done
    this.#bytesWritten += operation.size
    if (!done || (!error && operation !== this.#last)) return
    this.#done = this.#last = undefined
    if (!error) return void callIn(this.#context, undefined, done, undefined, undefined)
    // None of the batch may go out after the one that failed. They add what they have written.
    operation.watcher.cancelAll(operation.direction, () => error)
    callIn(this.#context, undefined, done, Object.assign(error, { bytesWritten: this.#bytesWritten }), undefined)
  }

  /** Comes ahead of the stream's own `destroy`: as with a socket, what has been written gets its try. */
  beforeDestroy(): void {
    this.submitWrites()
    if (this.#last?.queued) this.#watcher?.flush()
  }

  close(): void {
    this.#watcher?.close(destroyed)
  }
}
