import { type Descriptor, Io, READ, TIMER, Watcher } from '@node-libev/ev'
import { checkTime } from '@node-libev/ev/errors'
import { reportReadAhead } from '@node-libev/ev/internal'
import { borrow, optionsFor } from './borrow.js'
import { Wait, type WaitOptions } from './wait.js'

/**
 * Resolves with the watcher's next `revents`. It is started if need be, and stopped afterwards, unless it was
 * already active with a callback of its own. That callback is still called.
 */
export function once(watcher: Watcher, options?: WaitOptions): Promise<number>
/**
 * Like `ev_once`: resolves with `revents` when `fd` has one of `events`, or with `TIMER` after `ms` milliseconds.
 * A negative or null `fd` means no descriptor, and a negative or missing `ms` no limit.
 */
export function once(fd: Descriptor | null, events: number, ms?: number, options?: WaitOptions): Promise<number>
export function once(
  first: Watcher | Descriptor | null,
  second?: WaitOptions | number,
  ms = -1,
  options?: WaitOptions,
): Promise<number> {
  if (first instanceof Watcher || (typeof second !== 'number' && typeof first !== 'number')) {
    const watcher = first as Watcher
    return new Wait<number>(optionsFor(watcher, second as WaitOptions | undefined), (wait) => {
      borrow(wait, watcher, (revents) => wait.resolve(revents))
    }).named('once').promise
  }

  return new Wait<number>(options, (wait) => {
    checkTime('ms', ms, 'milliseconds')
    // If both come in one iteration, the descriptor is first: it may have an error to report.
    const timer = wait.fallback(() => wait.resolve(TIMER))
    const io = wait.watch(new Io(wait.loop), (_, __, revents) => wait.resolve(revents | timer.clearPending()))
    let stopReporting: (() => void) | undefined
    wait.onEnd = () => {
      timer.stop()
      stopReporting?.()
    }
    if (first !== null && !(typeof first === 'number' && first < 0)) io.start(first, second as number)
    if (io.active && io.events & READ) stopReporting = reportReadAhead(io)
    if (ms >= 0) timer.start(ms / 1000)
  }).named('once').promise
}
