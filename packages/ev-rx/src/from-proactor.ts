import { invalidType } from '@node-libev/ev/errors'
import { Proactor, type Result } from '@node-libev/ev/proactor'
import { Observable, type Subscriber } from 'rxjs'

/** Shared by a proactor's subscribers, so that what one leaves of a batch when it unsubscribes goes to the next. */
interface Outlet<Context> {
  /** Last first. */
  results: Result<Context>[]
  subscribers: Set<Subscriber<Result<Context>>>
}

const outlets = new WeakMap<object, Outlet<unknown>>()

function emit<Context>(outlet: Outlet<Context>, subscriber: Subscriber<Result<Context>>): void {
  while (outlet.results.length > 0 && !subscriber.closed) subscriber.next(outlet.results.pop() as Result<Context>)
}

function snapshot<Context>(result: Result<Context>): Result<Context> {
  return result.isSwapBuffer ? { ...result, buffer: Buffer.from(result.buffer), isSwapBuffer: false } : result
}

/**
 * Emits the proactor's results one by one, with swap buffers copied, and completes when it is closed. Each result
 * goes to one subscriber only. The loop is the proactor's, and its operations are what keeps the process alive.
 */
export function fromProactor<Context>(proactor: Proactor<Context>): Observable<Result<Context>> {
  return new Observable((subscriber) => {
    if (!(proactor instanceof Proactor)) throw invalidType('proactor', 'a Proactor', proactor)
    if (!outlets.has(proactor)) outlets.set(proactor, { results: [], subscribers: new Set() })
    const outlet = outlets.get(proactor) as Outlet<Context>
    outlet.subscribers.add(subscriber)
    const unsubscribed = new AbortController()

    async function pump(): Promise<void> {
      for (;;) {
        emit(outlet, subscriber)
        for (const other of outlet.subscribers) emit(outlet, other)
        const batch = await proactor.waitIO(unsubscribed)
        outlet.results = batch.map(snapshot).reverse().concat(outlet.results)
      }
    }

    pump().catch((error) => (proactor.closed ? subscriber.complete() : subscriber.error(error)))
    return () => {
      outlet.subscribers.delete(subscriber)
      unsubscribed.abort()
    }
  })
}
