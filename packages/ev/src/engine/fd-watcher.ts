import { CUSTOM, ERROR, NONE, READ, WRITE } from '@node-libev/ev-native'
import { isRunning } from '@node-libev/ev-native/internal'
import { type CodedError, failureOf } from '../errors.js'
import { type Descriptor, descriptorNumber } from '../fd.js'
import { Loop } from '../loop.js'
import { Io } from '../watchers/io.js'
import type { Watcher } from '../watchers/watcher.js'
import { FdState } from './fd-state.js'
import type { Operation } from './operation.js'
import { behind } from './queue.js'

// The low bits of the state are the watcher's events.
const INTEREST = READ | WRITE
const MAY_REF = 1 << 2
const HAS_REF = 1 << 3
const CLOSED = 1 << 4
/** The rest counts the users of a shared watcher. */
const USER = 1 << 5

/**
 * A user's hold on a state: the watcher, with its loop and priority, through which that user's operations wait.
 *
 * It is active from start to end, so that it hears of a close, and keeps the process alive only while one of its
 * operations waits. Its interest in reading stays between them, so that a steady exchange costs no `epoll_ctl`, and
 * goes with the first event that finds no use.
 */
export class FdWatcher extends Io {
  readonly state: FdState
  /** The state's next watcher. */
  sibling: FdWatcher | undefined
  #bits: number
  #reads = 0
  #writes = 0

  constructor(fd: Descriptor, loop: Loop | undefined, ref = true) {
    super(loop)
    this.state = FdState.of(descriptorNumber(fd))
    this.#bits = ref ? MAY_REF : 0
    this.set(this, this.onEvent).unref().start(this.state.fd, NONE).errorOnDestroy = true
    this.sibling = this.state.watchers
    this.state.watchers = this
  }

  /** One watcher for all who ask alike, until each has called `unshare`: libev is slow to stop one of many on a number. */
  static shared(fd: Descriptor, loop: Loop | undefined, ref = true): FdWatcher {
    const number = descriptorNumber(fd)
    let watcher = FdState.hasWatchers(number) ? FdState.of(number).watchers : undefined
    for (; watcher; watcher = watcher.sibling) {
      const alike = ((watcher.#bits & MAY_REF) !== 0) === ref && watcher.loop === (loop ?? Loop.default())
      if (alike && watcher.#bits >= USER && watcher.active) break
    }
    watcher?.refresh()
    watcher ??= new FdWatcher(number, loop, ref)
    watcher.#bits += USER
    return watcher
  }

  /** Without the check of the argument, which is a walk up a long chain of classes. */
  override get active(): boolean {
    return isRunning(this)
  }

  /** A path that was closed behind our back and opened again looks the same, but the kernel no longer watches it. */
  private refresh(): void {
    const { state } = this
    if (this.#reads + this.#writes > 0 || state.kind === 'stream' || state.hasMessages) return
    state.drained = false
    if (this.#bits & INTEREST) this.setInterest(NONE)
  }

  unshare(): void {
    this.#bits -= USER
    if (this.#bits < USER) this.close()
  }

  /** Queues an operation, and tries it at once if it is first. */
  submit(operation: Operation): void {
    if (this.add(operation)) this.state.serve(operation.direction)
    if (operation.queued) this.updateRef()
  }

  /** The same for several of one direction, so that writes can go out joined. */
  submitAll(operations: readonly Operation[]): void {
    let first: Operation | undefined
    for (const operation of operations) if (this.add(operation)) first = operation
    if (first) this.state.serve(first.direction)
    this.updateRef()
  }

  /** Like `submit`, but without regard to the budget. */
  submitForced(operation: Operation): void {
    const first = this.add(operation)
    if (first || (operation.queued && this.state.first(operation.direction)?.held)) this.state.runNow(operation)
    if (operation.queued) this.updateRef()
  }

  /** Only queues it. If that returns true it is first, and the caller must serve it, pause it or `want` an event. */
  enqueue(operation: Operation, held = false): boolean {
    const first = this.add(operation)
    if (first && held) operation.hold()
    this.updateRef()
    return first
  }

  private add(operation: Operation): boolean {
    const { direction } = operation
    operation.watcher = this
    if (direction === WRITE && this.state.unsubmitted) this.state.submitUnsubmitted()
    if (!this.active) {
      this.fail(() => failureOf(this))
      operation.owner.settled(operation, failureOf(this))
      return false
    }
    if (direction === READ) this.#reads++
    else this.#writes++
    return this.state.add(operation, direction)
  }

  /** The bytes that have gone out of its writes that are still queued. */
  get partlyWritten(): number {
    const { writes } = this.state
    let bytes = 0
    for (let each = writes; each && (each.size > 0 || each.length === 0); each = behind(writes, each)) {
      if (each.watcher === this) bytes += each.size
    }
    return bytes
  }

  /** Fails the operations of one direction, or of both. `reason` makes the error of each. */
  cancelAll(directions: number, reason: () => CodedError): void {
    if (this.#reads + this.#writes > 0) this.state.abandon(this, directions, reason)
  }

  /** For the state: an operation has left its queue. */
  left(direction: number): void {
    if ((direction === READ ? --this.#reads : --this.#writes) === 0) this.updateRef()
  }

  /** An operation that is held waits for its own timer, or for its owner. */
  updateRef(): void {
    const { reads, writes } = this.state
    const waits =
      (this.#reads > 0 && !(reads?.held && reads.watcher === this)) ||
      (this.#writes > 0 && !(writes?.held && writes.watcher === this))
    const wanted = waits && this.#bits & MAY_REF ? HAS_REF : 0
    if (wanted === (this.#bits & HAS_REF)) return
    this.#bits ^= HAS_REF
    if (wanted) this.ref()
    else this.unref()
  }

  /** Changes whether waiting keeps the process alive. */
  setRef(ref: boolean): void {
    this.#bits = ref ? this.#bits | MAY_REF : this.#bits & ~MAY_REF
    this.updateRef()
  }

  /** Gives another watcher this one's priority, and its say in keeping the process alive. */
  inheritPriorityAndRef<W extends Watcher>(watcher: W): W {
    watcher.priority = this.priority
    return this.#bits & MAY_REF ? watcher : watcher.unref()
  }

  /** Has the loop report when the descriptor is ready. */
  want(direction: number): void {
    if (!(this.#bits & direction)) this.setInterest((this.#bits & INTEREST) | direction)
  }

  /** The same, and has the queue served in the next turn whether it is ready or not. */
  prompt(direction: number): void {
    this.want(direction)
    if (this.active) this.feedEvent(direction | CUSTOM)
  }

  private setInterest(events: number): void {
    if (!this.active) return
    // The restart would follow the number to another file.
    if (!this.state.current) return void this.state.retire()
    this.#bits = (this.#bits & ~INTEREST) | events
    try {
      this.events = events
    } catch (error) {
      this.stop().fail(() => error as CodedError)
    }
  }

  private waitsOn(direction: number): boolean {
    const first = this.state.first(direction)
    // A Unix socket that waits for room in a backlog is reported as hung up all the while.
    return first?.watcher === this && !first.held && !(direction === READ && this.state.writes?.connects)
  }

  private onEvent(_io: Io, revents: number): void {
    if (revents & ERROR) return void this.fail(() => failureOf(this))
    const { state } = this
    let useless = NONE
    if (revents & WRITE) {
      state.ready(WRITE, !(revents & CUSTOM))
      if (this.waitsOn(WRITE)) state.serve(WRITE)
      if (!this.waitsOn(WRITE)) useless = WRITE
    }
    if (revents & READ) {
      state.ready(READ, !(revents & CUSTOM))
      if (this.waitsOn(READ)) state.serve(READ)
      else useless |= READ
    }
    if (this.#bits & useless) this.setInterest(this.#bits & INTEREST & ~useless)
  }

  /** For the state: the descriptor has been closed behind our back. */
  orphan(): void {
    if (this.active) this.stop().feedEvent(ERROR)
  }

  private fail(reason: () => CodedError): void {
    if (this.#bits & CLOSED) return
    if (!this.state.current) this.state.retire()
    this.failed(reason)
  }

  /** The descriptor has been closed, or the loop destroyed. An override must close the watcher too. */
  protected failed(reason: () => CodedError): void {
    this.close(reason)
  }

  get closed(): boolean {
    return (this.#bits & CLOSED) !== 0
  }

  /** Stops the watcher, and fails the operations that are left. The descriptor stays open. */
  close(reason: () => CodedError = () => failureOf(this)): void {
    if (this.#bits & CLOSED) return
    this.#bits |= CLOSED
    this.stop()
    const { state } = this
    let before = state.watchers
    while (before && before.sibling !== this) before = before.sibling
    if (before) before.sibling = this.sibling
    else state.watchers = this.sibling
    this.cancelAll(READ | WRITE, reason)
  }
}
