import { MINPRI } from '@node-libev/ev-native'
import { type Abortable, listen, unlisten } from '../abort.js'
import { abortError, type CodedError } from '../errors.js'
import { Periodic } from '../watchers/periodic.js'
import { Timer } from '../watchers/timer.js'
import type { Watcher } from '../watchers/watcher.js'
import type { FdState } from './fd-state.js'
import type { Operation } from './operation.js'

/** What an operation may still move at its deadline, in the units of the budget: 16 MiB. */
const LAST_CHANCE = 1024

/** What may end an operation early. Of several, the first to come counts. */
export interface Limit {
  readonly signal?: AbortSignal | undefined
  /** Seconds from now, on the monotonic clock. */
  readonly after?: number | undefined
  /** Seconds since 1970, on the wall clock. */
  readonly at?: number | undefined
  /** Makes the error for an operation that has run out of time. */
  readonly expired: (operation: Operation) => CodedError
}

/** Holds a queued operation to a {@link Limit}. */
export class Deadline implements Abortable {
  readonly #state: FdState
  readonly #operation: Operation
  readonly #limit: Limit
  readonly timers: Watcher[] = []

  constructor(state: FdState, operation: Operation, limit: Limit) {
    const { signal, after, at } = limit
    const { loop } = operation.watcher
    this.#state = state
    this.#operation = operation
    this.#limit = limit
    if (signal) listen(signal, this)
    if (after !== undefined) this.#add(new Timer(loop)).start(after)
    if (at !== undefined) this.#add(new Periodic(loop)).start(at)
  }

  #add<W extends Watcher>(watcher: W): W {
    watcher.priority = MINPRI
    this.timers.push(watcher)
    return this.#operation.watcher.passRefTo(watcher).set(this, this.#onExpiry)
  }

  #onExpiry(): void {
    const operation = this.#operation
    // The process may have been held up while the work became ready.
    this.#state.runNow(operation, LAST_CHANCE)
    if (operation.deadline !== this) return
    // A stopped watcher is about to say why it stopped.
    if (operation.queued && operation.watcher.active) this.#state.cancel(operation, this.#limit.expired(operation))
  }

  abort(signal: AbortSignal): void {
    this.#state.cancel(this.#operation, abortError(signal))
  }

  stop(): void {
    for (const timer of this.timers) timer.stop()
    if (this.#limit.signal) unlisten(this.#limit.signal, this)
  }
}
