// How lines are to be set up, checked and in the kernel's terms.
import { checkBoolean, checkDuration, checkInteger, checkKeys, invalidType, outOfRange } from '../errors.js'
import { allLines, Flag, type LineConfig, MOST_QUEUED_EDGES, NAME_BYTES } from './uapi.js'

/** 1 or true is active: high, or low with `activeLow`. */
export type GpioValue = 0 | 1 | boolean

/** How {@link requestGpio} sets up its lines. Each setting is for all of them. */
export interface GpioSettings {
  /** A number, a path, a name such as `gpiochip0`, or a label. Needed where the lines alone do not tell which. */
  chip?: number | string | undefined
  /** By default `'input'`. */
  direction?: 'input' | 'output' | undefined
  /** With true, low counts as 1 and a fall as a rising edge, as for a button that is wired to ground. */
  activeLow?: boolean | undefined
  /** The chip's own resistor. By default it stays as it is. A chip that has none ignores this. */
  bias?: 'pull-up' | 'pull-down' | 'disabled' | undefined
  /** For outputs: the first value, or one for each line. By default 0. */
  value?: GpioValue | readonly GpioValue[] | undefined
  /** For outputs. By default `'push-pull'`. */
  drive?: 'push-pull' | 'open-drain' | 'open-source' | undefined
  /** For inputs: which edges the kernel records, from the request on. By default none. */
  edges?: 'rising' | 'falling' | 'both' | undefined
  /** For inputs: how many milliseconds a level must last to count. It may be a fraction. */
  debounceMs?: number | undefined
  /** The clock of the edges' timestamps. By default `'monotonic'`, that of `process.hrtime.bigint()`. */
  clock?: 'monotonic' | 'realtime' | undefined
  /** How many edges the kernel keeps before it drops the oldest: from 2 to 1,024, by default 256. */
  queueSize?: number | undefined
  /** The name under which others see who has the lines, of up to 31 bytes. By default `node-libev`. */
  consumer?: string | undefined
}

function flagFor(name: string, value: unknown, flags: Record<string, number>): number {
  if (value === undefined) return 0
  if (typeof value === 'string' && Object.hasOwn(flags, value)) return flags[value]!
  const expected = `one of '${Object.keys(flags).join("', '")}'`
  throw (typeof value === 'string' ? outOfRange : invalidType)(name, expected, value)
}

/** Checks a value. */
export function bitOf(name: string, value: unknown): bigint {
  if (value === 0 || value === 1 || typeof value === 'boolean') return BigInt(value)
  throw (typeof value === 'number' ? outOfRange : invalidType)(name, '0, 1 or a boolean', value)
}

/** Checks one value for each of `count` lines. */
export function bitsOf(name: string, values: unknown, count: number): bigint {
  if (!Array.isArray(values)) throw invalidType(name, 'an array', values)
  if (values.length !== count) throw outOfRange(`${name}.length`, `${count}, one for each line`, values.length)
  let bits = 0n
  for (let index = 0; index < count; index++) bits |= bitOf(`${name}[${index}]`, values[index]) << BigInt(index)
  return bits
}

function checkConsumer(consumer: unknown): string {
  if (typeof consumer !== 'string') throw invalidType('consumer', 'a string', consumer)
  if (Buffer.byteLength(consumer) < NAME_BYTES && !consumer.includes('\0')) return consumer
  throw outOfRange('consumer', `at most ${NAME_BYTES - 1} bytes, none of them null`, consumer)
}

function microsecondsOf(debounceMs: unknown): number {
  const microseconds = Math.ceil(checkDuration('debounceMs', debounceMs, 'milliseconds') * 1000)
  // The kernel hands a chip's driver only 24 bits of it.
  if (microseconds < 2 ** 24) return microseconds
  throw outOfRange('debounceMs', 'at most 16777 milliseconds', debounceMs)
}

/** Checks the settings for `count` lines. */
export function configOf(settings: GpioSettings, count: number): LineConfig {
  const shared = ['chip', 'direction', 'activeLow', 'bias', 'consumer']
  checkKeys('settings', settings, [...shared, 'value', 'drive', 'edges', 'debounceMs', 'clock', 'queueSize'])
  const { chip, direction, activeLow, bias, value, drive, edges, debounceMs, clock, queueSize, consumer } = settings
  if (typeof chip === 'number') checkInteger('chip', chip, 0, 0x7fffffff)
  else if (chip !== undefined && typeof chip !== 'string') throw invalidType('chip', 'a number or a string', chip)

  const flags =
    (flagFor('direction', direction, { input: Flag.Input, output: Flag.Output }) || Flag.Input) |
    (activeLow !== undefined && checkBoolean('activeLow', activeLow) ? Flag.ActiveLow : 0) |
    flagFor('bias', bias, { 'pull-up': Flag.PullUp, 'pull-down': Flag.PullDown, disabled: Flag.NoBias }) |
    flagFor('drive', drive, { 'push-pull': 0, 'open-drain': Flag.OpenDrain, 'open-source': Flag.OpenSource }) |
    flagFor('edges', edges, { rising: Flag.Rising, falling: Flag.Falling, both: Flag.Rising | Flag.Falling }) |
    flagFor('clock', clock, { monotonic: 0, realtime: Flag.WallClock })

  const misplaced = direction === 'output' ? { edges, debounceMs, clock, queueSize } : { value, drive }
  for (const [name, given] of Object.entries(misplaced)) {
    if (given !== undefined) throw outOfRange(name, `left out when direction is '${direction ?? 'input'}'`, given)
  }
  const sameForAll = (each: unknown = 0) => bitOf('value', each) * allLines(count)
  return {
    flags,
    bits: Array.isArray(value) ? bitsOf('value', value, count) : sameForAll(value),
    debounceMicroseconds: debounceMs === undefined ? 0 : microsecondsOf(debounceMs),
    queueSize: queueSize === undefined ? 256 : checkInteger('queueSize', queueSize, 2, MOST_QUEUED_EDGES),
    consumer: consumer === undefined ? 'node-libev' : checkConsumer(consumer),
  }
}
