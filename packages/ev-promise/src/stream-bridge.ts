// Turns operations of the engine into the methods that Node's streams ask for.
import type { Duplex } from 'node:stream'
import { type Descriptor, Timer } from '@node-libev/ev'
import { abortError, type CodedError, checkBoolean, codedError } from '@node-libev/ev/errors'
import { close } from '@node-libev/ev/fd'
import {
  type Abortable,
  type AsyncContext,
  ChunkRead,
  currentContext,
  FdWatcher,
  HalfClose,
  identityOf,
  listen,
  type Operation,
  type Owner,
  submitSoon,
  type UnsubmittedWrites,
  unlisten,
  When,
  writesOf,
} from '@node-libev/ev/internal'
import { checkNotAborted, limit } from './call.js'
import { type Settings, settingsOf } from './options.js'
import { type Done, WriteBatch } from './stream-batch.js'
import type { StreamOptions } from './stream-options.js'
import { soon } from './stream-soon.js'

/** What is behind one stream: a watcher, from its first transfer until it is destroyed. */
export class StreamBridge implements Owner, UnsubmittedWrites, Abortable {
  /** A `Readable` or a `Writable` calls only the methods for its own direction. */
  protected readonly stream: Duplex
  /** Undefined while a socket waits to be given one. */
  #fd: Descriptor | undefined
  /** Or what is wrong with the options, which the first transfer reports. */
  #settings: Settings | { refusal: unknown }
  #watcher: FdWatcher | undefined
  /** The identity of the file, if the stream is to close it. */
  #owned: number | undefined
  /** From its start until the stream has been given its result. */
  #read: ChunkRead | undefined
  #batch: WriteBatch | undefined
  /** That of the last write. */
  protected context: AsyncContext
  #idle: { timer: Timer; seconds: number } | undefined

  constructor(stream: Duplex, fd: Descriptor | undefined, options: StreamOptions | undefined) {
    this.stream = stream
    this.#fd = fd
    const autoClose = checkBoolean('options.autoClose', options?.autoClose ?? false)
    try {
      this.#settings = settingsOf(options)
    } catch (refusal) {
      this.#settings = { refusal }
    }
    if (autoClose) this.own(fd as Descriptor)
    const signal = this.#signal
    if (signal?.aborted) soon(currentContext(), this, this.abort, signal, undefined)
    else if (signal) listen(signal, this)
  }

  /** Makes `fd` the stream's to close. If this throws, it is still the caller's. */
  own(fd: Descriptor): void {
    // An owner has to hear of a close from the start.
    this.#watcher = new FdWatcher(fd, this.settings.loop, this.settings.ref)
    this.#fd = fd
    this.#owned = identityOf(this.#watcher.descriptor)
  }

  get settings(): Settings {
    if ('refusal' in this.#settings) throw this.#settings.refusal
    return this.#settings
  }

  get #signal(): AbortSignal | undefined {
    return (this.#settings as Settings).signal
  }

  get watcher(): FdWatcher {
    this.#watcher ??= new FdWatcher(this.#fd as Descriptor, this.settings.loop, this.settings.ref)
    return this.#watcher
  }

  /** The descriptor, if it is a stream socket that is still open. */
  get socket(): number | undefined {
    if (this.stream.destroyed || this.#fd === undefined) return undefined
    const { watcher } = this
    return watcher.descriptorKind === 'stream' && watcher.current ? watcher.descriptor : undefined
  }

  setRef(ref: boolean): void {
    this.#settings = { ...this.settings, ref }
    this.#watcher?.setRef(ref)
  }

  /** Has the stream emit `'timeout'` after `seconds` in which no byte has moved. With 0, it no longer does. */
  setIdleTimeout(seconds: number): void {
    this.#idle?.timer.stop()
    this.#idle = undefined
    if (seconds === 0) return
    const timer = new Timer(this.settings.loop).set(() => this.stream.emit('timeout')).unref()
    this.#idle = { timer, seconds }
    this.onActivity()
  }

  onActivity(): void {
    const idle = this.#idle
    if (idle && !idle.timer.loop.destroyed) idle.timer.start(idle.seconds)
  }

  /** Holds an operation to the option `timeout`. The signal is not one operation's, but the whole stream's. */
  limit(operation: Operation): void {
    const { timeout, ref } = this.#settings as Settings
    if (timeout !== undefined) limit(operation, { timeout, ref })
  }

  /** Throws whatever stands in the way of a transfer. */
  #watcherForTransfer(): FdWatcher {
    checkNotAborted(this.settings)
    return this.watcher
  }

  // Reading

  read(when = When.Now): void {
    if (this.#read) return
    let watcher: FdWatcher
    try {
      watcher = this.#watcherForTransfer()
    } catch (error) {
      return void this.stream.destroy(error as Error)
    }
    const read = new ChunkRead(this)
    read.data = currentContext()
    this.#read = read
    watcher.submit(read, when)
    this.limit(read)
  }

  /** Takes back a read that is waiting, so that a paused stream takes no bytes and does not hold the process. */
  stopReading(): void {
    const read = this.#read
    if (!read?.queued) return
    this.#read = undefined
    read.watcher.cancel(read, codedError('ECANCELED', 'the stream was paused'))
    // This is how a stream hears that a read gave nothing, and that it has to ask again.
    this.stream.push(Buffer.alloc(0))
  }

  settled(read: Operation, error: CodedError | undefined): void {
    if (read !== this.#read) return
    if (!error) this.onActivity()
    // As if from a promise. A consumer that awaits a chunk can then pause before the next read begins.
    soon(read.data as AsyncContext, this, this.#deliver, this.#read.buffer, error)
  }

  #deliver(buffer: Buffer | undefined, error: CodedError | undefined): void {
    const { stream } = this
    this.#read = undefined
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
      if (this.#signal?.aborted) this.abort(this.#signal)
    }
  }

  // Writing

  /**
   * Comes ahead of Writable's own `write`. That hands over a write only when the one before is done, so a burst would
   * take a system call each. The stream therefore stays corked until the code that writes to it has run to its end.
   */
  holdWrites(): void {
    const { stream } = this
    this.context = currentContext()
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
    if (this.#watcher?.endHold(this)) this.stream.uncork()
  }

  write(chunks: readonly { chunk: Uint8Array }[], done: Done, when = When.Now): void {
    let watcher: FdWatcher
    try {
      watcher = this.#watcherForTransfer()
    } catch (error) {
      return void done(Object.assign(error as Error, { bytesWritten: 0 }))
    }
    const batch = this.#newBatch(done)
    const writes = writesOf(batch, watcher.descriptorKind, chunks)
    batch.submit(watcher, writes, when)
    this.limit(writes.at(-1) as Operation)
  }

  /** Half-closes a connection. Anything else has no way to tell its peer, short of a close. */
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
    const batch = this.#newBatch((error) => done((error as CodedError)?.code === 'ENOTCONN' ? null : error))
    const halfClose = new HalfClose(batch)
    batch.submit(watcher, [halfClose], When.Now)
    this.limit(halfClose)
  }

  #newBatch(done: Done): WriteBatch {
    this.#batch = new WriteBatch(this, this.context, done)
    return this.#batch
  }

  onBatchOver(): void {
    this.#batch = undefined
  }

  /** Comes ahead of the stream's own `destroy`: as with a socket, what has been written gets its try. */
  flushWrites(): void {
    this.submitWrites()
    // When a batch is done, the stream hands over the writes that were waiting behind it.
    for (let tried: WriteBatch | undefined; this.#batch && this.#batch !== tried; ) {
      tried = this.#batch
      tried.flush()
    }
  }

  // The end

  /** Whether bytes have been taken from the descriptor for a consumer that is still to come for them. */
  protected get owesBytes(): boolean {
    const { stream } = this
    if (this.#read) return !this.#read.queued
    const paused = stream.readableFlowing === false && stream.listenerCount('readable') === 0
    return stream.readableLength > 0 && !paused
  }

  /** Destroys the stream, busy or not. One that owes bytes hands them over first, and fails at its next read. */
  abort(signal: AbortSignal): void {
    const { stream } = this
    // For a direction that the stream does not have, these are undefined.
    const complete = stream.readableEnded !== false && stream.writableFinished !== false
    if (stream.destroyed || complete) return
    const error = abortError(signal)
    // A write fails first, so that the error says how much of it went out.
    this.#batch?.cancel(() => error)
    this.submitWrites()
    if (stream.errored?.name === error.name) stream.destroy(stream.errored)
    else if (!this.owesBytes) stream.destroy(error)
  }

  /** For a write that `destroy` cuts short. */
  protected cutWriteError(): CodedError {
    return codedError('ERR_STREAM_DESTROYED', 'the stream was destroyed during the write')
  }

  /** Lets go of all that the stream holds. Throws if the descriptor is the stream's, and closing it fails. */
  close(): void {
    const watcher = this.#watcher
    if (this.#signal) unlisten(this.#signal, this)
    this.setIdleTimeout(0)
    if (!watcher) return
    // After a close by someone else, the number may be another file's.
    const owns = this.#owned !== undefined && (watcher.active || watcher.loop.destroyed)
    const undelivered = this.#read?.buffer
    const { descriptor, descriptorKind } = watcher
    if (undelivered && descriptorKind !== 'datagram' && descriptorKind !== 'packet') watcher.unread(undelivered)
    this.#read = undefined
    const reason = () => this.cutWriteError()
    watcher.close(reason)
    if (owns && identityOf(descriptor) === this.#owned) close(descriptor)
    this.#batch?.cancel(reason)
  }
}
