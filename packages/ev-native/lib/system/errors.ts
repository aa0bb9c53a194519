/// <reference types="node" preserve="true" />
// The errors of all layers, exported so that libraries on top can word theirs the same way.
import { getSystemErrorMap, inspect, types } from 'node:util'
import { errnoName } from './errno.js'

/** An error that says what kind it is. */
export type CodedError = Error & { code: string }

function describe(value: unknown): string {
  // Node's own inspect throws on one whose memory has gone.
  if (types.isDataView(value)) return 'a DataView'
  return inspect(value, { depth: 0, maxArrayLength: 4, maxStringLength: 60, breakLength: 200, customInspect: false })
}

/** `ERR_INVALID_ARG_TYPE`: "`name` must be `expected`; received ...". */
export function invalidType(name: string, expected: string, received: unknown): CodedError {
  const error = new TypeError(`${name} must be ${expected}; received ${describe(received)}`)
  return Object.assign(error, { code: 'ERR_INVALID_ARG_TYPE' })
}

/** `ERR_OUT_OF_RANGE`, worded like {@link invalidType}. */
export function outOfRange(name: string, expected: string, received: unknown): CodedError {
  const error = new RangeError(`${name} must be ${expected}; received ${describe(received)}`)
  return Object.assign(error, { code: 'ERR_OUT_OF_RANGE' })
}

/** For an argument that should be a certain number: a range error if it is another number, else a type error. */
export function invalidNumber(name: string, expected: string, received: unknown): CodedError {
  return (typeof received === 'number' ? outOfRange : invalidType)(name, expected, received)
}

/** An error with any other code. */
export function codedError(code: string, message: string, options?: ErrorOptions): CodedError {
  return Object.assign(new Error(message, options), { code })
}

let systemErrors: Map<number, [code: string, text: string]> | undefined

/** A failed system call, shaped like Node's own. `errno` is negative; `subject` names the argument. */
export function systemError(errno: number, syscall: string, subject?: string): CodedError {
  systemErrors ??= getSystemErrorMap()
  const [code, text] = systemErrors.get(errno) ?? [errnoName(errno) ?? 'UNKNOWN', `system error ${-errno}`]
  const error = codedError(code, `${code}: ${text}, ${syscall}${subject ? ` (${subject})` : ''}`)
  return Object.assign(error, { errno, syscall })
}

/** The `AbortError` for an aborted signal, shaped like Node's own. */
export function abortError(signal: AbortSignal): CodedError {
  const error = codedError('ABORT_ERR', 'The operation was aborted', { cause: signal.reason })
  return Object.assign(error, { name: 'AbortError' })
}

/** Returns `signal` if it is an `AbortSignal` or undefined, and throws otherwise. */
export function checkSignal(signal: AbortSignal | undefined, name = 'options.signal'): AbortSignal | undefined {
  if (signal === undefined || (typeof signal?.aborted === 'boolean' && 'addEventListener' in signal)) return signal
  throw invalidType(name, 'an AbortSignal', signal)
}

/** Returns `value` if it is a valid `Date`, and throws otherwise. */
export function checkDate(name: string, value: unknown): Date {
  if (!types.isDate(value)) throw invalidType(name, 'a Date', value)
  if (Number.isNaN(value.getTime())) throw outOfRange(name, 'a valid Date', value)
  return value
}

/** Returns `value` if it is a whole number from `min` to `max`, and throws otherwise. */
export function checkInteger(name: string, value: unknown, min: number, max: number): number {
  if (Number.isInteger(value) && (value as number) >= min && (value as number) <= max) return value as number
  throw invalidNumber(name, `an integer from ${min} to ${max}`, value)
}

/** Returns `value` if it is a boolean, and throws otherwise. */
export function checkBoolean(name: string, value: unknown): boolean {
  if (typeof value !== 'boolean') throw invalidType(name, 'a boolean', value)
  return value
}

/** Returns `value` if it is a function, and throws otherwise. */
export function checkFunction<F>(name: string, value: F): F {
  if (typeof value !== 'function') throw invalidType(name, 'a function', value)
  return value
}

/** Returns `value` if it is an object, and throws otherwise. */
export function checkObject<T>(name: string, value: T): T {
  if (typeof value !== 'object' || value === null) throw invalidType(name, 'an object', value)
  return value
}

/** Returns `value` if it is an object that has no other keys than the `known` ones, and throws otherwise. */
export function checkKeys<T extends object>(name: string, value: T, known: readonly string[]): T {
  const unknown = Object.keys(checkObject(name, value)).find((key) => !known.includes(key))
  if (unknown === undefined) return value
  throw outOfRange(`each key of ${name}`, known.join(', ').replace(/, (?=\w+$)/, ' or '), unknown)
}

/** Returns `value` if it is a number other than NaN, and throws otherwise. */
export function checkTime(name: string, value: unknown, unit = 'seconds'): number {
  if (typeof value !== 'number' || Number.isNaN(value)) throw invalidNumber(name, `a number of ${unit}`, value)
  return value
}

/** Returns `value` if it is a finite number that is not negative, and throws otherwise. */
export function checkDuration(name: string, value: unknown, unit = 'seconds'): number {
  if (typeof value === 'number' && value >= 0 && value < Infinity) return value
  throw invalidNumber(name, `a finite number of ${unit}, 0 or more`, value)
}
