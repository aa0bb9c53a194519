import type { Descriptor } from '@node-libev/ev'
import { type CodedError, checkFunction, checkKeys, invalidType } from '@node-libev/ev/errors'
import { ChunkRead, callIn, type Operation, type Owner, When } from '@node-libev/ev/internal'
import { EMPTY, from, Observable, type ObservableInput, type Subscriber } from 'rxjs'
import { SOURCE_OPTIONS, type SourceOptions } from './observe.js'
import { SubscribedWatcher } from './subscribed-watcher.js'

function observableOf<T>(result: ObservableInput<T> | undefined): Observable<T> {
  try {
    return result === undefined ? EMPTY : from(result)
  } catch {
    throw invalidType('the result of consumer', 'an Observable or a promise', result)
  }
}

class Feeder<T> implements Owner {
  constructor(
    readonly subscriber: Subscriber<T>,
    readonly consumer: (chunk: Buffer) => ObservableInput<T>,
  ) {}

  settled(read: Operation, error: CodedError | undefined): void {
    callIn((read.watcher as SubscribedWatcher).context, this, this.feed, read, error)
  }

  private feed(read: Operation, error: CodedError | undefined): void {
    const { subscriber } = this
    if (subscriber.closed) return
    if (error) return void subscriber.error(error)
    if (read.ended) return void subscriber.complete()
    let work: Observable<T>
    try {
      work = observableOf(this.consumer(read.buffer as Buffer))
    } catch (thrown) {
      return void subscriber.error(thrown)
    }
    // A subscription that has finished removes itself from its parent.
    const subscription = work.subscribe({
      next: (value) => subscriber.next(value),
      error: (reason) => subscriber.error(reason),
      complete: () => {
        if (!subscriber.closed) read.watcher.submit(new ChunkRead(this))
      },
    })
    if (!subscription.closed) subscriber.add(subscription)
  }
}

/**
 * Reads `fd` with back-pressure. It passes each chunk to `consumer`, emits what the resulting Observable or promise
 * emits, and reads on only when that has finished. So a slow consumer slows the writer, and memory stays flat. It
 * completes at the end of input. The descriptor stays yours.
 *
 * @example
 * consumeFd(0, (chunk) => of(chunk).pipe(writeTo(1))).subscribe()
 */
export function consumeFd<T>(
  fd: Descriptor,
  consumer: (chunk: Buffer) => ObservableInput<T>,
  options: SourceOptions = {},
): Observable<T> {
  return new Observable((subscriber) => {
    const feeder = new Feeder(subscriber, checkFunction('consumer', consumer))
    const watcher = new SubscribedWatcher(fd, checkKeys('options', options, SOURCE_OPTIONS), subscriber)
    // Nothing is emitted during the call of `subscribe`.
    watcher.submit(new ChunkRead(feeder), When.NextTurn)
  })
}
