import type { Loop, Timer } from '@node-libev/ev'
import { checkTime } from '@node-libev/ev/errors'
import type { Observable } from 'rxjs'
import { emitCount, observe } from './observe.js'
import { startTimer, type TimerOptions } from './timer.js'

/** Emits 0, 1, 2, ... every `ms` milliseconds, like RxJS's `interval`, but without drift. */
export function interval(ms = 0, options?: TimerOptions): Observable<number> {
  function create(loop: Loop | undefined): Timer {
    const period = Math.max(0, checkTime('ms', ms, 'milliseconds'))
    return startTimer(loop, period, period, options)
  }

  return observe(options, create, emitCount)
}
