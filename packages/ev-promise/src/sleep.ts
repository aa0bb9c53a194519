import { ERROR, Timer } from '@node-libev/ev'
import { checkBoolean, checkTime, failureOf } from '@node-libev/ev/errors'
import { WAIT_OPTIONS } from './options.js'
import { Wait, type WaitOptions } from './wait.js'

/** The options of `sleep` and `interval`. */
export interface SleepOptions extends WaitOptions {
  /** Wake on time through a timerfd, instead of at the next whole millisecond. */
  precise?: boolean | undefined
}

const OPTIONS = [...WAIT_OPTIONS, 'precise']

function areOptions(value: unknown): value is SleepOptions {
  if (typeof value !== 'object' || value === null || Object.getPrototypeOf(value) !== Object.prototype) return false
  return OPTIONS.some((name) => name in value) || Object.keys(value).length === 0
}

/** @internal */
export function timerFor(loop: WaitOptions['loop'], options: SleepOptions | undefined): Timer {
  const timer = new Timer(loop)
  if (options?.precise !== undefined) timer.precise = checkBoolean('options.precise', options.precise)
  return timer
}

/**
 * Resolves after `ms` milliseconds, never earlier. Any length will do, `Infinity` included.
 *
 * @example
 * await sleep(1500, { signal })
 */
export function sleep(ms?: number, options?: SleepOptions): Promise<void>
/** Resolves with `value` after `ms` milliseconds, like `setTimeout` of `node:timers/promises`. */
export function sleep<T>(ms: number | undefined, value: T, options?: SleepOptions): Promise<T>
export function sleep(ms = 0, second?: unknown, third?: SleepOptions): Promise<unknown> {
  if (second === undefined && third === undefined) return plainSleep(ms)
  const secondIsOptions = third === undefined && areOptions(second)
  const options = secondIsOptions ? second : third
  return new Wait<unknown>(options, (wait) => {
    const timer = timerFor(wait.loop, options)
    timer.data = secondIsOptions ? undefined : second
    wait.watch(timer, resolveWithData).start(checkTime('ms', ms, 'milliseconds') / 1000)
  }).named('sleep').promise
}

type Resolve = (value?: Promise<never>) => void

let captured: Resolve

function capture(resolve: Resolve): void {
  captured = resolve
}

// With no options there is nothing to clean up, and each object made for a sleep is a load on the collector.
function plainSleep(ms: number): Promise<void> {
  try {
    const promise = new Promise<void>(capture)
    const timer = new Timer().set(captured, wake)
    timer.errorOnDestroy = true
    timer.start(checkTime('ms', ms, 'milliseconds') / 1000)
    return promise
  } catch (error) {
    return Promise.reject(error)
  }
}

function wake(this: Resolve, timer: Timer, revents: number): void {
  this(revents & ERROR ? Promise.reject(failureOf(timer)) : undefined)
}

function resolveWithData(wait: Wait<unknown>, timer: Timer): void {
  wait.resolve(timer.data)
}
