import { Signal, type SignalSpec } from '@node-libev/ev'
import type { Observable } from 'rxjs'
import { observe, type SourceOptions } from './observe.js'

/** Emits the signal's name each time the process gets it. While subscribed, its default action is off. */
export function fromSignal(name: SignalSpec, options?: SourceOptions): Observable<NodeJS.Signals> {
  return observe(
    options,
    (loop) => new Signal(loop).start(name),
    (subscriber, signal) => subscriber.next(signal.signalName as NodeJS.Signals),
  )
}
