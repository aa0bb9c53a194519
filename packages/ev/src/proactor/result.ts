import { READ } from '@node-libev/ev-native'
import { Accept, BufferRead, type Operation, Write } from '../engine/index.js'
import { type CodedError, codedError } from '../errors.js'
import type { Connection } from './connection.js'
import type { SwapBuffer } from './swap-buffer.js'

/** What a result is the result of. */
export type OperationType = 'read' | 'write' | 'accept' | 'connect' | 'end'

/** A completed operation. */
export interface Result<Context> {
  /** Which method submitted it; `readFull` counts as a read. */
  readonly operation: OperationType
  /** As it was submitted. */
  readonly context: Context
  /** The connection, or for an `accept` the listener. */
  readonly conn: Connection
  /** The bytes are `buffer.subarray(0, size)`. Empty for `accept`, `connect` and `end`. */
  readonly buffer: Buffer
  /** The buffer is the proactor's, and valid only until the next `waitIO`. It may be passed to `write`. */
  readonly isSwapBuffer: boolean
  /** Bytes moved, even if there is an error. */
  readonly size: number
  /** Its `code` is `EOF`, `ERR_EV_DEADLINE`, `ABORT_ERR`, `ERR_EV_CONN_CLOSED` or that of a system error. */
  readonly error: CodedError | undefined
  /** The new connection of an `accept` that succeeded. */
  readonly accepted: Connection | undefined
}

const NO_BYTES = Buffer.alloc(0)

/** @internal */
export function typeOf(operation: Operation): OperationType {
  if (operation.direction === READ) return operation instanceof Accept ? 'accept' : 'read'
  return operation instanceof Write ? 'write' : operation.connects ? 'connect' : 'end'
}

/** @internal */
export function endOfInput(): CodedError {
  return codedError('EOF', 'the end of input was reached')
}

/** @internal */
export function resultOf(operation: Operation, error: CodedError | undefined, swap: SwapBuffer): Result<unknown> {
  const type = typeOf(operation)
  return {
    operation: type,
    context: operation.data,
    conn: operation.owner as Connection,
    buffer: (operation.buffer as Buffer | undefined) ?? NO_BYTES,
    isSwapBuffer: operation.buffer !== undefined && !(operation instanceof BufferRead) && swap.holds(operation.buffer),
    size: operation.size,
    error: operation.ended ? endOfInput() : error,
    accepted: type === 'accept' ? (operation as Accept<Connection>).accepted : undefined,
  }
}
