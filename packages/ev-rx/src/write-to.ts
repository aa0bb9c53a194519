import { types } from 'node:util'
import type { Descriptor } from '@node-libev/ev'
import { type CodedError, checkInteger, checkObject, codedError, invalidType } from '@node-libev/ev/errors'
import { type Operation, type Owner, type Port, Write } from '@node-libev/ev/internal'
import { Observable, type Observer, type OperatorFunction, type Subscriber, takeWhile } from 'rxjs'
import type { SourceOptions } from './observe.js'
import { openPort } from './read-all.js'

/** The options of `writeTo`. */
export interface WriteOptions extends SourceOptions {
  /** The most bytes that may wait for the descriptor. By default 16 MiB. */
  maxQueued?: number | undefined
}

class Writer implements Observer<Uint8Array | string>, Owner {
  readonly #port: Port
  readonly #output: Subscriber<number>
  readonly #maxQueued: number
  #writes = 0
  /** The lengths of all the values so far, and of those that are out. */
  #given = 0
  #written = 0
  /** How the source ended, to be passed on once the queue is empty. */
  #finish: (() => void) | undefined

  constructor(fd: Descriptor, options: WriteOptions, output: Subscriber<number>) {
    const { maxQueued = 16 * 2 ** 20 } = checkObject('options', options)
    this.#maxQueued = checkInteger('options.maxQueued', maxQueued, 0, Number.MAX_SAFE_INTEGER)
    this.#output = output
    this.#port = openPort(fd, options, output)
    this.#port.onFailure = (error) => this.#fail(error)
  }

  next(data: Uint8Array | string): void {
    const bytes = typeof data === 'string' ? Buffer.from(data) : data
    if (!types.isUint8Array(bytes)) {
      return void this.#fail(invalidType('each value', 'a Buffer, a Uint8Array or a string', data))
    }
    const write = new Write(this, bytes)
    this.#writes++
    this.#given += bytes.length
    // The source cannot be asked to yield, so holding its values back would only fill the queue.
    this.#port.submitUrgently(write)
    if (!write.queued) return
    // The source may reuse its buffer.
    write.keepCopy()
    if (this.#given - this.#written - this.#port.partlyWritten <= this.#maxQueued) return
    const excess = `more than ${this.#maxQueued} bytes (maxQueued) are waiting`
    this.#fail(codedError('ERR_EV_LIMIT', `the source is faster than fd ${this.#port.fd}: ${excess}`))
  }

  error(error: unknown): void {
    this.#end(() => this.#output.error(error))
  }

  complete(): void {
    this.#end(() => this.#output.complete())
  }

  #end(finish: () => void): void {
    this.#finish = finish
    if (this.#writes === 0) finish()
  }

  settled(write: Operation, error: CodedError | undefined): void {
    this.#written += write.size
    if (error) return void this.#fail(error)
    this.#writes--
    this.#output.next(write.length)
    if (this.#writes === 0) this.#finish?.()
  }

  #fail(error: CodedError): void {
    if (this.#output.closed) return
    this.#output.error(Object.assign(error, { bytesWritten: this.#written + this.#port.partlyWritten }))
  }
}

/**
 * Writes each value to `fd`, in order, to a datagram socket as one datagram each, and emits its length in bytes once it
 * is out. The end of the source is passed on when all is written. An Observable cannot be slowed, so past `maxQueued`
 * this fails with `ERR_EV_LIMIT`. Its errors have `bytesWritten`. The descriptor stays yours.
 *
 * @example
 * fromFd(0).pipe(writeTo(1)).subscribe()
 */
export function writeTo(fd: Descriptor, options: WriteOptions = {}): OperatorFunction<Uint8Array | string, number> {
  return (source) =>
    new Observable((output) => {
      const writer = new Writer(fd, options, output)
      // takeWhile lets a synchronous source see at once that we have failed.
      return source.pipe(takeWhile(() => !output.closed)).subscribe(writer)
    })
}
