import { FdWatcher } from '../engine/fd-watcher.js'
import type { Operation } from '../engine/operation.js'
import { Write } from '../engine/operations/write.js'
import { behind } from '../engine/queue.js'
import { type CodedError, codedError } from '../errors.js'
import { close } from '../fd.js'
import type { Loop } from '../loop.js'
import type { Writer } from './call-batch.js'
import { CoalescedWrites } from './coalesced-writes.js'
import type { Completions } from './completions.js'
import type { Connection } from './connection.js'
import { leaveSwap } from './swap-operations.js'

/** What a owned needs of its proactor. */
export interface Table {
  readonly loop: Loop
  readonly completions: Completions
  connectionFor(fd: number): Connection
  forget(owned: OwnedFd): void
}

/**
 * A watcher that owns its descriptor. It must not refer to the `Connection`, except through an operation: the loop
 * holds the owned, and the connection has to be collectable.
 */
export class OwnedFd extends FdWatcher implements Writer {
  readonly table: Table
  /** Its writes have not been tried yet: they go out with those of other connections. */
  #gathered = false
  #coalesced: CoalescedWrites | undefined

  constructor(table: Table, fd: number) {
    super(fd, table.loop)
    this.table = table
  }

  /** Takes a write as a rider, or returns false. */
  coalesce(context: unknown, conn: Connection, buffer: Buffer): boolean {
    if (!this.#gathered) return false
    if (!this.#coalesced) {
      const first = this.onlyWrite
      if (!first || !CoalescedWrites.mayFollow(first, this.state)) return false
      this.#coalesced = new CoalescedWrites(first)
    }
    return this.#coalesced.add(context, conn, buffer)
  }

  /** Queues the coalesced, so that what is queued next comes after them. */
  submitCoalesced(): void {
    const coalesced = this.#coalesced
    this.#coalesced = undefined
    if (coalesced) this.submitAll(coalesced.asOperations())
  }

  write(write: Write): void {
    const first = this.enqueue(write, true)
    if (this.#gathered) return
    if (!first) return void leaveSwap(write)
    this.#gathered = true
    this.table.completions.calls.addWriter(this)
  }

  get soleWrite(): Write | undefined {
    return this.#coalesced ? undefined : this.onlyWrite
  }

  private get onlyWrite(): Write | undefined {
    const write = this.state.writes
    return write instanceof Write && write.held && write.next === write && write.untouched && this.active
      ? write
      : undefined
  }

  resumeWriting(): void {
    const { state } = this
    const coalesced = this.#coalesced
    this.#gathered = false
    this.#coalesced = undefined
    if (coalesced) this.submitAll(coalesced.send(this.onlyWrite, this.table.completions))
    if (state.writes?.held) state.resume(state.writes)
    for (let each = state.writes; each; each = behind(state.writes, each)) leaveSwap(each)
  }

  /** Tries the writes that were being held back, so that what is done next to the descriptor comes after them. */
  flush(): void {
    this.submitCoalesced()
    const first = this.state.writes
    if (first && !first.connects) this.state.runNow(first.prev as Operation)
  }

  /** Ends every operation with `reason`, and closes the descriptor. Returns whether it did close it. */
  shut(reason: () => CodedError = connectionClosed): boolean {
    this.flush()
    if (this.closed) return false
    // If someone else has closed the descriptor, the number is no longer ours to close.
    const ours = this.active && this.state.current
    let error: CodedError | undefined
    // One error for all, of which there may be a million.
    this.close(() => {
      error ??= reason()
      return error
    })
    this.table.forget(this)
    try {
      if (ours) close(this.state.fd)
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
