import { claimMailbox, deactivate, halt } from '../core/activation.js'
import type { LoopCalls } from '../core/calls.js'
import { defineKind, systemWatcher } from '../core/kind.js'
import { checkLoop, type LoopHandle, type Run } from '../core/loop-handle.js'
import { report } from '../core/pending.js'
import { checkOwner, slotOf } from '../core/slots.js'
import { isActive, isPending } from '../core/watcher.js'
import { checkWatcher, type WatcherHandle } from '../core/watcher-handle.js'
import { calls } from '../system/addon.js'
import { checkBoolean, checkDate, checkDuration, checkFunction, checkTime, invalidNumber } from '../system/errors.js'

interface Calls extends LoopCalls {
  periodicStart(
    loop: number,
    slot: number,
    offset: number,
    interval: number,
    scheduler: number,
    catchUp: boolean,
  ): number
  periodicTune(loop: number, slot: number, offset: number, interval: number): void
  periodicMove(loop: number, slot: number, time: number): void
  periodicAt(loop: number, slot: number): number
  periodicOrigin(loop: number, slot: number): number
  periodicCatchUp(loop: number, slot: number, catchUp: boolean): void
}

const addon = calls<Calls>()

/** Given the wall-clock time, returns that of the next event, which must not be earlier. Seconds since 1970. */
export type Reschedule = (nowSeconds: number) => number

/**
 * With `interval` 0, fire once at the wall-clock time `offset`. Otherwise fire at each `offset + N * interval`.
 * With `reschedule`, ignore both and ask it. Numbers are seconds, and `offset` may be a `Date`.
 */
export type PeriodicArgs = [
  offsetSecondsOrDate: number | Date,
  intervalSeconds?: number,
  reschedule?: ((nowSeconds: number) => number | Date) | null | undefined | 0,
]

type Periodic = WatcherHandle<'periodic'>

interface Settings {
  offset: number
  interval: number
  reschedule: Reschedule | undefined
  /** The answer of `reschedule`, between `prepare` and `open`. */
  first: number
}

// As milliseconds, these are the years 1985 to 2128. As seconds, they are past the year 17000.
const [FIRST_MILLISECOND, LAST_MILLISECOND] = [5e11, 5e12]
/** In that range, but a common way to say never. */
const NEVER = 1e12
let warned = false

/** The watchers whose `catchUp` is on. It is no argument, and so outlasts `set` and `start`. */
const catchingUp = new WeakSet<Periodic>()

function secondsOf(name: string, time: number | Date): number {
  if (typeof time === 'object' && process.getBuiltinModule('node:util').types.isDate(time)) {
    return checkDate(name, time).getTime() / 1000
  }
  if (!warned && typeof time === 'number' && time > FIRST_MILLISECOND && time < LAST_MILLISECOND && time !== NEVER) {
    warned = true
    const advice = 'Periodic takes seconds since 1970: pass a Date, or divide by 1000'
    process.emitWarning(`${name} ${time} looks like milliseconds. ${advice}`, { code: 'EV_PERIODIC_MILLISECONDS' })
  }
  return time as number
}

function parse(...[time, interval = 0, reschedule]: PeriodicArgs): Settings {
  const offset = checkTime('offset', secondsOf('offset', time))
  if (checkDuration('interval', interval) > 0 && !Number.isFinite(offset)) {
    throw invalidNumber('offset', 'finite when there is an interval', offset)
  }
  const none = reschedule == null || reschedule === 0
  return {
    offset,
    interval,
    reschedule: none ? undefined : (checkFunction('reschedule', reschedule) as Reschedule),
    first: 0,
  }
}

function ask(loop: LoopHandle, slot: number, reschedule: Reschedule): number {
  const now = addon.periodicOrigin(loop._id, slot)
  const answer: number | Date = reschedule(now)
  const time = secondsOf('the result of reschedule', answer)
  if (typeof time === 'number' && time >= now) return time
  // A Date cannot say "now" more exactly than this.
  if (typeof answer === 'object' && time > now - 0.001) return now
  throw invalidNumber('the result of reschedule', `a time in seconds, no earlier than ${now}`, answer)
}

/** Keeps a slot to which the addon posts whenever it wants the periodic's next time. */
function startScheduler(loop: LoopHandle, watcher: Periodic, slot: number, reschedule: Reschedule): [number, Run] {
  let open = true
  const scheduler = systemWatcher('periodic', () => {
    try {
      const time = ask(loop, slot, reschedule)
      if (!open) return
      addon.periodicMove(loop._id, slot, time)
      watcher._state = time
    } catch (error) {
      if (open && isPending(watcher)) deactivate(loop, watcher, slot)
      else if (open) halt(watcher)
      report(loop, error, watcher)
    }
  })
  const own = claimMailbox(loop, scheduler)
  const close = () => {
    open = false
    halt(scheduler)
  }
  return [own, { close }]
}

const periodic = defineKind('periodic', {
  parse,
  prepare(loop, settings, watcher) {
    if (!settings.reschedule) return
    addon.nowUpdate(loop._id)
    settings.first = ask(loop, slotOf(watcher), settings.reschedule)
  },
  open(loop, slot, { offset, interval, reschedule, first }, watcher) {
    const [scheduler, run] = reschedule ? startScheduler(loop, watcher, slot, reschedule) : [0]
    watcher._state = addon.periodicStart(
      loop._id,
      slot,
      run ? first : offset,
      run ? 0 : interval,
      scheduler,
      catchingUp.has(watcher),
    )
    return run
  },
})

/** Makes a watcher that fires at times of the wall clock (seconds, or a `Date`), and follows it when it jumps. */
export const periodicInit = periodic.init
/** Changes the arguments (seconds), and restarts the watcher if it is active. */
export const periodicSet = periodic.set
/** Starts the watcher, with new arguments (seconds) if given. */
export const periodicStart = periodic.start
/** Stops the watcher. */
export const periodicStop = periodic.stop

/** The watcher's arguments, in seconds. */
export function periodicArgs(
  watcher: Periodic,
): [offset: number, interval: number, reschedule: Reschedule | undefined] {
  checkWatcher(watcher, 'periodic')
  const settings = watcher._args as Settings | undefined
  return [settings?.offset ?? 0, settings?.interval ?? 0, settings?.reschedule]
}

/** Stops and starts the watcher, so that changed arguments, or a changed mind of `reschedule`, count at once. */
export function periodicAgain(loop: LoopHandle, watcher: Periodic): void {
  const args = periodicArgs(watcher)
  checkOwner(checkLoop(loop), watcher)
  periodicStart(loop, watcher, ...args)
}

/** Changes `offset` (seconds, or a `Date`) and `interval` (seconds) without a restart: they count from the next event. */
export function periodicModify(watcher: Periodic, offset: number | Date, interval: number): void {
  const settings = parse(offset, checkDuration('interval', interval), periodicArgs(watcher)[2])
  watcher._args = settings
  if (isActive(watcher) && !settings.reschedule)
    addon.periodicTune(watcher._loop!._id, slotOf(watcher), settings.offset, interval)
}

/** When an active watcher fires next, in seconds since 1970. For a stopped one, the last such time that was known. */
export function periodicAt(watcher: Periodic): number {
  checkWatcher(watcher, 'periodic')
  if (isActive(watcher)) watcher._state = addon.periodicAt(watcher._loop!._id, slotOf(watcher))
  return (watcher._state as number | undefined) ?? 0
}

/** Whether the watcher makes up for an occurrence that a jump of the clock passes. See {@link setPeriodicCatchUp}. */
export function periodicCatchUp(watcher: Periodic): boolean {
  checkWatcher(watcher, 'periodic')
  return catchingUp.has(watcher)
}

/**
 * With true, occurrences that a jump of the clock or a suspend has passed fire once, at once, and one that has fired
 * does not fire again after a step back of up to three hours. With false, libev's rule holds: after a jump, the watcher
 * waits for the next occurrence from the new time. It can be changed at any time.
 */
export function setPeriodicCatchUp(watcher: Periodic, catchUp: boolean): void {
  if (periodicCatchUp(watcher) === checkBoolean('catchUp', catchUp)) return
  if (catchUp) catchingUp.add(watcher)
  else catchingUp.delete(watcher)
  if (isActive(watcher)) addon.periodicCatchUp(watcher._loop!._id, slotOf(watcher), catchUp)
}
