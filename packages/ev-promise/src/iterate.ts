import type { Wait } from './wait.js'

/** What a step resolves with when there are no more. */
export const END = null

/**
 * An iterator that makes one wait for each value asked of it, so nothing queues up. Unlike a generator,
 * it can be told to return while a step is under way.
 */
export function iterate<T>(step: () => Wait<T | typeof END>, close?: () => void): AsyncIterableIterator<T> {
  const finished = { done: true, value: undefined } as const
  let over = false
  let current: Wait<T | typeof END> | undefined
  let asked = 0
  let last: Promise<unknown> = Promise.resolve()

  function finish(): typeof finished {
    over = true
    current?.resolve(END)
    close?.()
    return finished
  }

  async function pull(): Promise<IteratorResult<T>> {
    try {
      if (over) return finished
      current = step()
      const value = await current.promise
      return value === END ? finish() : { done: false, value }
    } catch (error) {
      finish()
      throw error
    } finally {
      asked--
    }
  }

  return {
    next() {
      const result = asked++ === 0 ? pull() : last.then(pull, pull)
      last = result
      return result
    },
    return: async () => finish(),
    [Symbol.asyncIterator]() {
      return this
    },
  }
}
