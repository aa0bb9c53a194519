import * as ev from '@node-libev/ev-native'
import { checkDate, checkDuration, checkObject } from './errors.js'
import { Loop } from './loop.js'

/**
 * A loop whose time passes only when a test says so. Descriptors, signals and processes stay real, other loops
 * are untouched, and timers on it do not keep the process alive.
 *
 * @example
 * const clock = new TestClock()
 * clock.loop.timer(3600, 0, () => console.log('an hour later'))
 * await clock.advance(3600)
 */
export class TestClock {
  /** The loop to give to the code under test. */
  readonly loop: Loop
  #last: Promise<unknown> = Promise.resolve()

  /** The wall clock starts at `wallTime`, by default the present. */
  constructor(options: { wallTime?: Date | undefined } = {}) {
    const start = secondsOf('wallTime', checkObject('options', options).wallTime ?? new Date())
    this.loop = Loop.from(ev.simulatedLoopNew())
    ev.setWallTime(this.loop.handle, start)
  }

  /**
   * Lets `seconds` pass. Each timer fires at its own time, and promises settle before time moves on, so timers
   * that they start fire too. Calls that overlap take turns.
   */
  async advance(seconds: number): Promise<void> {
    checkDuration('seconds', seconds)
    const step = () => new Promise<void>((resolve) => ev.advance(this.loop.handle, seconds, resolve))
    this.#last = this.#last.then(step, step)
    await this.#last
  }

  /** Makes the wall clock jump, as when someone sets the system's. Periodics follow; timers do not notice. */
  setWallTime(date: Date): void {
    ev.setWallTime(this.loop.handle, secondsOf('date', date))
  }

  /** Destroys the loop, for `using`. */
  [Symbol.dispose](): void {
    this.loop.destroy()
  }
}

function secondsOf(name: string, date: Date): number {
  return checkDate(name, date).getTime() / 1000
}
