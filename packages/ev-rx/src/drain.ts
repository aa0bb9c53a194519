import type { Descriptor } from '@node-libev/ev'
import { checkKeys } from '@node-libev/ev/errors'
import { callIn, Drain } from '@node-libev/ev/internal'
import { Observable, type Subscriber } from 'rxjs'
import { SOURCE_OPTIONS, type SourceOptions } from './observe.js'
import { SubscribedWatcher } from './subscribed-watcher.js'

function finish(this: Subscriber<void>, error: Error | undefined): void {
  if (this.closed) return
  if (error) return void this.error(error)
  this.next()
  this.complete()
}

/**
 * Emits once and completes when all that was written to a serial port before the subscription has left it. Flow control
 * can hold output back for ever, so add a `timeout`. A port that is unplugged or hung up is the error `EIO`.
 *
 * @example
 * concat(of('AT\r').pipe(writeTo(port)), drain(port)).subscribe({ complete: () => close(port) })
 */
export function drain(fd: Descriptor, options: SourceOptions = {}): Observable<void> {
  return new Observable((subscriber) => {
    const watcher = new SubscribedWatcher(fd, checkKeys('options', options, SOURCE_OPTIONS), subscriber)
    watcher.submit(new Drain({ settled: (_, error) => callIn(watcher.context, subscriber, finish, error, undefined) }))
  })
}
