// Turns reads of the engine into notifications.
import { type Descriptor, READ } from '@node-libev/ev'
import { checkBoolean, checkObject } from '@node-libev/ev/errors'
import { type Operation, type Owner, Port } from '@node-libev/ev/internal'
import { Observable, type Subscription } from 'rxjs'
import type { SourceOptions } from './observe.js'

/** A port with the options of a source, until the subscription ends. */
export function openPort(fd: Descriptor, options: SourceOptions, subscription: Subscription): Port {
  const { loop, priority, ref = true } = checkObject('options', options)
  const port = new Port(fd, loop, checkBoolean('options.ref', ref))
  subscription.add(() => port.close())
  if (priority !== undefined) port.priority = priority
  return port
}

/** Emits the value of one read after the other, until the end of input. */
export function readAll<T, O extends Operation>(
  fd: Descriptor,
  options: SourceOptions | undefined,
  make: (owner: Owner) => O,
  valueIn: (operation: O) => T,
): Observable<T> {
  return new Observable((subscriber) => {
    const port = openPort(fd, options === undefined ? {} : options, subscriber)
    const owner: Owner = {
      settled(operation, error) {
        if (subscriber.closed) return
        if (error) return subscriber.error(error)
        if (operation.ended) return subscriber.complete()
        subscriber.next(valueIn(operation as O))
        if (!subscriber.closed) port.submit(make(owner))
      },
    }
    // Nothing is emitted during the call of `subscribe`.
    if (port.enqueue(make(owner))) port.want(READ)
  })
}
