import { Loop, Periodic, Timer } from '@node-libev/ev'
import { checkBoolean, checkDate, checkTime } from '@node-libev/ev/errors'
import { concat, defer, EMPTY, type Observable, switchMap, takeWhile } from 'rxjs'
import { emitCount, observe, type SourceOptions } from './observe.js'

/** The options of `timer` and `interval`. */
export interface TimerOptions extends SourceOptions {
  /** Wake on time through a timerfd, instead of at the next whole millisecond. */
  precise?: boolean | undefined
}

/** Seconds. To libev a repeat of 0 means none; to RxJS it means as often as can be. */
const SHORTEST_REPEAT = 1e-6
/** Seconds before a date at which a precise timer takes over from the wall clock, which wakes at whole milliseconds. */
const PRECISE_LEAD = 0.002
/** Seconds by which a date may seem not to be reached, through rounding alone. */
const ROUNDING = 1e-5

/** @internal Milliseconds. A negative `period` means none. */
export function startTimer(loop: Loop | undefined, after: number, period: number, options?: TimerOptions): Timer {
  const watcher = new Timer(loop)
  if (options?.precise !== undefined) watcher.precise = checkBoolean('options.precise', options.precise)
  const repeat = period < 0 ? 0 : Math.min(Math.max(period / 1000, SHORTEST_REPEAT), Number.MAX_VALUE)
  return watcher.start(Math.max(0, after) / 1000, repeat)
}

/** Emits the milliseconds that are left, once the wall clock has all but reached `date`. */
function approach(date: Date, period: number | undefined, options: TimerOptions | undefined): Observable<number> {
  function create(loop: Loop | undefined): Periodic {
    const seconds = checkDate('due', date).getTime() / 1000
    if (period !== undefined) checkTime('period', period, 'milliseconds')
    const precise = options?.precise !== undefined && checkBoolean('options.precise', options.precise)
    const watcher = new Periodic(loop)
    watcher.data = seconds
    return watcher.start(precise ? seconds - PRECISE_LEAD : seconds)
  }

  return observe(options, create, (subscriber, { data, loop }) =>
    subscriber.next(((data as number) - loop.time()) * 1000),
  )
}

/** A timer covers the last stretch and the period. If the clock is set back during that stretch, it all starts over. */
function timerAt(date: Date, period: number | undefined, options: TimerOptions | undefined): Observable<number> {
  return defer(() => {
    const seconds = checkDate('due', date).getTime() / 1000
    let reached = false
    const ticks = approach(date, period, options).pipe(
      switchMap((left) => timer(left, period, options)),
      takeWhile(() => {
        reached ||= (options?.loop ?? Loop.default()).time() > seconds - ROUNDING
        return reached
      }),
    )
    return concat(
      ticks,
      defer(() => (reached ? EMPTY : timerAt(date, period, options))),
    )
  })
}

/**
 * Emits 0 after `due` milliseconds, and completes, like RxJS's `timer`. Never early. With a date, it emits when the
 * wall clock reaches that, even if the clock is set or the machine sleeps meanwhile.
 */
export function timer(due?: number | Date, options?: TimerOptions): Observable<0>
/** The same, and then 1, 2, 3, ... every `period` milliseconds without drift. A negative `period` means none. */
export function timer(due: number | Date, period: number | undefined, options?: TimerOptions): Observable<number>
export function timer(
  due: number | Date = 0,
  second?: number | TimerOptions,
  third?: TimerOptions,
): Observable<number> {
  if (typeof second === 'object' && !third) return timer(due, undefined, second)
  const period = second as number | undefined
  if (typeof due === 'object') return timerAt(due, period, third)

  function create(loop: Loop | undefined): Timer {
    const after = checkTime('due', due, 'milliseconds')
    return startTimer(loop, after, period === undefined ? -1 : checkTime('period', period, 'milliseconds'), third)
  }

  return observe(third, create, emitCount)
}
