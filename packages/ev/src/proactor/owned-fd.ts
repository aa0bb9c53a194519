import { FdWatcher } from '../engine/fd-watcher.js'
import type { Operation } from '../engine/operation.js'
import { Write } from '../engine/operations/write.js'
import { behind } from '../engine/queue.js'
import { type CodedError, codedError } from '../errors.js'
import { close } from '../fd.js'
import type { Loop } from '../loop.js'
import type { Writer } from './call-batch.js'
import { Riders } from './coalesced-writes.js'
import type { Completions } from './completions.js'
import type { Connection } from './connection.js'
import { leaveSwap } from './swap-operations.js'

/** What a link needs of its proactor. */
export interface Home {
  readonly loop: Loop
  readonly completions: Completions
  connectionFor(fd: number): Connection
  forget(link: Link): void
}

/**
 * A watcher that owns its descriptor. It must not refer to the `Connection`, except through an operation: the loop
 * holds the link, and the connection has to be collectable.
 */
export class Link extends FdWatcher implements Writer {
  readonly home: Home
  /** Its writes have not been tried yet: they go out with those of other connections. */
  #gathered = false
  #riders: Riders | undefined

  constructor(home: Home, fd: number) {
    super(fd, home.loop)
    this.home = home
  }

  /** Takes a write as a rider, or returns false. */
  ride(context: unknown, conn: Connection, buffer: Buffer): boolean {
    if (!this.#gathered) return false
    if (!this.#riders) {
      const leader = this.onlyWrite
      if (!leader || !Riders.mayFollow(leader, this.state)) return false
      this.#riders = new Riders(leader)
    }
    return this.#riders.add(context, conn, buffer)
  }

  /** Queues the riders, so that what is queued next comes after them. */
  seatRiders(): void {
    const riders = this.#riders
    this.#riders = undefined
    if (riders) this.submitAll(riders.asOperations())
  }

  write(write: Write): void {
    const first = this.enqueue(write, true)
    if (this.#gathered) return
    if (!first) return void leaveSwap(write)
    this.#gathered = true
    this.home.completions.transfers.addWriter(this)
  }

  get soleWrite(): Write | undefined {
    return this.#riders ? undefined : this.onlyWrite
  }

  private get onlyWrite(): Write | undefined {
    const write = this.state.writes
    return write instanceof Write && write.held && write.next === write && write.untouched && this.active
      ? write
      : undefined
  }

  resumeWriting(): void {
    const { state } = this
    const riders = this.#riders
    this.#gathered = false
    this.#riders = undefined
    if (riders) this.submitAll(riders.send(this.onlyWrite, this.home.completions))
    if (state.writes?.held) state.resume(state.writes)
    for (let each = state.writes; each; each = behind(state.writes, each)) leaveSwap(each)
  }

  /** Tries the writes that were being held back, so that what is done next to the descriptor comes after them. */
  flush(): void {
    this.seatRiders()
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
    this.home.forget(this)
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
