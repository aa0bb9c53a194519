import { Loop, Timer } from '@node-libev/ev'
import { checkObject } from '@node-libev/ev/errors'
import { type SchedulerAction, type SchedulerLike, Subscription } from 'rxjs'
import { configure } from './observe.js'
import type { TimerOptions } from './timer.js'

type Work<T> = (this: SchedulerAction<T>, state: T) => void

class Action<T> extends Subscription implements SchedulerAction<T> {
  readonly #timer: Timer
  readonly #work: Work<T>
  #state: T | undefined

  constructor(timer: Timer, work: Work<T>) {
    super(() => timer.stop())
    this.#timer = timer.set(this, this.#run)
    this.#work = work
  }

  schedule(state?: T, delay = 0): Subscription {
    if (this.closed) return this
    this.#state = state
    this.#timer.start(Math.max(0, delay) / 1000)
    return this
  }

  #run(): void {
    try {
      this.#work.call(this, this.#state as T)
    } catch (error) {
      this.unsubscribe()
      throw error
    }
  }
}

/** Makes a scheduler like {@link evScheduler} with options, for instance on the loop of a `TestClock`. */
export function createScheduler(options: TimerOptions = {}): SchedulerLike {
  const { loop, precise = false } = checkObject('options', options)
  return {
    // Whole milliseconds like Date.now(), with a margin against rounding: operators compare sums of these.
    now: () => Math.floor((loop ?? Loop.default()).time() * 1000 + 0.01),
    schedule<T>(work: Work<T>, delay?: number, state?: T): Subscription {
      const timer = configure(new Timer(loop), options)
      timer.precise = precise
      return new Action(timer, work).schedule(state, delay)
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
