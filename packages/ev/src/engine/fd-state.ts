import { READ, WRITE } from '@node-libev/ev-native'
import { Condition, conditionsOf, type DescriptorKind, Errno, identityOf, kindOf } from '@node-libev/ev-native/internal'
import { type CodedError, systemError } from '../errors.js'
import { costOf, isSpent, renew, spend } from './budget.js'
import type { FdWatcher } from './fd-watcher.js'
import { BLOCKED, DONE, ENDED, HELD, type Operation, PROGRESS, type Step } from './operation.js'
import { append, behind, remove } from './queue.js'

// The low bits of the state are READ and WRITE, set while that queue is being served.
/** Shifts a direction to its bit for "the loop has reported it ready, and no call has been made since". */
const WOKEN = 2
const DRAINED = 1 << 4

export interface UnsubmittedWrites {
  /** Submits the writes. */
  submitWrites(): void
}

/** By descriptor. A state with no watcher left stays, so that the next single call need not find out its kind. */
const states: (FdState | undefined)[] = []

/** A descriptor in use: what it is, and a queue for each direction that all layers and loops of a thread share. */
export class FdState {
  readonly fd: number
  readonly kind: DescriptorKind
  /** The first operation of each queue. */
  reads: Operation | undefined = undefined
  writes: Operation | undefined = undefined
  /** The first of a list. */
  watchers: FdWatcher | undefined = undefined
  /** Bytes that someone else took from the descriptor, and that the next reads must give first. */
  readAhead: Buffer | undefined = undefined
  /** A stream that has writes which it has not submitted yet, and which others must not overtake. */
  unsubmitted: UnsubmittedWrites | undefined = undefined
  readonly #identity: number
  #bits = 0

  private constructor(fd: number, identity: number, kind: DescriptorKind) {
    this.fd = fd
    this.kind = kind
    this.#identity = identity
  }

  /** The state of the file that `fd` names now. Throws `EBADF` if there is none. */
  static of(fd: number): FdState {
    const identity = identityOf(fd)
    const known = states[fd]
    const same = known !== undefined && known.#identity === identity
    if (same && known.inUse()) return known
    known?.retire()
    if (identity < 0) throw systemError(identity, 'fstat', `fd ${fd}`)
    const state = new FdState(fd, identity, same ? known.kind : kindOf(fd))
    while (states.length < fd) states.push(undefined)
    states[fd] = state
    return state
  }

  static hasWatchers(fd: number): boolean {
    return fd < states.length && states[fd]?.watchers !== undefined
  }

  static hasWrites(fd: number): boolean {
    const state = fd < states.length ? states[fd] : undefined
    return state !== undefined && (state.writes !== undefined || state.unsubmitted !== undefined)
  }

  /** `close` stops the watchers at once, and they hear of it later. */
  private inUse(): boolean {
    for (let watcher = this.watchers; watcher; watcher = watcher.sibling)
      if (!watcher.active && !watcher.loop.destroyed) return false
    return this.watchers !== undefined
  }

  /** Whether the number still names the same file. */
  get current(): boolean {
    return identityOf(this.fd) === this.#identity
  }

  /** Ends the state of a descriptor that has been closed. Its watchers fail in their loops' next turn. */
  retire(): void {
    if (states[this.fd] === this) states[this.fd] = undefined
    for (let watcher = this.watchers; watcher; watcher = watcher.sibling) watcher.orphan()
  }

  /** Each read gives one message, and each write sends one. */
  get hasMessages(): boolean {
    return this.kind === 'datagram' || this.kind === 'packet'
  }

  /** The last read took all there was, so the next may as well wait for the loop. */
  get drained(): boolean {
    return (this.#bits & DRAINED) !== 0
  }

  set drained(drained: boolean) {
    this.#bits = drained ? this.#bits | DRAINED : this.#bits & ~DRAINED
  }

  first(direction: number): Operation | undefined {
    return direction === READ ? this.reads : this.writes
  }

  /** Has the unsubmitted submit its writes, and makes `next` the one. */
  submitUnsubmitted(next?: UnsubmittedWrites): void {
    const { unsubmitted } = this
    this.unsubmitted = undefined
    unsubmitted?.submitWrites()
    this.unsubmitted = next
  }

  /** Returns whether the operation is first in its queue. */
  add(operation: Operation, direction: number): boolean {
    if (direction === READ) this.reads = append(this.reads, operation)
    else this.writes = append(this.writes, operation)
    return operation.next === operation
  }

  /** The loop says that the descriptor is ready; unless it has `polled`, because we asked it to. */
  ready(direction: number, polled: boolean): void {
    this.#bits = (this.#bits | (direction << WOKEN)) & ~(direction === READ ? DRAINED : 0)
    if (polled) renew(this.fd)
  }

  /** A pause is over. */
  wake(operation: Operation): void {
    renew(this.fd)
    this.resume(operation)
  }

  /** Goes on with a held operation. `made` is what came of the call, if its owner has made that. */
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
    if (this.#bits & direction) return
    this.#bits |= direction
    try {
      this.work(direction, made, upTo, budget)
    } catch (error) {
      // A user's callback threw.
      this.first(direction)?.watcher.prompt(direction)
      throw error
    } finally {
      this.#bits &= ~direction
      this.first(direction)?.watcher.updateRef()
    }
  }

  // The hot path of every layer.
  private work(direction: number, made: Step | undefined, upTo: Operation | undefined, budget: number): void {
    const { fd } = this
    for (let operation = this.first(direction); operation; operation = this.first(direction)) {
      if (operation.held || !operation.watcher.active) return
      if (direction === READ && this.writes?.connects) return
      let step = made
      made = undefined
      try {
        if (step === undefined && operation.finished) step = DONE
        if (step === undefined) {
          const forced = budget > 0 && upTo?.queued === true
          if (!forced && isSpent(fd, direction)) return void operation.pause(0)
          const before = operation.size
          step = operation.attempt(this, forced)
          if (step === HELD) return
          if (forced) budget -= costOf(operation.size - before)
          else spend(fd, direction, operation.size - before)
        }
        const woken = this.#bits & (direction << WOKEN)
        this.#bits &= ~woken
        if (step === BLOCKED && woken) step = this.afterFalseAlarm(operation)
      } catch (error) {
        spend(fd, direction, 0)
        this.complete(operation, error as CodedError)
        continue
      }
      if (step === DONE || step === ENDED) {
        if (step === ENDED) operation.end()
        this.complete(operation, undefined)
      } else if (step !== PROGRESS) {
        if (step !== HELD) operation.watcher.want(direction)
        return
      }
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
    operation.limit?.stop()
    operation.watcher.left(direction)
  }

  private complete(operation: Operation, error: CodedError | undefined): void {
    this.unlink(operation)
    operation.owner.settled(operation, error)
    if (operation.connects) this.serve(READ)
  }

  /** Ends an operation ahead of its turn. */
  cancel(operation: Operation, error: CodedError): void {
    if (operation.queued) this.withdraw([operation], () => error)
  }

  /** Ends a watcher's operations. */
  abandon(watcher: FdWatcher, directions: number, reason: () => CodedError): void {
    const operations: Operation[] = []
    for (const first of [this.writes, this.reads]) {
      if (!first || !(first.direction & directions)) continue
      for (let each: Operation | undefined = first; each; each = behind(first, each))
        if (each.watcher === watcher) operations.push(each)
    }
    this.withdraw(operations, reason)
  }

  private withdraw(operations: Operation[], reason: () => CodedError): void {
    const { reads, writes } = this
    for (const operation of operations) this.unlink(operation)
    // Not at once: those that are first now may be about to be cancelled too.
    if (this.reads !== reads && !(this.#bits & READ)) this.reads?.watcher.prompt(READ)
    if (this.writes !== writes && !(this.#bits & WRITE)) this.writes?.watcher.prompt(WRITE)
    for (const operation of operations) operation.owner.settled(operation, operation.finished ? undefined : reason())
  }
}
