import { Timer } from '@node-libev/ev'
import { checkObject } from '@node-libev/ev/errors'
import { SHORTEST_STALL } from '@node-libev/ev/internal'
import { type SchedulerAction, type SchedulerLike, Subscription } from 'rxjs'
import { configure } from './observe.js'
import { SchedulerClock } from './scheduler-clock.js'
import type { TimerOptions } from './timer.js'

type Work<T> = (this: SchedulerAction<T>, state: T) => void

class Action<T> extends Subscription implements SchedulerAction<T> {
  readonly #timer: Timer
  readonly #work: Work<T>
  #state: T | undefined
  #delay = 0
  /** When the work is due, in seconds on the loop's clock. */
  #due = 0
  /** While the work runs and has not been scheduled again, the time from which a period counts. */
  #began: number | undefined

  constructor(timer: Timer, work: Work<T>) {
    super(() => timer.stop())
    this.#timer = timer.set(this, this.#run)
    this.#work = work
  }

  schedule(state?: T, delay = 0): Subscription {
    if (this.closed) return this
    this.#state = state
    const seconds = delay > 0 ? delay / 1000 : 0
    // Work that asks for the same delay again is periodic. As with `asyncScheduler`, its own time counts towards that.
    const began = seconds === this.#delay ? this.#began : undefined
    const now = this.#timer.loop.monotonic()
    this.#due = (began ?? now) + seconds
    this.#timer.start(began === undefined ? seconds : Math.max(0, this.#due - now))
    this.#delay = seconds
    this.#began = undefined
    return this
  }

  #run(): void {
    if (this.#delay > 0) {
      // Counting from when the work was due keeps the rhythm. After a stall, a new one begins.
      const now = this.#timer.loop.monotonic()
      this.#began = now - this.#due < Math.max(this.#delay, SHORTEST_STALL) ? this.#due : now
    }
    try {
      this.#work.call(this, this.#state as T)
    } catch (error) {
      this.unsubscribe()
      throw error
    } finally {
      this.#began = undefined
    }
  }
}

/** Makes a scheduler like {@link evScheduler} with options, for instance on the loop of a `TestClock`. */
export function createScheduler(options: TimerOptions = {}): SchedulerLike {
  const { loop, precise = false } = checkObject('options', options)
  const clock = new SchedulerClock(loop)
  return {
    now: () => clock.now(),
    schedule<T>(work: Work<T>, delay?: number, state?: T): Subscription {
      const timer = configure(new Timer(loop), options)
      timer.precise = precise
      const action = new Action(timer, work).schedule(state, delay)
      clock.steadyFor(work, action)
      return action
    },
  }
}

/**
 * Stands in for RxJS's `asyncScheduler`, on libev's timers: never early, and with delays (milliseconds) of any length.
 *
 * @example
 * source.pipe(debounceTime(100, evScheduler))
 */
export const evScheduler: SchedulerLike = createScheduler()
