// The table of a terminal's settings, and how they cross to the addon.
import { calls } from './addon.js'
import { checkBoolean, checkInteger, checkObject, codedError, invalidType, outOfRange } from './errors.js'
import { checked, checkedOn } from './results.js'

interface Calls {
  readTerminal(fd: number, settings: Int32Array, state: Uint8Array): number
  changeLine(fd: number, changes: Int32Array): number
  restoreLine(fd: number, state: Uint8Array): number
  terminalStateSize: number
}

const addon = calls<Calls>()

/** How a terminal or a serial port is set. */
export interface TerminalSettings {
  /**
   * Bytes pass as they are: no line editing, no signal from Ctrl-C, no translation of line ends. A change of it sets
   * `echo` to the opposite, and `true` ends the handling of Ctrl-S that a terminal starts with, unless you say otherwise.
   */
  raw: boolean
  /** Whether input is sent back. */
  echo: boolean
  /** In bits per second. */
  baudRate: number
  /** How many bits each character has. */
  dataBits: 5 | 6 | 7 | 8
  /**
   * The extra bit of each character. With `'mark'` it is always 1, and with `'space'` always 0. A character that
   * arrives with the wrong one is read as the byte 0.
   */
  parity: 'none' | 'even' | 'odd' | 'mark' | 'space'
  /** How many bits end each character. */
  stopBits: 1 | 2
  /** `'hardware'` is RTS/CTS, and `'software'` XON/XOFF. */
  flowControl: 'none' | 'hardware' | 'software'
  /** Whether the last close of a serial port lowers DTR and RTS. That hangs up a modem, and the next open resets an Arduino. */
  hangUpOnClose: boolean
  /** With false, a serial port is hung up when it loses the carrier (DCD): reads find the end, and writes fail. */
  ignoreCarrier: boolean
  /** Whether line editing takes input as UTF-8, so that Backspace erases all the bytes of a character. */
  utf8: boolean
  /** The height of the window, or 0 if nobody has set it. */
  rows: number
  /** Its width. */
  columns: number
}

/** The settings to change. */
export type TerminalChanges = { [Name in keyof TerminalSettings]?: TerminalSettings[Name] | undefined }

type Name = keyof TerminalSettings

/** A setting is one of some values, which cross to the addon as their index, or an integer in a range. */
type Values = { choices: readonly unknown[] } | { min: number; max: number }

const BOOLEAN = { choices: [false, true] }

const SETTINGS: Record<Name, Values> = {
  raw: BOOLEAN,
  echo: BOOLEAN,
  baudRate: { min: 1, max: 0x7fffffff },
  dataBits: { min: 5, max: 8 },
  parity: { choices: ['none', 'even', 'odd', 'mark', 'space'] },
  stopBits: { min: 1, max: 2 },
  flowControl: { choices: ['none', 'hardware', 'software'] },
  hangUpOnClose: BOOLEAN,
  ignoreCarrier: BOOLEAN,
  utf8: BOOLEAN,
  rows: { min: 0, max: 0xffff },
  columns: { min: 0, max: 0xffff },
}

const NAMES = Object.keys(SETTINGS) as Name[]
export const LEAVE = -1
/** `kKeys` in terminal.cc: the handling of Ctrl-S and Ctrl-Q that a terminal starts with. */
const FLOW_BY_KEYS = 3
/** A driver may report the nearest rate that its clock can make. This is how far off the kernel calls it the same. */
const RATE_TOLERANCE = 0.02

function encode(name: Name, value: unknown): number {
  const values = SETTINGS[name]
  if (value === undefined) return LEAVE
  if (values === BOOLEAN) return Number(checkBoolean(name, value))
  if ('min' in values) return checkInteger(name, value, values.min, values.max)
  if (values.choices.includes(value)) return values.choices.indexOf(value)
  const expected = `one of '${values.choices.join("', '")}'`
  throw (typeof value === 'string' ? outOfRange : invalidType)(name, expected, value)
}

/** Whether `changes` is what `terminalSettings` gave, perhaps edited, and not a caller's own list. */
function isReading(changes: TerminalChanges): boolean {
  const has = (name: Name) => changes[name] !== undefined
  return NAMES.slice(0, NAMES.indexOf('hangUpOnClose')).every(has) && (has('utf8') || has('rows'))
}

/** Each setting is read once, so what is checked is what is set. The names in `others` are allowed, and left out. */
export function checkChanges(changes: TerminalChanges, others: readonly string[] = []): TerminalChanges {
  for (const name of Object.keys(checkObject('changes', changes))) {
    if (Object.hasOwn(SETTINGS, name) || others.includes(name)) continue
    throw outOfRange('a setting', `one of ${[...NAMES, ...others].join(', ')}`, name)
  }
  const given = NAMES.map((name) => [name, changes[name]] as const).filter(([, value]) => value !== undefined)
  const copy: TerminalChanges = Object.fromEntries(given)
  for (const [name, value] of given) {
    // A port that has been told to hang up reads as 0 baud.
    if (name !== 'baudRate' || value !== 0 || !isReading(copy)) encode(name, value)
  }
  return copy
}

/** Checked changes, as the addon takes them. */
export function encodeChanges(changes: TerminalChanges): Int32Array {
  return Int32Array.from(NAMES, (name) => encode(name, changes[name]))
}

/**
 * A setting stands for several of the kernel's flags, and setting it to the value that it reads as may change some.
 * So of a reading that is written back, only what differs is set.
 */
function encodeReading(reading: TerminalChanges, now: TerminalSettings): Int32Array {
  const changesRaw = reading.raw !== now.raw
  const differs = (name: Name) =>
    reading[name] !== now[name] || (changesRaw && (name === 'echo' || name === 'flowControl'))
  const numbers = Int32Array.from(NAMES, (name) => (differs(name) ? encode(name, reading[name]) : LEAVE))
  if (changesRaw && !reading.raw && reading.flowControl === 'software') {
    numbers[NAMES.indexOf('flowControl')] = now.flowControl === 'software' ? LEAVE : FLOW_BY_KEYS
  }
  return numbers
}

export function inspectTerminal(fd: number): [settings: TerminalSettings, state: Uint8Array] {
  const numbers = new Int32Array(NAMES.length)
  const state = new Uint8Array(addon.terminalStateSize)
  checkedOn(fd, addon.readTerminal(fd, numbers, state), 'tcgetattr')
  const entries = NAMES.map((name, index) => {
    const values = SETTINGS[name]
    return [name, 'min' in values ? numbers[index] : values.choices[numbers[index]!]]
  })
  return [Object.fromEntries(entries), state]
}

const lineNames = (changes: TerminalChanges) =>
  (Object.keys(changes) as Name[]).filter((name) => name !== 'rows' && name !== 'columns')

/** The changes in words, for an error. */
export function showChanges(changes: TerminalChanges): string {
  return lineNames(changes)
    .map((name) => `${name} ${changes[name]}`)
    .join(', ')
}

/** A driver answers that it took a setting even where it kept another value, so this looks. */
export function checkTaken(fd: number, changes: TerminalChanges, device: string): void {
  const [actual] = inspectTerminal(fd)
  const dropped = lineNames(changes).filter((name) =>
    name === 'baudRate'
      ? Math.abs(actual.baudRate / changes.baudRate! - 1) > RATE_TOLERANCE
      : actual[name] !== changes[name],
  )
  if (dropped.length === 0) return
  const list = dropped.map((name) => `${name} ${changes[name]} (it gave ${actual[name]})`).join(', ')
  throw codedError('ERR_EV_UNSUPPORTED', `${device} does not take ${list}`)
}

/** Sets all but the size, of a terminal that is set as `now`. */
export function changeLine(fd: number, changes: TerminalChanges, now: TerminalSettings): void {
  const numbers = isReading(changes) ? encodeReading(changes, now) : encodeChanges(changes)
  checked(addon.changeLine(fd, numbers), 'tcsetattr', `fd ${fd}: ${showChanges(changes)}`)
  checkTaken(fd, changes, `the device of fd ${fd}`)
}

/** Returns a function that puts a terminal back as it is now. For any other descriptor it does nothing. */
export function saveTerminal(fd: number): () => void {
  const state = new Uint8Array(addon.terminalStateSize)
  const isTerminal = addon.readTerminal(fd, new Int32Array(NAMES.length), state) === 0
  return () => void (isTerminal && addon.restoreLine(fd, state))
}
