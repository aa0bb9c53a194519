import { type CodedError, codedError } from '../errors.js'
import { Timer } from '../watchers/timer.js'
import type { Deadline } from './deadline.js'
import type { FdState } from './fd-state.js'
import type { FdWatcher } from './fd-watcher.js'

/** The operation is complete. */
export const DONE = 0
/** It made progress, and may make more at once. */
export const PROGRESS = 1
/** Another call would only answer `EAGAIN`. */
export const WAIT = 2
/** The call did answer `EAGAIN`. */
export const BLOCKED = 3
/** The input has ended. */
export const ENDED = 4
/** It is paused, or its owner will make the call along with others and then resume it. */
export const HELD = 5

/** What came of an attempt. */
export type Step = typeof DONE | typeof PROGRESS | typeof WAIT | typeof BLOCKED | typeof ENDED | typeof HELD

const ENDED_FLAG = 1
const HELD_FLAG = 2
/** It has an entry in `pauses`. */
const PAUSED_FLAG = 4
/** Free for a subclass, and for the owner. */
export const OWN_FLAG = 8
export const OWNERS_FLAG = 16

const pauses = new WeakMap<Operation, { timer: Timer; retries: number }>()

/** Turns the outcome of operations into what a layer's users see. */
export interface Owner {
  /** Called once, when the operation has left its queue. That may be during the call that submits it. */
  settled(operation: Operation, error: CodedError | undefined): void
}

/** Something to be done to a descriptor, in its turn among the others of its direction. */
export abstract class Operation {
  // Assigned in the constructor: V8 is slow to run the field initialisers of a class that has many subclasses.
  declare readonly owner: Owner
  /** The owner's. */
  declare data: unknown
  /** Set when it is submitted. */
  declare watcher: FdWatcher
  declare buffer: Uint8Array | undefined
  /** The buffer's length at the call, to notice if it is detached or shrunk. */
  declare readonly length: number
  /** Bytes moved so far. */
  declare size: number
  /** `ENDED_FLAG` and its kin. An idle connection has an operation, so each field counts. */
  declare flags: number
  declare limit: Deadline | undefined
  // A queue is a ring, known by its first operation, so that an idle state spends one field on it.
  declare next: Operation | undefined
  declare prev: Operation | undefined

  constructor(owner: Owner, buffer?: Uint8Array, length = buffer === undefined ? 0 : buffer.length) {
    this.owner = owner
    this.data = undefined
    this.watcher = undefined as never
    this.buffer = buffer
    this.length = length
    this.size = 0
    this.flags = 0
    this.limit = undefined
    this.next = undefined
    this.prev = undefined
  }

  /** `READ` or `WRITE`. */
  abstract get direction(): number

  /**
   * Makes at most one transfer, which must not block. What it throws fails the operation. No user code may run in
   * here. When `forced`, it must not put the call off.
   */
  abstract attempt(state: FdState, forced: boolean): Step

  /** Its work was done by the call of an operation ahead of it. */
  get finished(): boolean {
    return false
  }

  /** Reads wait until it is complete. */
  get connects(): boolean {
    return false
  }

  /** It was cut short by the end of input. */
  get ended(): boolean {
    return (this.flags & ENDED_FLAG) !== 0
  }

  end(): void {
    this.flags |= ENDED_FLAG
  }

  /** It is first in its queue, and waits for something other than the descriptor. */
  get held(): boolean {
    return (this.flags & HELD_FLAG) !== 0
  }

  hold(): typeof HELD {
    this.flags |= HELD_FLAG
    return HELD
  }

  get queued(): boolean {
    return this.next !== undefined
  }

  /** Holds it for `seconds`; with 0, until the loop's next iteration. */
  pause(seconds: number): typeof HELD {
    const { watcher } = this
    // A watcher that has been stopped is about to fail its operations.
    if (!watcher.active) return this.hold()
    const pause = pauses.get(this) ?? {
      timer: watcher.inheritPriorityAndRef(new Timer(watcher.loop)).set(this, wake),
      retries: 0,
    }
    pauses.set(this, pause)
    this.flags |= PAUSED_FLAG
    pause.timer.start(seconds)
    if (seconds > 0) pause.retries++
    return this.hold()
  }

  /** Pauses for longer each time, where the kernel gives no event to wait for. */
  backOff(): typeof HELD {
    return this.pause(Math.min(0.001 * 2 ** (pauses.get(this)?.retries ?? 0), 0.05))
  }

  unhold(): void {
    this.flags &= ~HELD_FLAG
    if (this.flags & PAUSED_FLAG) pauses.get(this)?.timer.stop()
  }

  /** The buffer, unless it is no longer the one that was submitted. */
  protected intact(): Uint8Array {
    if (this.buffer?.length === this.length) return this.buffer
    throw codedError('ERR_EV_BUFFER_GONE', 'buffer was detached or resized while its operation was waiting')
  }
}

function wake(this: Operation): void {
  this.watcher.state.wake(this)
}
