import type { FdState } from '../engine/fd-state.js'
import { mayCopyTogether, Write, writeCopied } from '../engine/operations/write.js'
import type { CodedError } from '../errors.js'
import type { Completions } from './completions.js'
import type { Connection } from './connection.js'
import type { Result } from './result.js'

/**
 * Small writes with no limit that follow one that is being held back. They nearly always go out with it, so each is
 * kept as the result that it will then have: to queue an operation for each would double the cost of a burst.
 */
export class CoalescedWrites {
  readonly #first: Write
  readonly #results: Result<unknown>[] = []
  #bytes: number

  constructor(first: Write) {
    this.#first = first
    this.#bytes = first.length
  }

  /** Whether a write could have coalesced. */
  static mayFollow(first: Write, state: FdState): boolean {
    return mayCopyTogether(state, first.length, first.length)
  }

  /** Returns false if the write has to be an operation. */
  add(context: unknown, conn: Connection, buffer: Buffer): boolean {
    const size = buffer.length
    if (!mayCopyTogether(this.#first.watcher.state, size, this.#bytes + size)) return false
    this.#bytes += size
    const error = undefined
    this.#results.push({ operation: 'write', context, conn, buffer, isSwapBuffer: false, size, error, accepted: error })
    return true
  }

  /** Tries them all with the first, if that is still the only write. Returns the operations for what is left. */
  send(only: Write | undefined, completions: Completions): Write[] {
    const first = this.#first
    const results = this.#results
    if (only !== first || results.some(isGone)) return this.asOperations()
    const { state } = first.watcher
    let left: number
    try {
      left = writeCopied(state, first.buffer, results)
    } catch (error) {
      state.cancel(first, error as CodedError)
      return this.asOperations()
    }
    state.resume(first, first.wrote(Math.min(left, first.length)))
    left -= first.length
    let count = 0
    for (; count < results.length && left >= (results[count] as Result<unknown>).size; count++) {
      left -= (results[count] as Result<unknown>).size
      completions.add(results[count] as Result<unknown>)
    }
    const rest = this.asOperations(count)
    if (rest[0] && left > 0) rest[0].size = left
    return rest
  }

  asOperations(from = 0): Write[] {
    return this.#results.slice(from).map(({ context, conn, buffer, size }) => {
      const write = new Write(conn, buffer, size)
      write.data = context
      return write
    })
  }
}

const isGone = ({ buffer, size }: Result<unknown>) => buffer.length !== size
