// RxJS asks a scheduler's one `now()` for two things. Dates and timestamps need the wall clock. `debounceTime`
// subtracts readings from before and after its wait, and needs a clock that never jumps.
import { Loop } from '@node-libev/ev'
import { debounceTime, of, type SchedulerLike, Subscription } from 'rxjs'

interface Named {
  name: string
}

let debouncing: string | undefined

/** The name of the work that `debounceTime` schedules. It is asked for, since a minifier changes it. */
function nameOfDebouncing(): string | undefined {
  if (debouncing !== undefined) return debouncing
  const probe: SchedulerLike = {
    now: () => 0,
    schedule(work: Named) {
      debouncing = work.name
      return Subscription.EMPTY
    },
  }
  debounceTime(0, probe)(of(0)).subscribe()
  return debouncing
}

/** The wall clock, except that a jump of it waits for the debounces that are under way. */
export class SchedulerClock {
  readonly #loop: Loop | undefined
  /** `epoch` is what the wall clock was ahead of the loop's own, in seconds, when the first of the waits began. */
  #steady: { loop: Loop; epoch: number; waits: number } | undefined

  constructor(loop: Loop | undefined) {
    this.#loop = loop
  }

  /** Whole milliseconds like `Date.now()`, with a margin against rounding: operators compare sums of these. */
  now(): number {
    const loop = this.#loop ?? Loop.default()
    const steady = this.#steady
    const seconds = steady?.loop === loop && steady.waits > 0 ? loop.monotonic() + steady.epoch : loop.time()
    return Math.floor(seconds * 1000 + 0.01)
  }

  /** Keeps the clock from jumping until `action` is over, if its work measures time. */
  steadyFor(work: Named, action: Subscription): void {
    if (work.name !== nameOfDebouncing()) return
    const loop = this.#loop ?? Loop.default()
    if (this.#steady?.loop !== loop || this.#steady.waits === 0) {
      this.#steady = { loop, epoch: loop.time() - loop.monotonic(), waits: 0 }
    }
    const steady = this.#steady
    steady.waits++
    action.add(() => steady.waits--)
  }
}
