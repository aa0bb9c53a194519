import { type Loop, Timer } from '@node-libev/ev'
import { checkBoolean, checkDate, checkTime } from '@node-libev/ev/errors'
import type { Observable } from 'rxjs'
import { emitCount, observe, type SourceOptions } from './observe.js'

/** The options of `timer` and `interval`. */
export interface TimerOptions extends SourceOptions {
  /** Wake on time through a timerfd, instead of at the next whole millisecond. */
  precise?: boolean | undefined
}

/** Seconds. To libev a repeat of 0 means none; to RxJS it means as often as can be. */
const SHORTEST_REPEAT = 1e-6

/** Emits 0 after `due` milliseconds, or at that date, and completes, like RxJS's `timer`. Never early. */
export function timer(due?: number | Date, options?: TimerOptions): Observable<0>
/** The same, and then 1, 2, 3, ... every `period` milliseconds without drift. A negative `period` means none. */
export function timer(due: number | Date, period: number | undefined, options?: TimerOptions): Observable<number>
export function timer(
  due: number | Date = 0,
  second?: number | TimerOptions,
  third?: TimerOptions,
): Observable<number> {
  const [period = -1, options] = typeof second === 'object' && !third ? [undefined, second] : [second, third]

  function create(loop: Loop | undefined): Timer {
    const watcher = new Timer(loop)
    const after =
      typeof due === 'object'
        ? checkDate('due', due).getTime() / 1000 - watcher.loop.time()
        : checkTime('due', due, 'milliseconds') / 1000
    const seconds = checkTime('period', period, 'milliseconds') / 1000
    if (options?.precise !== undefined) watcher.precise = checkBoolean('options.precise', options.precise)
    return watcher.set(
      Math.max(0, after),
      seconds < 0 ? 0 : Math.min(Math.max(seconds, SHORTEST_REPEAT), Number.MAX_VALUE),
    )
  }

  return observe(options, create, emitCount)
}
