import { MINPRI } from '@node-libev/ev-native'
import { type Abortable, listen, unlisten } from '../abort.js'
import { abortError, type CodedError } from '../errors.js'
import { Periodic } from '../watchers/periodic.js'
import { Timer } from '../watchers/timer.js'
import type { Watcher } from '../watchers/watcher.js'
import type { Operation } from './operation.js'

/** What an operation may still transfer at its deadline, in the units of the budget: 16 MiB. */
const LAST_CHANCE = 1024

/** Ends a queued operation at an abort or a deadline. Those that complete at once never need one. */
export class Deadline implements Abortable {
  readonly #operation: Operation
  readonly #signal: AbortSignal | undefined
  readonly #expired: (operation: Operation) => CodedError
  #timer: Timer | undefined
  #periodic: Periodic | undefined

  constructor(operation: Operation, signal: AbortSignal | undefined, expired: (operation: Operation) => CodedError) {
    this.#operation = operation
    this.#signal = signal
    this.#expired = expired
    operation.limit = this
    if (signal) listen(signal, this)
  }

  /** Seconds from now, on the monotonic clock. */
  after(seconds: number): void {
    this.#timer = this.#prepare(new Timer(this.#operation.watcher.loop)).start(seconds)
  }

  /** Seconds since 1970, on the wall clock. */
  at(seconds: number): void {
    this.#periodic = this.#prepare(new Periodic(this.#operation.watcher.loop)).start(seconds)
  }

  #prepare<W extends Watcher>(watcher: W): W {
    this.#operation.watcher.inheritPriorityAndRef(watcher).priority = MINPRI
    return watcher.set(this, this.#onDeadline)
  }

  #onDeadline(): void {
    const operation = this.#operation
    const { watcher } = operation
    // The process may have been held up while the work became ready. A stopped watcher is about to say why it stopped.
    watcher.state.runNow(operation, LAST_CHANCE)
    if (operation.queued && watcher.active) watcher.state.cancel(operation, this.#expired(operation))
  }

  abort(signal: AbortSignal): void {
    this.#operation.watcher.state.cancel(this.#operation, abortError(signal))
  }

  stop(): void {
    this.#timer?.stop()
    this.#periodic?.stop()
    if (this.#signal) unlisten(this.#signal, this)
  }
}
