import { types } from 'node:util'
import { type Loop, Periodic, type Reschedule } from '@node-libev/ev'
import { checkBoolean, checkDate, checkDuration, checkTime, invalidNumber } from '@node-libev/ev/errors'
import type { Observable, Subscriber } from 'rxjs'
import { observe, type SourceOptions } from './observe.js'

/** Given the wall-clock time, returns that of the next emission, which must not be earlier. Milliseconds since 1970. */
export type Schedule = (now: number) => number | Date

/** The options of `periodic`. */
export interface PeriodicOptions extends SourceOptions {
  /**
   * With true, the times that a jump of the clock or a suspend has passed give one emission, at once, and a time does
   * not come again after a step back of up to three hours. By default the first are skipped, and the second repeated.
   */
  catchUp?: boolean | undefined
}

function inSeconds(schedule: Schedule, subscriber: Subscriber<number>): Reschedule {
  return (now) => {
    try {
      const result = schedule(now * 1000)
      const next = types.isDate(result) ? result.getTime() : result
      if (typeof next === 'number' && next >= now * 1000) return Math.max(now, next / 1000)
      throw invalidNumber('the result of schedule', `a time in milliseconds, no earlier than ${now * 1000}`, result)
    } catch (error) {
      subscriber.error(error)
      return Number.POSITIVE_INFINITY
    }
  }
}

/** Emits the time when the wall clock reaches `at`, or at each time that a function names. Milliseconds since 1970. */
export function periodic(at: number | Date | Schedule, options?: PeriodicOptions): Observable<number>
/**
 * Emits the time whenever the wall clock shows `offset + N * interval`, even if it is set meanwhile. Milliseconds.
 *
 * @example
 * periodic(0, 3_600_000).subscribe(() => console.log('a full hour, UTC'))
 */
export function periodic(offset: number | Date, interval: number, options?: PeriodicOptions): Observable<number>
/** The form of libev's own periodic: with `schedule`, the two numbers (milliseconds) are ignored. */
export function periodic(
  offset: number,
  interval: number,
  schedule?: Schedule,
  options?: PeriodicOptions,
): Observable<number>
export function periodic(...args: unknown[]): Observable<number> {
  const options = args.length > 1 && typeof args.at(-1) === 'object' ? (args.pop() as PeriodicOptions) : undefined
  const [offset, interval = 0, schedule = offset] = args

  function create(loop: Loop | undefined, subscriber: Subscriber<number>): Periodic {
    const watcher = new Periodic(loop)
    if (options?.catchUp !== undefined) watcher.catchUp = checkBoolean('options.catchUp', options.catchUp)
    if (typeof schedule === 'function') return watcher.start(0, 0, inSeconds(schedule as Schedule, subscriber))
    const ms =
      typeof offset === 'object' ? checkDate('offset', offset).getTime() : checkTime('offset', offset, 'milliseconds')
    return watcher.start(ms / 1000, checkDuration('interval', interval, 'milliseconds') / 1000)
  }

  return observe(options, create, (subscriber, watcher) => subscriber.next(watcher.loop.now() * 1000))
}
