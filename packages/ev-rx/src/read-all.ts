// Turns reads of the engine into notifications.
import type { Descriptor } from '@node-libev/ev'
import type { CodedError } from '@node-libev/ev/errors'
import { callIn, type Operation, type Owner, When } from '@node-libev/ev/internal'
import { Observable, type Subscriber } from 'rxjs'
import type { SourceOptions } from './observe.js'
import { SubscribedWatcher } from './subscribed-watcher.js'

class Reader<T, O extends Operation> implements Owner {
  constructor(
    readonly subscriber: Subscriber<T>,
    readonly make: (owner: Owner) => O,
    readonly valueIn: (operation: O) => T,
  ) {}

  settled(operation: Operation, error: CodedError | undefined): void {
    callIn((operation.watcher as SubscribedWatcher).context, this, this.notify, operation, error)
  }

  private notify(operation: Operation, error: CodedError | undefined): void {
    const { subscriber } = this
    if (subscriber.closed) return
    if (error) return void subscriber.error(error)
    if (operation.ended) return void subscriber.complete()
    subscriber.next(this.valueIn(operation as O))
    if (!subscriber.closed) operation.watcher.submit(this.make(this))
  }
}

/** Emits the value of one read after the other, until the end of input. */
export function readAll<T, O extends Operation>(
  fd: Descriptor,
  options: SourceOptions | undefined,
  make: (owner: Owner) => O,
  valueIn: (operation: O) => T,
): Observable<T> {
  return new Observable((subscriber) => {
    const watcher = new SubscribedWatcher(fd, options === undefined ? {} : options, subscriber)
    // Nothing is emitted during the call of `subscribe`.
    watcher.submit(make(new Reader(subscriber, make, valueIn)), When.NextTurn)
  })
}
