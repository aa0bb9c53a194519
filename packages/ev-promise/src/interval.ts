import { checkDuration, invalidType, outOfRange } from '@node-libev/ev/errors'
import { SHORTEST_STALL } from '@node-libev/ev/internal'
import { iterate } from './iterate.js'
import { type SleepOptions, timerFor } from './sleep.js'
import { Wait } from './wait.js'

/** The options of `interval`. */
export interface IntervalOptions extends SleepOptions {
  /**
   * After a stall, one late tick comes at once. Then `'skip'`, the default, drops the others that were missed and
   * keeps the rhythm; `'burst'` gives them all; `'delay'` starts a new rhythm from the late tick. A stall is a body
   * that takes longer than the period, or a tick that is 5 ms late. Smaller delays lose no tick.
   */
  missed?: 'skip' | 'burst' | 'delay' | undefined
}

const POLICIES = ['skip', 'burst', 'delay']

/**
 * Yields 0, 1, 2, ... every `ms` milliseconds without drift, counted from the first time it is asked.
 *
 * @example
 * for await (const tick of interval(1000)) if (tick === 2) break
 */
export function interval(ms: number, options?: IntervalOptions): AsyncIterableIterator<number> {
  let due: number | undefined
  let lastTick = Number.POSITIVE_INFINITY
  let count = 0

  function begin(wait: Wait<number | null>): void {
    const period = checkDuration('ms', ms, 'milliseconds') / 1000
    const { missed = 'skip' } = options ?? {}
    if (!POLICIES.includes(missed)) {
      throw (typeof missed === 'string' ? outOfRange : invalidType)(
        'options.missed',
        "'skip', 'burst' or 'delay'",
        missed,
      )
    }
    const timer = timerFor(wait.loop, options)
    const { loop } = timer
    const asked = loop.monotonic()
    const at = due ?? asked + period

    wait.watch(timer, () => {
      const now = loop.monotonic()
      const stalled = asked - lastTick > period || now - at >= Math.max(period, SHORTEST_STALL)
      if (!stalled || missed === 'burst') due = at + period
      else if (missed === 'delay' || period === 0) due = now + period
      else due = at + period * (Math.max(0, Math.floor((now - at) / period)) + 1)
      lastTick = now
      wait.resolve(count++)
    })
    timer.start(at - asked)
  }

  return iterate<number>(() => new Wait(options, begin).named('interval'))
}
