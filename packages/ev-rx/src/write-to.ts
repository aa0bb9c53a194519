import { types } from 'node:util'
import type { Descriptor } from '@node-libev/ev'
import { type CodedError, checkInteger, checkObject, codedError, invalidType } from '@node-libev/ev/errors'
import { callIn, type Operation, type Owner, PackedWrites, When, Write } from '@node-libev/ev/internal'
import { Observable, type OperatorFunction, Subscriber } from 'rxjs'
import type { SourceOptions } from './observe.js'
import { SubscribedWatcher } from './subscribed-watcher.js'

/** The options of `writeTo`. */
export interface WriteOptions extends SourceOptions {
  /** The most bytes that may wait for the descriptor; an empty value counts as one. By default 16 MiB. */
  maxQueued?: number | undefined
}

const WAITED = Symbol('waited')

type Finish = (output: Subscriber<number>) => void

class Writer extends SubscribedWatcher implements Owner {
  readonly #output: Subscriber<number>
  readonly #maxQueued: number
  /** Its operations that are not complete. */
  #operations = 0
  /** Where small values go while others wait. */
  #packed: PackedWrites | undefined
  /** Empty values that are waiting. */
  #empties = 0
  /** The lengths of all the values so far, and of those that are out. */
  #given = 0
  #written = 0
  /** How the source ended, to be passed on once the queue is empty. */
  #finish: Finish | undefined

  constructor(fd: Descriptor, options: WriteOptions, output: Subscriber<number>) {
    const { maxQueued = 16 * 2 ** 20 } = checkObject('options', options)
    checkInteger('options.maxQueued', maxQueued, 0, Number.MAX_SAFE_INTEGER)
    super(fd, options, output)
    this.#maxQueued = maxQueued
    this.#output = output
  }

  write(data: Uint8Array | string): void {
    const bytes = typeof data === 'string' ? Buffer.from(data) : data
    if (!types.isUint8Array(bytes)) {
      return void this.report(invalidType('each value', 'a Buffer, a Uint8Array or a string', data))
    }
    this.#given += bytes.length
    if (bytes.length === 0) this.#empties++
    if (!this.#packed?.append(bytes) && !this.submitValue(bytes)) return
    const atMost = this.#given - this.#written + this.#empties
    if (atMost <= this.#maxQueued || atMost - this.partlyWritten <= this.#maxQueued) return
    const excess = `more than ${this.#maxQueued} bytes (maxQueued) are waiting`
    this.report(codedError('ERR_EV_LIMIT', `the source is faster than fd ${this.fd}: ${excess}`))
  }

  /** Returns whether the value has to wait. */
  private submitValue(bytes: Uint8Array): boolean {
    this.#packed = this.#operations++ > 0 ? PackedWrites.of(this, bytes) : undefined
    const write = this.#packed ?? new Write(this, bytes)
    // The source cannot be asked to yield, so holding its values back would only fill the queue.
    this.submit(write, When.Forced)
    if (!write.queued) return false
    // The source may reuse its buffer.
    if (write instanceof Write) write.keepCopy()
    write.data = WAITED
    return true
  }

  end(finish: Finish): void {
    this.#finish = finish
    if (this.#operations === 0) finish(this.#output)
  }

  settled(write: Operation, error: CodedError | undefined): void {
    // A value that goes out at once is emitted in the context in which it came.
    if (write.data === WAITED) callIn(this.context, this, this.notify, write, error)
    else this.notify(write, error)
  }

  progressed(write: Operation): void {
    if (write instanceof PackedWrites) callIn(this.context, this, this.emitPacked, write, undefined)
  }

  private notify(write: Operation, error: CodedError | undefined): void {
    this.#written += write.size
    if (write instanceof PackedWrites) this.emitPacked(write)
    else if (!error) this.emit(write.length)
    if (error) return void this.report(error)
    if (--this.#operations === 0) this.#finish?.(this.#output)
  }

  private emitPacked(writes: PackedWrites): void {
    for (let length = writes.takeWritten(); length !== undefined; length = writes.takeWritten()) this.emit(length)
  }

  private emit(length: number): void {
    if (length === 0) this.#empties--
    this.#output.next(length)
  }

  protected override failed(reason: () => CodedError): void {
    super.failed(reason)
    this.report(reason())
  }

  private report(error: CodedError): void {
    if (this.#output.closed) return
    this.#output.error(Object.assign(error, { bytesWritten: this.#written + this.partlyWritten }))
  }
}

/** As part of the output's subscription, it lets a synchronous source see at once that writing has failed. */
class Input extends Subscriber<Uint8Array | string> {
  readonly #writer: Writer

  constructor(writer: Writer, output: Subscriber<number>) {
    super(output)
    this.#writer = writer
  }

  protected override _next(data: Uint8Array | string): void {
    this.#writer.write(data)
  }

  protected override _error(error: unknown): void {
    this.passOn((output) => output.error(error))
  }

  protected override _complete(): void {
    this.passOn((output) => output.complete())
  }

  private passOn(finish: Finish): void {
    this.#writer.end(finish)
    this.unsubscribe()
  }
}

/**
 * Writes each value to `fd`, in order, to a datagram socket as one datagram each, and emits its length in bytes once it
 * is out. The end of the source is passed on when all is written. An Observable cannot be slowed, so past `maxQueued`
 * this fails with `ERR_EV_LIMIT`. Its errors have `bytesWritten`. The descriptor stays yours.
 *
 * @example
 * // Reads the next chunk only when the last is out, so it copes with any amount of input.
 * consumeFd(0, (chunk) => of(chunk).pipe(writeTo(1))).subscribe()
 */
export function writeTo(fd: Descriptor, options: WriteOptions = {}): OperatorFunction<Uint8Array | string, number> {
  return (source) =>
    new Observable((output) => {
      source.subscribe(new Input(new Writer(fd, options, output), output))
    })
}
