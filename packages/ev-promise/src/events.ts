import { Idle, Io, NONE, type Watcher } from '@node-libev/ev'
import { borrow, optionsFor } from './borrow.js'
import { END, iterate } from './iterate.js'
import { Wait, type WaitOptions } from './wait.js'

/** Silences a watcher that would fire in every iteration and loses nothing by a pause. Returns how to undo that. */
function pause(watcher: Watcher): (() => unknown) | undefined {
  if (watcher instanceof Idle) return watcher.stop().start.bind(watcher)
  if (!(watcher instanceof Io)) return undefined
  // It stays active, to hear of a close.
  const { events } = watcher
  watcher.set(NONE)
  return () => watcher.set(events)
}

/**
 * Yields the watcher's `revents`, until it stops by itself. Events that come while the consumer is busy merge into
 * one. The watcher is started and stopped as by `once`.
 *
 * @example
 * for await (const _ of events(new Signal().set('SIGHUP'))) reload()
 */
export function events(watcher: Watcher, options?: WaitOptions): AsyncIterableIterator<number> {
  let listening: Wait<void> | undefined
  let waiting: Wait<number | typeof END> | undefined
  let missed: number | undefined
  let failure: Error | undefined
  let resume: (() => unknown) | undefined

  function listen(wait: Wait<void>): void {
    const ours = !watcher?.callback
    borrow(wait, watcher, (revents) => {
      if (waiting && !waiting.ended) return waiting.resolve(revents)
      if (ours) resume ??= pause(watcher)
      if (!resume) missed = (missed ?? 0) | revents
    })
  }

  function fail(error: Error): void {
    failure = error
    waiting?.reject(error)
  }

  function begin(wait: Wait<number | typeof END>): void {
    waiting = wait
    if (!listening) {
      listening = new Wait({ signal: options?.signal, ref: options?.ref }, listen)
      listening.promise.catch(fail)
    }
    if (missed !== undefined) {
      wait.resolve(missed)
      missed = undefined
    } else if (failure) {
      throw failure
    } else if (!listening.ended && !watcher.pending) {
      resume?.()
      resume = undefined
      if (!watcher.active) wait.resolve(END)
    }
  }

  function close(): void {
    listening?.resolve()
    if (watcher instanceof Io) resume?.()
    resume = undefined
  }

  return iterate<number>(() => new Wait(optionsFor(watcher, options), begin).named('events'), close)
}
