import type { Outcome } from '@node-libev/ev-native'
import type { DescriptorKind } from '@node-libev/ev-native/internal'
import {
  FdWatcher,
  LARGEST_STEP,
  mayCopyTogether,
  type UnsubmittedWrites,
  Write,
  writeCopied,
} from '../engine/index.js'
import { type CodedError, codedError } from '../errors.js'
import { close } from '../fd.js'
import type { Connection } from './connection.js'
import type { ConnectionTable } from './connection-table.js'
import type { Result } from './result.js'

/**
 * Writes that are held back. They nearly always go out in one call, so each is kept as the result that it will then
 * have: to queue an operation for each would double the cost of a burst.
 */
interface CoalescedWrites {
  readonly results: Result<unknown>[]
  bytes: number
  longest: number
}

const isGone = ({ buffer, size }: Result<unknown>) => buffer.length !== size

/**
 * A watcher that owns its descriptor. It must not refer to the `Connection`, except through an operation or a write:
 * the loop holds the watcher, and the connection has to be collectable.
 */
export class OwnedFd extends FdWatcher implements UnsubmittedWrites {
  readonly table: ConnectionTable
  #held: CoalescedWrites | undefined

  constructor(table: ConnectionTable, fd: number, kind?: DescriptorKind) {
    super(fd, table.loop, true, kind)
    this.table = table
  }

  /** Holds a write back until the proactor's batch goes out. Returns false if it has to be an operation. */
  coalesce(context: unknown, conn: Connection, buffer: Buffer, isSwapBuffer: boolean): boolean {
    const size = buffer.length
    const held = this.#held
    const error = undefined
    const result = { operation: 'write', context, conn, buffer, isSwapBuffer, size, error, accepted: error } as const
    if (held) {
      held.results.push(result)
      held.bytes += size
      if (size > held.longest) held.longest = size
      return true
    }
    this.holdWrites(this)
    if (!this.active || this.hasQueuedWrites) {
      this.endHold(this)
      return false
    }
    this.#held = { results: [result], bytes: size, longest: size }
    this.table.completions.writes.add(this)
    return true
  }

  /** Ends the hold. */
  #take(): CoalescedWrites | undefined {
    const held = this.#held
    this.#held = undefined
    this.endHold(this)
    return held
  }

  /** If it holds just one write, which one plain call can make, the caller makes that and calls `afterCall`. */
  takeSingleWrite(): Result<unknown>[] | undefined {
    const held = this.#held
    if (held?.results.length !== 1 || held.bytes > LARGEST_STEP || !this.active) return undefined
    return isGone(held.results[0] as Result<unknown>) ? undefined : this.#take()?.results
  }

  submitWrites(): void {
    const held = this.#take()
    if (!held) return
    const { results, bytes, longest } = held
    const copies = this.active && mayCopyTogether(this.descriptorKind, longest, bytes) && !results.some(isGone)
    if (!copies) return void this.#queue(results, 0)
    let outcome: Outcome
    try {
      outcome = writeCopied(this.descriptor, results)
    } catch (error) {
      outcome = error as CodedError
    }
    this.afterCall(results, outcome)
  }

  /** Completes the writes that a call has settled, and queues the rest. */
  afterCall(results: Result<unknown>[], outcome: Outcome): void {
    const { completions } = this.table
    if (typeof outcome !== 'number') {
      completions.add({ ...(results[0] as Result<unknown>), size: 0, error: outcome })
      return void this.#queue(results.slice(1), 0)
    }
    let [done, left] = [0, outcome]
    for (let result = results[0]; result && left >= result.size; result = results[++done]) {
      left -= result.size
      completions.add(result)
    }
    if (done < results.length) this.#queue(results.slice(done), Math.max(left, 0))
  }

  /** `written` bytes of the first have gone out. */
  #queue(results: Result<unknown>[], written: number): void {
    const writes = results.map(({ context, conn, buffer, size }, index) => {
      const write = new Write(conn, buffer, size)
      write.data = context
      if (index === 0) write.size = written
      return write
    })
    this.submitTogether(writes)
    for (const write of writes) this.table.completions.swap.outlive(write)
  }

  /** Ends every operation with `reason`, and closes the descriptor. Returns whether it did close it. */
  shut(reason: () => CodedError = connectionClosed): boolean {
    this.flush()
    if (this.closed) return false
    // If someone else has closed the descriptor, the number is no longer ours to close.
    const ours = this.current
    let error: CodedError | undefined
    // One error for all, of which there may be a million.
    this.close(() => {
      error ??= reason()
      return error
    })
    this.table.forget(this)
    try {
      if (ours) close(this.descriptor)
      return ours
    } catch {
      return false
    }
  }

  protected override failed(reason: () => CodedError): void {
    this.shut(reason)
  }
}

export function connectionClosed(): CodedError {
  return codedError('ERR_EV_CONN_CLOSED', 'conn has been freed')
}
