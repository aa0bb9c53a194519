import { types } from 'node:util'
import { Connect, type Operation } from '../engine/index.js'
import { type CodedError, checkDate, checkObject, checkSignal, checkTime, codedError, invalidType } from '../errors.js'
import { typeOf } from './result.js'

/** What may end an operation early. Of several, the first to come counts. */
export interface Limit {
  /** Seconds from the call. */
  timeout?: number | undefined
  /** On the wall clock, even if that is set meanwhile. */
  deadline?: Date | undefined
  /** Aborting completes the operation with an `AbortError`, and the bytes moved until then. */
  signal?: AbortSignal | undefined
}

/** @internal A copy, so that what has been checked is what is used. */
export function checkLimit(limit: Limit): Limit {
  if (types.isDate(limit) || 'aborted' in checkObject('limit', limit)) {
    throw invalidType('limit', '{ timeout }, { deadline } or { signal }', limit)
  }
  const { timeout, deadline, signal } = limit
  if (timeout !== undefined) checkTime('limit.timeout', timeout)
  if (deadline !== undefined) checkDate('limit.deadline', deadline)
  return { timeout, deadline, signal: checkSignal(signal, 'limit.signal') }
}

function expired(operation: Operation): CodedError {
  const address = operation instanceof Connect ? ` to ${operation.label}` : ''
  return codedError('ERR_EV_DEADLINE', `the ${typeOf(operation)}${address} did not complete within its limit`)
}

/** @internal */
export function impose({ timeout, deadline, signal }: Limit, operation: Operation): void {
  const after = timeout === Number.POSITIVE_INFINITY ? undefined : timeout
  operation.watcher.limit(operation, { signal, after, at: deadline && deadline.getTime() / 1000, expired })
}
