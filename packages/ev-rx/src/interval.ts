import { checkTime } from '@node-libev/ev/errors'
import { type Observable, throwError } from 'rxjs'
import { type TimerOptions, timer } from './timer.js'

/** Emits 0, 1, 2, ... every `ms` milliseconds, like RxJS's `interval`, but without drift. */
export function interval(ms = 0, options?: TimerOptions): Observable<number> {
  try {
    const period = Math.max(0, checkTime('ms', ms, 'milliseconds'))
    return timer(period, period, options)
  } catch (error) {
    return throwError(() => error)
  }
}
