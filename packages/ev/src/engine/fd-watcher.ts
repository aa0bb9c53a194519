import { CUSTOM, ERROR, NONE, READ, WRITE } from '@node-libev/ev-native'
import { type DescriptorKind, isRunning } from '@node-libev/ev-native/internal'
import { type CodedError, codedError, failureOf } from '../errors.js'
import { type Descriptor, descriptorNumber } from '../fd.js'
import { Loop } from '../loop.js'
import { Io } from '../watchers/io.js'
import { Timer } from '../watchers/timer.js'
import type { Watcher } from '../watchers/watcher.js'
import { renew } from './budget.js'
import { Deadline, type Limit } from './deadline.js'
import { FdState } from './fd-state.js'
import type { Operation } from './operation.js'
import { behind } from './queue.js'
import { wakeOnReadAhead } from './read-ahead.js'
import type { UnsubmittedWrites } from './unsubmitted.js'

/** When an operation that is first in its queue gets its first try. */
export enum When {
  /** During the call that submits it, unless the descriptor has spent its budget. */
  Now,
  /** During that call, whatever the budget, and after what is paused ahead of it. */
  Forced,
  /** In the loop's next iteration. */
  NextTurn,
}

/** Has a started `io` report bytes read ahead as it does the kernel's, until the result is called. */
export function reportReadAhead(io: Io): () => void {
  if (FdState.withReadAhead(io.fd)) io.feedEvent(READ)
  return wakeOnReadAhead(io)
}

/** The most operations that one watcher may have waiting. */
const MOST_QUEUED = 2 ** 20

/**
 * One user's access to a descriptor: the watcher, with its loop and priority, through which that user's operations wait.
 *
 * It is active from start to end, so that it hears of a close, and keeps the process alive only while one of its
 * operations waits. Its interest in reading stays between them, so that a steady exchange costs no `epoll_ctl`, and
 * goes with the first event that finds no use.
 */
export class FdWatcher extends Io {
  /** @internal Its neighbours in the ring of the descriptor's watchers. Undefined once it is closed. */
  next: FdWatcher | undefined = this
  #prev: FdWatcher = this
  readonly #state: FdState
  /** The watcher's events. */
  #interest = NONE
  /** Whether waiting keeps the process alive: never, not at the moment, or at the moment. */
  #keepAlive: 'never' | 'idle' | 'waiting'
  /** How many have it from `shared`. */
  #users = 0
  #reads = 0
  #writes = 0
  /** Its operations that were queued behind another. With these, it finds its own without a search of the queues. */
  #followers: Set<Operation> | undefined

  /** A caller that knows the descriptor's `kind` spares the question. */
  constructor(fd: Descriptor, loop: Loop | undefined, ref = true, kind?: DescriptorKind) {
    super(loop)
    const state = FdState.of(descriptorNumber(fd), kind)
    this.#state = state
    this.#keepAlive = ref ? 'idle' : 'never'
    this.set(this, this.onEvent).unref().start(state.fd, NONE).errorOnDestroy = true
    const first = state.watchers
    if (first === undefined) {
      state.watchers = this
      state.drained = false
    } else {
      this.next = first
      this.#prev = first.#prev
      this.#prev.next = this
      first.#prev = this
    }
  }

  /** One watcher for all who ask alike, until each has called `unshare`. It spares single calls a start and a stop. */
  static shared(fd: Descriptor, loop: Loop | undefined, ref = true): FdWatcher {
    const number = descriptorNumber(fd)
    const first = FdState.lastOf(number)?.watchers && FdState.of(number).watchers
    for (let each = first; each && each.#users > 0; each = each.next === first ? undefined : each.next) {
      if ((each.#keepAlive !== 'never') !== ref || each.loop !== (loop ?? Loop.default()) || !each.active) continue
      each.refresh()
      each.#users++
      return each
    }
    const watcher = new FdWatcher(number, loop, ref)
    watcher.#users = 1
    // It was the last of the ring, and this makes it the first.
    watcher.#state.watchers = watcher
    return watcher
  }

  unshare(): void {
    if (--this.#users === 0) this.close()
  }

  /** A path that was closed behind our back and opened again looks the same, but the kernel no longer watches it. */
  private refresh(): void {
    const state = this.#state
    if (this.#reads + this.#writes > 0 || state.kind === 'stream' || state.hasMessages) return
    state.drained = false
    if (this.#interest !== NONE) this.setInterest(NONE)
  }

  /** Without the check of the argument, which is a walk up a long chain of classes. */
  override get active(): boolean {
    return isRunning(this)
  }

  /** The same as `fd`, and cheaper. */
  get descriptor(): number {
    return this.#state.fd
  }

  get descriptorKind(): DescriptorKind {
    return this.#state.kind
  }

  /** Whether it is active, and its number still names the same file. */
  get current(): boolean {
    return this.active && this.#state.current
  }

  /** Whether its number still names the same file, even if it has been stopped. */
  get sameFile(): boolean {
    return this.#state.current
  }

  get closed(): boolean {
    return this.next === undefined
  }

  /** Queues an operation. Its owner hears how it went, and never through an exception from here. */
  submit(operation: Operation, when = When.Now): void {
    const state = this.#state
    const first = this.add(operation)
    if (when === When.Forced && operation.queued && (first || state.first(operation.direction)?.held)) {
      state.runNow(operation)
    } else if (first) {
      if (when === When.Now) state.serve(operation.direction)
      // A read is likely to need the interest that `prompt` takes, and a write is not.
      else if (operation.direction === READ) this.prompt(READ)
      else operation.pause(0)
    }
    if (operation.queued) this.updateRef()
  }

  /** Submits writes so that they can go out in one system call. */
  submitTogether(writes: readonly Operation[]): void {
    let first = false
    for (const write of writes) if (this.add(write)) first = true
    if (first) this.#state.serve(WRITE)
    this.updateRef()
  }

  /** Returns whether the operation is first in its queue. */
  private add(operation: Operation): boolean {
    const { direction } = operation
    const state = this.#state
    operation.watcher = this
    if (direction === WRITE) state.submitUnsubmitted()
    if (!this.active || this.#reads + this.#writes === MOST_QUEUED) return this.refuse(operation)
    if (direction === READ) this.#reads++
    else this.#writes++
    if (state.add(operation, direction)) return true
    this.#followers ??= new Set()
    this.#followers.add(operation)
    return false
  }

  private refuse(operation: Operation): false {
    if (this.active) {
      const message = `at most ${MOST_QUEUED} operations can wait for fd ${this.descriptor}`
      operation.owner.settled(operation, codedError('ERR_EV_LIMIT', message))
    } else {
      this.fail(() => failureOf(this))
      operation.owner.settled(operation, failureOf(this))
    }
    return false
  }

  /** Ends an operation at an abort or a deadline. Calling it again starts the time anew. */
  limit(operation: Operation, limit: Limit): void {
    if (!operation.queued) return
    operation.deadline?.stop()
    operation.deadline = new Deadline(this.#state, operation, limit)
  }

  /** Fails an operation, unless it is complete. */
  cancel(operation: Operation, error: CodedError): void {
    this.#state.cancel(operation, error)
  }

  /** Fails its operations of one direction, or of both. `reason` makes the error of each. */
  cancelAll(directions: number, reason: () => CodedError): void {
    if (this.#reads + this.#writes > 0) this.#state.withdraw(this.operations(directions), reason)
  }

  /** Its queued operations, the writes first. */
  private operations(directions: number): Operation[] {
    const operations: Operation[] = []
    for (const first of [this.#state.writes, this.#state.reads]) {
      if (!first || !(first.direction & directions)) continue
      if (first.watcher === this) operations.push(first)
      for (const each of this.#followers ?? []) {
        if (each !== first && each.direction === first.direction) operations.push(each)
      }
    }
    return operations
  }

  /** Says that `holder` has writes which it will submit later. Those of another holder are submitted now. */
  holdWrites(holder: UnsubmittedWrites): void {
    const state = this.#state
    if (state.unsubmitted !== holder) state.submitUnsubmitted()
    state.unsubmitted = holder
  }

  /** Returns whether `holder` was holding writes back. */
  endHold(holder: UnsubmittedWrites): boolean {
    if (this.#state.unsubmitted !== holder) return false
    this.#state.unsubmitted = undefined
    return true
  }

  /** Whether a write by anyone is waiting in the descriptor's queue. */
  get hasQueuedWrites(): boolean {
    return this.#state.writes !== undefined
  }

  /** Gives every write so far its try, so that what is done next to the descriptor comes after them. */
  flush(): void {
    const state = this.#state
    state.submitUnsubmitted()
    if (state.writes && !state.writes.connects) state.runNow(state.writes.prev as Operation)
  }

  /** The bytes that have gone out of its writes that are still queued. */
  get partlyWritten(): number {
    const { writes } = this.#state
    let bytes = 0
    for (let each = writes; each && (each.size > 0 || each.length === 0); each = behind(writes, each)) {
      if (each.watcher === this) bytes += each.size
    }
    return bytes
  }

  /** Gives back bytes that were taken from the descriptor. They come first in the next read of any layer. */
  unread(bytes: Buffer): void {
    const state = this.#state
    if (bytes.length === 0) return
    state.keep(state.readAhead ? Buffer.concat([bytes, state.readAhead]) : bytes)
    state.reads?.watcher.prompt(READ)
  }

  /** Changes whether waiting keeps the process alive. */
  setRef(ref: boolean): void {
    if (ref === (this.#keepAlive !== 'never')) return
    this.unref().#keepAlive = ref ? 'idle' : 'never'
    this.updateRef()
    for (const operation of this.operations(READ | WRITE)) {
      for (const timer of operation.timers) this.passRefTo(timer)
    }
  }

  /** Stops the watcher, and fails the operations that are left. The descriptor stays open. */
  close(reason: () => CodedError = () => failureOf(this)): void {
    const { next } = this
    if (next === undefined) return
    this.stop()
    next.#prev = this.#prev
    this.#prev.next = next
    this.#prev = this
    this.next = undefined
    if (this.#state.watchers === this) this.#state.watchers = next === this ? undefined : next
    this.cancelAll(READ | WRITE, reason)
  }

  /** The descriptor has been closed, or the loop destroyed. An override must close the watcher too. */
  protected failed(reason: () => CodedError): void {
    this.close(reason)
  }

  private fail(reason: () => CodedError): void {
    if (this.closed) return
    if (!this.#state.current) this.#state.retire()
    this.failed(reason)
  }

  // What follows is for the rest of the engine.

  /** @internal An operation has left its queue. */
  left(operation: Operation, direction: number): void {
    if (this.#followers?.delete(operation) && this.#followers.size === 0) this.#followers = undefined
    if ((direction === READ ? --this.#reads : --this.#writes) === 0) this.updateRef()
  }

  /** @internal Reads that wait for room in a batch wait for the program, and not for the descriptor. */
  updateRef(): void {
    const { reads } = this.#state
    const waits = this.#writes > 0 || (this.#reads > 0 && !(reads?.phase === 'batched' && reads.watcher === this))
    if (this.#keepAlive === (waits ? 'idle' : 'waiting')) {
      this.#keepAlive = waits ? 'waiting' : 'idle'
      if (waits) this.ref()
      else this.unref()
    }
  }

  /** @internal Lets a timer of one of its operations keep the process alive only if this watcher may. */
  passRefTo<W extends Watcher>(timer: W): W {
    return this.#keepAlive === 'never' ? timer.unref() : timer.ref()
  }

  /** @internal Starts the timer of an operation's pause. */
  resumeAfter(operation: Operation, seconds: number): Timer {
    const timer = this.passRefTo(new Timer(this.loop)).set(this, this.onPauseOver)
    timer.priority = this.priority
    timer.data = operation
    return timer.start(seconds)
  }

  private onPauseOver(timer: Timer): void {
    renew(this.descriptor)
    this.#state.resume(timer.data as Operation)
  }

  /** @internal Has the loop report when the descriptor is ready. */
  want(direction: number): void {
    if (!(this.#interest & direction)) this.setInterest(this.#interest | direction)
  }

  /** @internal The same, and has the queue served in the next turn whether it is ready or not. */
  prompt(direction: number): void {
    this.want(direction)
    if (this.active) this.feedEvent(direction | CUSTOM)
  }

  /** @internal The descriptor has been closed behind our back. */
  orphan(): void {
    if (this.active) this.stop().feedEvent(ERROR)
  }

  private setInterest(events: number): void {
    if (!this.active) return
    // The restart would follow the number to another file.
    if (!this.#state.current) return void this.#state.retire()
    this.#interest = events
    try {
      this.events = events
    } catch (error) {
      this.stop().fail(() => error as CodedError)
    }
  }

  private waitsOn(direction: number): boolean {
    const first = this.#state.first(direction)
    // A Unix socket that waits for room in a backlog is reported as hung up all the while.
    return first?.watcher === this && !first.held && !(direction === READ && this.#state.writes?.connects)
  }

  private onEvent(_io: Io, revents: number): void {
    if (revents & ERROR) return void this.fail(() => failureOf(this))
    const state = this.#state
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
    if (this.#interest & useless) this.setInterest(this.#interest & ~useless)
  }
}
