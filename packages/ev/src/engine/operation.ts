import { type CodedError, codedError } from '../errors.js'
import type { Timer } from '../watchers/timer.js'
import type { Watcher } from '../watchers/watcher.js'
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
/** It waits for something other than the descriptor: the end of a pause, or its turn in a batch. */
export const HELD = 5

/** What came of an attempt. */
export type Step = typeof DONE | typeof PROGRESS | typeof WAIT | typeof BLOCKED | typeof ENDED | typeof HELD

/** The longest pause between two tries, in seconds, where the kernel gives no event to wait for. */
const LONGEST_BACK_OFF = 0.05

// Few operations ever pause, and an idle connection should not pay for these as fields.
const pauseTimers = new WeakMap<Operation, Timer>()
const backOffs = new WeakMap<Operation, number>()

/** Turns the outcome of operations into what a layer's users see. */
export interface Owner {
  /** Called once, when the operation has left its queue. That may be during the call that submits it. */
  settled(operation: Operation, error: CodedError | undefined): void
  /** Called when an operation has done a part of its work, and stays queued. */
  progressed?(operation: Operation): void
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
  declare length: number
  /** Bytes moved so far. */
  declare size: number
  /** @internal Only the first of a queue is ever paused, or held by a batch. */
  declare phase: 'running' | 'paused' | 'batched' | 'ended'
  /** @internal */
  declare deadline: Deadline | undefined
  /** @internal */
  declare next: Operation | undefined
  /** @internal */
  declare prev: Operation | undefined

  constructor(owner: Owner, buffer?: Uint8Array, length = buffer === undefined ? 0 : buffer.length) {
    this.owner = owner
    this.data = undefined
    this.watcher = undefined as never
    this.buffer = buffer
    this.length = length
    this.size = 0
    this.phase = 'running'
    this.deadline = undefined
    this.next = undefined
    this.prev = undefined
  }

  /** `READ` or `WRITE`. */
  abstract get direction(): number

  /**
   * @internal Moves bytes at most once, which must not block. What it throws fails the operation. No user code may
   * run in here. When `forced`, it must not put the call off.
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
    return this.phase === 'ended'
  }

  get queued(): boolean {
    return this.next !== undefined
  }

  /** @internal Its last attempt answered `HELD`. */
  get held(): boolean {
    return this.phase === 'paused' || this.phase === 'batched'
  }

  /** @internal Those of its deadline and its pause. */
  get timers(): Watcher[] {
    const pause = pauseTimers.get(this)
    return [...(this.deadline?.timers ?? []), ...(pause ? [pause] : [])]
  }

  /** @internal Holds it for `seconds`; with 0, until the loop's next iteration. */
  pause(seconds: number): typeof HELD {
    // A watcher that has been stopped is about to fail its operations.
    if (this.watcher.active) pauseTimers.set(this, this.watcher.resumeAfter(this, seconds))
    this.phase = 'paused'
    return HELD
  }

  /** @internal Pauses for longer each time. */
  backOff(): typeof HELD {
    const seconds = backOffs.get(this) ?? 0.001
    backOffs.set(this, Math.min(2 * seconds, LONGEST_BACK_OFF))
    return this.pause(seconds)
  }

  /** @internal */
  unhold(): void {
    if (this.phase === 'paused') {
      pauseTimers.get(this)?.stop()
      pauseTimers.delete(this)
    }
    this.phase = 'running'
  }

  /** @internal The buffer, unless it is no longer the one that was submitted. */
  protected intact(): Uint8Array {
    if (this.buffer?.length === this.length) return this.buffer
    throw codedError('ERR_EV_BUFFER_GONE', 'buffer was detached or resized while its operation was waiting')
  }
}
