import { Loop } from '@node-libev/ev'
import {
  type CodedError,
  checkBoolean,
  checkObject,
  checkSignal,
  checkTime,
  codedError,
  invalidType,
} from '@node-libev/ev/errors'

/** What every helper takes last. */
export interface WaitOptions {
  /** Aborting rejects with an `AbortError`. */
  signal?: AbortSignal | undefined
  /** Milliseconds until it rejects with `ETIMEDOUT`. For an iterator or a stream, each step gets that long. */
  timeout?: number | undefined
  /** By default `Loop.default()`. */
  loop?: Loop | undefined
  /** With false, the wait does not keep the process alive. */
  ref?: boolean | undefined
}

/** @internal */
export type Settings = Readonly<WaitOptions & { ref: boolean }>

const DEFAULTS: Settings = { signal: undefined, timeout: undefined, loop: undefined, ref: true }

/** @internal A checked copy. */
export function settingsOf(options: WaitOptions | undefined): Settings {
  if (options === undefined) return DEFAULTS
  const { signal, timeout, loop, ref = true } = checkObject('options', options)
  if (loop !== undefined && !(loop instanceof Loop)) throw invalidType('options.loop', 'a Loop', loop)
  checkBoolean('options.ref', ref)
  checkSignal(signal)
  if (timeout !== undefined) checkTime('options.timeout', timeout, 'milliseconds')
  return { signal, timeout, loop, ref }
}

/** @internal The keys of {@link WaitOptions}. */
export const WAIT_OPTIONS = ['signal', 'timeout', 'loop', 'ref'] as const

/** @internal `name` is the operation, and `subject` what it was waiting for. */
export function timedOut(ms: number, name: string, subject?: string): CodedError {
  return codedError('ETIMEDOUT', `${name}${subject ? ` (${subject})` : ''} timed out after ${ms} ms`)
}
