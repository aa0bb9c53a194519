import { type CodedError, codedError } from '../errors.js'
import { Timer } from '../watchers/timer.js'
import type { Channel } from './channel.js'
import type { Limit } from './limit.js'
import type { Port } from './port.js'

/** The operation is complete. */
export const DONE = 0
/** It made progress, and may make more at once. */
export const AGAIN = 1
/** Another call would only answer `EAGAIN`. */
export const WAIT = 2
/** The call did answer `EAGAIN`. */
export const BLOCKED = 3
/** The input has ended. */
export const ENDED = 4
/** It is paused, or its owner will make the call along with others and then resume it. */
export const HELD = 5

/** What came of an attempt. */
export type Step = typeof DONE | typeof AGAIN | typeof WAIT | typeof BLOCKED | typeof ENDED | typeof HELD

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
  declare port: Port
  declare buffer: Uint8Array | undefined
  /** The buffer's length at the call, to notice if it is detached or shrunk. */
  declare readonly length: number
  /** Bytes moved so far. */
  declare size: number
  /** It was cut short by the end of input. */
  declare ended: boolean
  /** It is first in its queue, and waits for something other than the descriptor. */
  declare held: boolean
  /** How often it has backed off. */
  declare retries: number
  declare timer: Timer | undefined
  declare limit: Limit | undefined
  // A queue is a ring, known by its first operation, so that an idle channel spends one field on it.
  declare next: Operation | undefined
  declare prev: Operation | undefined

  constructor(owner: Owner, buffer?: Uint8Array) {
    this.owner = owner
    this.data = undefined
    this.port = undefined as never
    this.buffer = buffer
    this.length = buffer === undefined ? 0 : buffer.length
    this.size = 0
    this.ended = false
    this.held = false
    this.retries = 0
    this.timer = undefined
    this.limit = undefined
    this.next = undefined
    this.prev = undefined
  }

  /** `READ` or `WRITE`. */
  abstract get direction(): number

  /**
   * Makes at most one transfer, which must not block. What it throws fails the operation. No user code may run in
   * here. When `urgent`, it must not put the call off.
   */
  abstract attempt(channel: Channel, urgent: boolean): Step

  /** Its work was done by the call of an operation ahead of it. */
  get finished(): boolean {
    return false
  }

  /** Reads wait until it is complete. */
  get connects(): boolean {
    return false
  }

  get queued(): boolean {
    return this.next !== undefined
  }

  /** Holds it for `seconds`; with 0, until the loop's next iteration. */
  pause(seconds: number): typeof HELD {
    const { port } = this
    this.held = true
    // A port that has been stopped is about to fail its operations.
    if (!port.active) return HELD
    this.timer ??= port.companion(new Timer(port.loop)).set(this, wake)
    this.timer.start(seconds)
    return HELD
  }

  /** Pauses for longer each time, where the kernel gives no event to wait for. */
  backOff(): typeof HELD {
    return this.pause(Math.min(0.001 * 2 ** this.retries++, 0.05))
  }

  unhold(): void {
    this.held = false
    this.timer?.stop()
  }

  /** The buffer, unless it is no longer the one that was submitted. */
  protected intact(): Uint8Array {
    if (this.buffer?.length === this.length) return this.buffer
    throw codedError('ERR_EV_BUFFER_GONE', 'buffer was detached or resized while its operation was waiting')
  }
}

function wake(this: Operation): void {
  this.port.channel.wake(this)
}
