// Node's Writable hands over one batch of writes at a time, with one callback.
import type { CodedError } from '@node-libev/ev/errors'
import { type AsyncContext, callIn, type FdWatcher, type Operation, type Owner, When } from '@node-libev/ev/internal'
import { soon } from './stream-soon.js'

export type Done = (error?: Error | null) => void

interface BatchListener {
  /** Bytes have gone out. */
  onActivity(): void
  /** `done` is about to be called. */
  onBatchOver(): void
}

/**
 * Calls `done` once for the operations of a batch. It never does so from inside the engine, where a write that the
 * user's callback makes would only be queued, and a `destroy` right after it would drop it.
 */
export class WriteBatch implements Owner {
  readonly #listener: BatchListener
  readonly #context: AsyncContext
  /** Undefined once it has been called. */
  #done: Done | undefined
  /** Undefined once the outcome is known. */
  #last: Operation | undefined
  #error: CodedError | undefined
  #bytesWritten = 0
  /** One of the methods here is calling the engine, and will report when that returns. */
  #inCall = false

  constructor(listener: BatchListener, context: AsyncContext, done: Done) {
    this.#listener = listener
    this.#context = context
    this.#done = done
  }

  /** `operations` must have this batch as their owner. */
  submit(watcher: FdWatcher, operations: Operation[], when: When): void {
    const last = operations.at(-1) as Operation
    this.#last = last
    this.#inCall = true
    if (operations.length === 1) watcher.submit(last, when)
    else {
      watcher.submitTogether(operations)
      if (when === When.Forced && last.queued) watcher.flush()
    }
    this.#report()
  }

  /** Gives what is left of it a try now. */
  flush(): void {
    this.#inCall = true
    this.#last?.watcher.flush()
    this.#report()
  }

  /** Fails what is left of it. */
  cancel(reason: () => CodedError): void {
    this.#inCall = true
    this.#last?.watcher.cancel(this.#last, reason())
    this.#report()
  }

  progressed(): void {
    this.#listener.onActivity()
  }

  settled(operation: Operation, error: CodedError | undefined): void {
    this.#bytesWritten += operation.size
    if (!this.#last || (!error && operation !== this.#last)) return
    this.#last = undefined
    this.#error = error
    // None of the batch may go out after the one that failed. They add what they have written.
    if (error) operation.watcher.cancelAll(operation.direction, () => error)
    else this.#listener.onActivity()
    if (!this.#inCall) soon(undefined, this, this.#reportAfterRead, undefined, undefined)
  }

  /** A peer that hangs up may have said why. What the same event has read is delivered before a write fails. */
  #reportAfterRead(): void {
    soon(undefined, this, this.#report, undefined, undefined)
  }

  #report(): void {
    this.#inCall = false
    const done = this.#done
    if (!done || this.#last) return
    this.#done = undefined
    this.#listener.onBatchOver()
    const error = this.#error && Object.assign(this.#error, { bytesWritten: this.#bytesWritten })
    callIn(this.#context, undefined, done, error, undefined)
  }
}
