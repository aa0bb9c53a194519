import { type CodedError, checkDate, checkObject, checkTime, codedError, invalidType } from '../errors.js'
import type { Loop } from '../loop.js'
import type { Timer } from '../watchers/timer.js'
import type { Connection } from './connection.js'

/** What a result is the result of. */
export type OperationType = 'read' | 'write' | 'accept' | 'connect'

/** How long an operation may take: `timeout` in seconds from the call, or until `deadline`. Given both, the earlier. */
export interface Limit {
  timeout?: number | undefined
  deadline?: Date | undefined
}

/** A completed operation. */
export interface Result<Context> {
  readonly operation: OperationType
  /** As it was submitted. */
  readonly context: Context
  readonly conn: Connection
  /** The bytes are `buffer.subarray(0, size)`. Empty for `accept` and `connect`. */
  readonly buffer: Buffer
  /** The buffer is the proactor's, and valid only until the next `waitIO`. It may be passed to `write`. */
  readonly isSwapBuffer: boolean
  /** Bytes moved, even if there is an error. */
  readonly size: number
  /** Its `code` is `EOF`, `ERR_EV_DEADLINE`, `ERR_EV_CONN_CLOSED` or a system error such as `ECONNRESET`. */
  readonly error: CodedError | undefined
  /** The new connection of an `accept` that succeeded. */
  readonly accepted: Connection | undefined
}

/** @internal */
export class Operation {
  readonly type: OperationType
  readonly context: unknown
  readonly conn: Connection
  /** Missing for a read into the swap buffer, until it completes. */
  buffer: Buffer | undefined
  /** The buffer's length at the call, to notice if it is detached or shrunk. */
  readonly length: number
  /** The operation goes on until this many bytes have moved. */
  readonly needed: number
  size = 0
  isSwapBuffer = false
  timer: Timer | undefined = undefined
  next: Operation | undefined = undefined
  prev: Operation | undefined = undefined

  constructor(type: OperationType, context: unknown, conn: Connection, buffer: Buffer | undefined, whole: boolean) {
    this.type = type
    this.context = context
    this.conn = conn
    this.buffer = buffer
    this.length = buffer?.length ?? 0
    this.needed = whole ? this.length : 1
  }
}

/** @internal The operation's buffer, unless it is no longer the one that was submitted. */
export function intact({ buffer, length }: Operation): Buffer {
  if (buffer?.length === length) return buffer
  throw codedError('ERR_EV_BUFFER_GONE', 'buffer was detached or resized while its operation was waiting')
}

/** @internal For a write that has to wait for longer than the swap buffer lasts. */
export function leaveSwap(operation: Operation): void {
  if (!operation.isSwapBuffer) return
  operation.buffer = Buffer.from(operation.buffer as Buffer)
  operation.isSwapBuffer = false
}

/** @internal Seconds from now, or Infinity. */
export function secondsUntil(limit: Limit | undefined, loop: Loop): number {
  if (limit === undefined) return Number.POSITIVE_INFINITY
  if (limit instanceof Date) throw invalidType('limit', '{ timeout } or { deadline }', limit)
  const { timeout = Number.POSITIVE_INFINITY, deadline } = checkObject('limit', limit)
  checkTime('limit.timeout', timeout)
  if (deadline === undefined) return timeout
  return Math.min(timeout, checkDate('limit.deadline', deadline).getTime() / 1000 - loop.time())
}

// A queue is a ring, known by its first operation, so that an idle connection spends one field on it.

/** @internal Returns the queue's first operation. */
export function append(first: Operation | undefined, operation: Operation): Operation {
  const last = first?.prev ?? operation
  operation.next = first ?? operation
  operation.prev = last
  last.next = operation
  if (first) first.prev = operation
  return first ?? operation
}

/** @internal */
export function forEach(first: Operation | undefined, action: (operation: Operation) => void): void {
  for (let operation = first; operation; operation = operation.next === first ? undefined : operation.next) {
    action(operation)
  }
}

/** @internal Returns the first operation of what is left. */
export function remove(first: Operation | undefined, operation: Operation): Operation | undefined {
  const next = operation.next as Operation
  const prev = operation.prev as Operation
  prev.next = next
  next.prev = prev
  operation.next = operation.prev = undefined
  return next === operation ? undefined : first === operation ? next : first
}
