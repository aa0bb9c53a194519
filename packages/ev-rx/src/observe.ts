// The one mechanism under every source: a watcher for each subscription, stopped when that ends.
import { ERROR, type Loop, type Watcher } from '@node-libev/ev'
import { checkBoolean, checkObject, failureOf } from '@node-libev/ev/errors'
import { Observable, type Subscriber } from 'rxjs'

/** What every source takes last. */
export interface SourceOptions {
  /** By default `Loop.default()`. */
  loop?: Loop | undefined
  /** From -2 to 2. Of the sources that are ready together, those of higher priority emit first. */
  priority?: number | undefined
  /** With false, a subscription does not keep the process alive. */
  ref?: boolean | undefined
}

/** @internal The keys of {@link SourceOptions}. */
export const SOURCE_OPTIONS = ['loop', 'priority', 'ref'] as const

export function configure<W extends Watcher>(watcher: W, { priority, ref }: SourceOptions): W {
  if (priority !== undefined) watcher.priority = priority
  if (ref !== undefined && !checkBoolean('options.ref', ref)) watcher.unref()
  return watcher
}

/**
 * `create` returns a watcher that it has started, and `emit` handles each of its events. What either throws
 * goes to the error channel, and a watcher that has stopped completes the subscription.
 */
export function observe<T, W extends Watcher>(
  options: SourceOptions | undefined,
  create: (loop: Loop | undefined, subscriber: Subscriber<T>) => W,
  emit: (subscriber: Subscriber<T>, watcher: W, revents: number) => void,
): Observable<T> {
  function onEvent(this: Subscriber<T>, watcher: W, revents: number): void {
    try {
      if (revents & ERROR) throw failureOf(watcher)
      emit(this, watcher, revents)
      if (!watcher.active && !watcher.pending) this.complete()
    } catch (error) {
      this.error(error)
    }
  }

  return new Observable<T>((subscriber) => {
    const watcher = create(options === undefined ? undefined : checkObject('options', options).loop, subscriber)
    try {
      if (options) configure(watcher, options)
    } catch (error) {
      watcher.stop()
      throw error
    }
    watcher.set(subscriber, onEvent).errorOnDestroy = true
    return watcher.stop.bind(watcher)
  })
}

/** Emits 0, 1, 2, ..., counting in the watcher's `data`. */
export function emitCount(subscriber: Subscriber<number>, watcher: Watcher): void {
  const count = (watcher.data as number | undefined) ?? 0
  watcher.data = count + 1
  subscriber.next(count)
}

export function emitEvents(subscriber: Subscriber<number>, _watcher: Watcher, revents: number): void {
  subscriber.next(revents)
}
