import { invalidType } from '@node-libev/ev/errors'
import { Proactor, type Result } from '@node-libev/ev/proactor'
import { Observable } from 'rxjs'

/** What a subscriber left of a batch when it unsubscribed, last first, for the next one. */
const leftovers = new WeakMap<object, Result<unknown>[]>()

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
    const results = (leftovers.get(proactor) ?? []) as Result<Context>[]
    leftovers.set(proactor, results)
    const unsubscribed = new AbortController()

    async function pump(): Promise<void> {
      for (;;) {
        while (results.length > 0 && !subscriber.closed) subscriber.next(results.pop() as Result<Context>)
        for (const result of (await proactor.waitIO(unsubscribed)).reverse()) results.push(snapshot(result))
      }
    }

    pump().catch((error) => (proactor.closed ? subscriber.complete() : subscriber.error(error)))
    return () => unsubscribed.abort()
  })
}
