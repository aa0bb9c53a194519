import { NONE, READ, WRITE } from '@node-libev/ev-native'
import {
  Condition,
  conditionsOf,
  type DescriptorKind,
  Errno,
  identityOf,
  isMarked,
  kindOf,
  markOpenFile,
  setReadAheadSource,
} from '@node-libev/ev-native/internal'
import { type CodedError, systemError } from '../errors.js'
import { costOf, isSpent, renew, spend } from './budget.js'
import type { FdWatcher } from './fd-watcher.js'
import { BLOCKED, DONE, ENDED, HELD, type Operation, PROGRESS, type Step } from './operation.js'
import { append, remove } from './queue.js'
import { announceReadAhead } from './read-ahead.js'
import type { UnsubmittedWrites } from './unsubmitted.js'

/** By descriptor. A state stays when its last watcher has gone, for the sake of its kind and its bytes read ahead. */
const states: (FdState | undefined)[] = []

const takeReadAheadOf = (fd: number, most: number) => FdState.withReadAhead(fd)?.takeReadAhead(most)

/** A descriptor in use: what it is, and a queue for each direction that all layers and loops of a thread share. */
export class FdState {
  readonly fd: number
  readonly kind: DescriptorKind
  /** The first operation of each queue. */
  reads: Operation | undefined = undefined
  writes: Operation | undefined = undefined
  /** The first of a ring, in which the shared ones come first. */
  watchers: FdWatcher | undefined = undefined
  /** The bytes read ahead are those of `aheadBuffer` from `aheadStart`. A new view for each line would cost more than the line. */
  aheadBuffer: Buffer | undefined = undefined
  aheadStart = 0
  unsubmitted: UnsubmittedWrites | undefined = undefined
  /** The last read took all there was, so the next may as well wait for the loop. */
  drained = false
  readonly #identity: number
  /** `READ` and `WRITE`: the queues that are being served. */
  #serving = NONE
  /** `READ` and `WRITE`: what the loop has reported as ready, with no call made since. */
  #reported = NONE

  private constructor(fd: number, identity: number, kind = kindOf(fd)) {
    this.fd = fd
    this.kind = kind
    this.#identity = identity
  }

  /** The state of the file that `fd` names now. Throws `EBADF` if there is none. Its `kind` may be known. */
  static of(fd: number, kind?: DescriptorKind): FdState {
    const identity = identityOf(fd)
    const known = FdState.lastOf(fd)
    if (known !== undefined && known.#identity === identity && !known.wasClosed()) {
      if (known.readAhead && known.mayBeReopened && !isMarked(fd)) known.readAhead = undefined
      return known
    }
    known?.retire()
    if (identity < 0) throw systemError(identity, 'fstat', `fd ${fd}`)
    const state = new FdState(fd, identity, kind)
    while (states.length < fd) states.push(undefined)
    states[fd] = state
    return state
  }

  /** The same without a system call, so it may be an earlier file's. That of an active watcher is always right. */
  static lastOf(fd: number): FdState | undefined {
    return fd < states.length ? states[fd] : undefined
  }

  /** The state of `fd`, if that has bytes read ahead. If it has none, this makes no system call. */
  static withReadAhead(fd: number): FdState | undefined {
    const known = FdState.lastOf(fd)
    return known?.readAhead && known.current && FdState.of(fd).readAhead ? known : undefined
  }

  /** A file, a FIFO or a device can be closed and opened again under the same number, and looks the same then. */
  private get mayBeReopened(): boolean {
    return this.kind !== 'stream' && !this.hasMessages
  }

  /** Bytes that have been taken from the descriptor and not delivered. The next reads give them first. See `keep`. */
  get readAhead(): Buffer | undefined {
    if (this.aheadStart > 0) this.readAhead = this.aheadBuffer?.subarray(this.aheadStart)
    return this.aheadBuffer
  }

  set readAhead(bytes: Buffer | undefined) {
    this.aheadBuffer = bytes
    this.aheadStart = 0
  }

  /** Makes `bytes`, which must not be empty, the bytes read ahead. */
  keep(bytes: Buffer): void {
    if (this.readAhead === undefined) {
      if (this.mayBeReopened) markOpenFile(this.fd)
      setReadAheadSource(takeReadAheadOf)
      announceReadAhead(this.fd)
    }
    this.readAhead = bytes
  }

  /** Removes the first of the bytes read ahead, of which there must be some. */
  takeReadAhead(most: number): Buffer {
    const bytes = this.readAhead as Buffer
    this.readAhead = most < bytes.length ? bytes.subarray(most) : undefined
    return bytes.subarray(0, most)
  }

  /** `close` stops all the watchers at once, and they hear of it later. */
  private wasClosed(): boolean {
    const { watchers } = this
    return watchers !== undefined && !watchers.active && !watchers.loop.destroyed
  }

  /** Whether the number still names the same file. */
  get current(): boolean {
    return identityOf(this.fd) === this.#identity
  }

  /** Ends the state of a descriptor that has been closed. Its watchers fail in their loops' next turn. */
  retire(): void {
    if (states[this.fd] !== this) return
    states[this.fd] = undefined
    for (let each = this.watchers; each; each = each.next === this.watchers ? undefined : each.next) each.orphan()
  }

  /** Each read gives one message, and each write sends one. */
  get hasMessages(): boolean {
    return this.kind === 'datagram' || this.kind === 'packet'
  }

  /** Whether a write made now would overtake another. */
  get hasWrites(): boolean {
    return this.writes !== undefined || this.unsubmitted !== undefined
  }

  first(direction: number): Operation | undefined {
    return direction === READ ? this.reads : this.writes
  }

  /** Has whoever holds writes back submit them. */
  submitUnsubmitted(): void {
    while (this.unsubmitted !== undefined) this.unsubmitted.submitWrites()
  }

  /** Returns whether the operation is first in its queue. */
  add(operation: Operation, direction: number): boolean {
    if (direction === READ) this.reads = append(this.reads, operation)
    else this.writes = append(this.writes, operation)
    return operation.next === operation
  }

  /** The loop says that the descriptor is ready; unless it has `polled`, because we asked it to. */
  ready(direction: number, polled: boolean): void {
    this.#reported |= direction
    if (direction === READ) this.drained = false
    if (polled) renew(this.fd)
  }

  /** Goes on with a held operation. `made` is what came of the call, if a batch has made that. */
  resume(operation: Operation, made?: Step): void {
    operation.unhold()
    this.serve(operation.direction, made)
  }

  /** Does now what can be done up to and including `operation`, without regard to pauses, until `budget` is spent. */
  runNow(operation: Operation, budget = Number.POSITIVE_INFINITY): void {
    const { direction } = operation
    if (direction === READ && this.writes?.connects) this.runNow(this.writes, budget)
    if (!operation.queued) return
    if (direction === READ) this.drained = false
    this.first(direction)?.unhold()
    this.serve(direction, undefined, operation, budget)
  }

  /** Works through a queue until it is empty or has to wait. */
  serve(direction: number, made?: Step, upTo?: Operation, budget = 0): void {
    // An owner that submits from `settled` finds its operation served by the call that is under way.
    if (this.#serving & direction) return
    this.#serving |= direction
    try {
      this.work(direction, made, upTo, budget)
    } catch (error) {
      // A user's callback threw.
      this.first(direction)?.watcher.prompt(direction)
      throw error
    } finally {
      this.#serving &= ~direction
      this.first(direction)?.watcher.updateRef()
    }
  }

  // The hot path of every layer.
  private work(direction: number, made: Step | undefined, upTo: Operation | undefined, budget: number): void {
    const { fd } = this
    for (let operation = this.first(direction); operation; operation = this.first(direction)) {
      if (operation.held || !operation.watcher.active) return
      if (direction === READ && this.writes?.connects) return
      const before = operation.size
      let step = made
      made = undefined
      try {
        if (step === undefined && operation.finished) step = DONE
        if (step === undefined) {
          const forced = budget > 0 && upTo?.queued === true
          if (!forced && isSpent(fd, direction)) return void operation.pause(0)
          step = operation.attempt(this, forced)
          if (step === HELD) return
          if (forced) budget -= costOf(operation.size - before)
          else spend(fd, direction, operation.size - before)
        }
        const reported = this.#reported & direction
        this.#reported &= ~direction
        if (step === BLOCKED && reported) step = this.afterFalseAlarm(operation)
      } catch (error) {
        spend(fd, direction, 0)
        this.complete(operation, error as CodedError, false)
        continue
      }
      if (step === DONE || step === ENDED) {
        this.complete(operation, undefined, step === ENDED)
        continue
      }
      if (step !== PROGRESS && step !== HELD) operation.watcher.want(direction)
      if (step === PROGRESS || operation.size > before) operation.owner.progressed?.(operation)
      if (step !== PROGRESS && operation.queued) return
    }
  }

  /** The call answered `EAGAIN` although the descriptor was reported ready. Just waiting again could spin. */
  private afterFalseAlarm(operation: Operation): Step {
    const reading = operation.direction === READ
    const gone = reading ? Condition.HungUp | Condition.InputEnded : Condition.HungUp
    const ready = reading ? Condition.Readable : Condition.Writable
    const conditions = conditionsOf(this.fd) & (gone | ready | Condition.Failed)
    if (conditions === 0) return BLOCKED
    // Things may have changed between the call and the look.
    const step = operation.attempt(this, true)
    if (step !== BLOCKED) return step
    if (reading && conditions & gone) return ENDED
    // Some are always ready, such as a device that cannot be polled, or a datagram socket with no fixed peer.
    if (conditions === ready) return operation.backOff()
    const errno = conditions & gone && this.kind !== 'terminal' ? Errno.EPIPE : Errno.EIO
    throw systemError(errno, reading ? 'read' : 'write', `fd ${this.fd}${conditions & gone ? ' was hung up' : ''}`)
  }

  private unlink(operation: Operation): void {
    const { direction } = operation
    if (direction === READ) this.reads = remove(this.reads, operation)
    else this.writes = remove(this.writes, operation)
    operation.unhold()
    operation.deadline?.stop()
    operation.watcher.left(operation, direction)
  }

  private complete(operation: Operation, error: CodedError | undefined, ended: boolean): void {
    this.unlink(operation)
    if (ended) operation.phase = 'ended'
    operation.owner.settled(operation, error)
    if (operation.connects) this.serve(READ)
  }

  /** Ends an operation ahead of its turn. */
  cancel(operation: Operation, error: CodedError): void {
    if (operation.queued) this.withdraw([operation], () => error)
  }

  /** The same for several. `reason` makes the error of each. */
  withdraw(operations: Operation[], reason: () => CodedError): void {
    const { reads, writes } = this
    const readsWaited = writes?.connects
    for (const operation of operations) this.unlink(operation)
    // Not at once: those that are first now may be about to be cancelled too.
    const readsGoOn = this.reads !== reads || (readsWaited && this.writes !== writes)
    if (readsGoOn && !(this.#serving & READ)) this.reads?.watcher.prompt(READ)
    if (this.writes !== writes && !(this.#serving & WRITE)) this.writes?.watcher.prompt(WRITE)
    for (const operation of operations) operation.owner.settled(operation, operation.finished ? undefined : reason())
  }
}
