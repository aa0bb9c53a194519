import { type Descriptor, ERROR, Io, NONE, WRITE } from '@node-libev/ev'
import { checkInteger, checkObject, codedError, failureOf, invalidType } from '@node-libev/ev/errors'
import { writeNow } from '@node-libev/ev/fd'
import { Observable, type Observer, type OperatorFunction, type Subscriber, takeWhile } from 'rxjs'
import { configure, type SourceOptions } from './observe.js'

/** The options of `writeTo`. */
export interface WriteOptions extends SourceOptions {
  /** The most bytes that may wait for the descriptor. By default 16 MiB. */
  maxQueued?: number | undefined
}

interface Chunk {
  /** What has not gone out yet. */
  rest: Uint8Array
  length: number
  next?: Chunk
}

class Writer implements Observer<Uint8Array | string> {
  readonly io: Io
  readonly #output: Subscriber<number>
  readonly #maxQueued: number
  readonly #ref: boolean
  #first: Chunk | undefined
  #last: Chunk | undefined
  #queued = 0
  #bytesWritten = 0
  /** How the source ended, to be passed on once the queue is empty. */
  #finish: (() => void) | undefined

  constructor(fd: Descriptor, options: WriteOptions, output: Subscriber<number>) {
    const { loop, maxQueued = 16 * 2 ** 20 } = checkObject('options', options)
    this.#maxQueued = checkInteger('options.maxQueued', maxQueued, 0, Number.MAX_SAFE_INTEGER)
    this.#output = output
    this.io = configure(new Io(loop), options).set(this, this.#onEvent)
    this.#ref = this.io.hasRef()
    this.io.errorOnDestroy = true
    // Active even with nothing to write, so that a close is noticed before the number is another file's.
    this.io.unref().start(fd, NONE)
  }

  next(data: Uint8Array | string): void {
    this.#guard(() => {
      const bytes = typeof data === 'string' ? Buffer.from(data) : data
      if (!(bytes instanceof Uint8Array)) throw invalidType('each value', 'a Buffer, a Uint8Array or a string', data)
      const rest = this.#first ? bytes : this.#write(bytes)
      if (!this.#first && rest.length === 0) return this.#output.next(bytes.length)

      this.#queued += rest.length
      if (this.#queued > this.#maxQueued) {
        const excess = `more than ${this.#maxQueued} bytes (maxQueued) are waiting`
        throw codedError('ERR_EV_LIMIT', `the source is faster than fd ${this.io.fd}: ${excess}`)
      }
      // A copy, because the source may reuse its buffer.
      const chunk = { rest: Buffer.from(rest), length: bytes.length }
      if (this.#first) (this.#last as Chunk).next = chunk
      this.#first ??= chunk
      this.#last = chunk
      this.#update()
    })
  }

  error(error: unknown): void {
    this.#finish = () => this.#output.error(error)
    this.#guard(() => this.#update())
  }

  complete(): void {
    this.#finish = () => this.#output.complete()
    this.#guard(() => this.#update())
  }

  #write(bytes: Uint8Array): Uint8Array {
    const size = bytes.length === 0 ? 0 : Math.max(0, writeNow(this.io.fd, bytes))
    this.#bytesWritten += size
    return bytes.subarray(size)
  }

  #onEvent(io: Io, revents: number): void {
    this.#guard(() => {
      if (revents & ERROR) throw failureOf(io)
      // A subscriber may unsubscribe, or close the descriptor, on any value.
      for (let chunk = this.#first; chunk && io.active; chunk = this.#first) {
        const rest = this.#write(chunk.rest)
        this.#queued -= chunk.rest.length - rest.length
        chunk.rest = rest
        if (rest.length > 0) break
        this.#first = chunk.next
        this.#output.next(chunk.length)
      }
      this.#update()
    })
  }

  #update(): void {
    const events = this.#first ? WRITE : NONE
    if (this.io.active && this.io.events !== events) this.io.events = events
    if (this.#first && this.#ref) this.io.ref()
    else this.io.unref()
    if (!this.#first) this.#finish?.()
  }

  #guard(action: () => void): void {
    try {
      if (!this.io.active && (this.#first || !this.#finish)) throw failureOf(this.io)
      action()
    } catch (error) {
      this.#output.error(Object.assign(error as Error, { bytesWritten: this.#bytesWritten }))
    }
  }
}

/**
 * Writes each value to `fd`, in order, and emits its length in bytes once it is out. The end of the source is passed
 * on when all is written. An Observable cannot be slowed, so past `maxQueued` this fails with `ERR_EV_LIMIT`.
 * Its errors have `bytesWritten`. The descriptor stays yours.
 *
 * @example
 * fromFd(0).pipe(writeTo(1)).subscribe()
 */
export function writeTo(fd: Descriptor, options: WriteOptions = {}): OperatorFunction<Uint8Array | string, number> {
  return (source) =>
    new Observable((output) => {
      const writer = new Writer(fd, options, output)
      output.add(() => writer.io.stop())
      // takeWhile lets a synchronous source see at once that we have failed.
      return source.pipe(takeWhile(() => !output.closed)).subscribe(writer)
    })
}
