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

/** @internal Milliseconds. A negative `period` means none. */
export function startTimer(loop: Loop | undefined, after: number, period: number, options?: TimerOptions): Timer {
  const watcher = new Timer(loop)
  if (options?.precise !== undefined) watcher.precise = checkBoolean('options.precise', options.precise)
  const repeat = period < 0 ? 0 : Math.min(Math.max(period / 1000, SHORTEST_REPEAT), Number.MAX_VALUE)
  return watcher.start(Math.max(0, after) / 1000, repeat)
}

/** Emits 0 after `due` milliseconds, or at that date, and completes, like RxJS's `timer`. Never early. */
export function timer(due?: number | Date, options?: TimerOptions): Observable<0>
/** The same, and then 1, 2, 3, ... every `period` milliseconds without drift. A negative `period` means none. */
export function timer(due: number | Date, period: number | undefined, options?: TimerOptions): Observable<number>
export function timer(
  due: number | Date = 0,
  second?: number | TimerOptions,
  third?: TimerOptions,
): Observable<number> {
  if (typeof second === 'object' && !third) return timer(due, undefined, second)

  function create(loop: Loop | undefined): Timer {
    const after =
      typeof due === 'object'
        ? checkDate('due', due).getTime() - new Timer(loop).loop.time() * 1000
        : checkTime('due', due, 'milliseconds')
    return startTimer(loop, after, second === undefined ? -1 : checkTime('period', second, 'milliseconds'), third)
  }

  return observe(third, create, emitCount)
}
