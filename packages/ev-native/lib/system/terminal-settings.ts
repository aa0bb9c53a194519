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
  dataBits: 5 | 6 | 7 | 8
  parity: 'none' | 'even' | 'odd'
  stopBits: 1 | 2
  /** `'hardware'` is RTS/CTS, and `'software'` XON/XOFF. */
  flowControl: 'none' | 'hardware' | 'software'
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
  parity: { choices: ['none', 'even', 'odd'] },
  stopBits: { min: 1, max: 2 },
  flowControl: { choices: ['none', 'hardware', 'software'] },
  rows: { min: 0, max: 0xffff },
  columns: { min: 0, max: 0xffff },
}

const NAMES = Object.keys(SETTINGS) as Name[]
export const LEAVE = -1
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

/** Each setting is read once, so what is checked is what is set. */
export function checkChanges(changes: TerminalChanges): TerminalChanges {
  for (const name of Object.keys(checkObject('changes', changes))) {
    if (!Object.hasOwn(SETTINGS, name)) throw outOfRange('a setting', `one of ${NAMES.join(', ')}`, name)
  }
  const given = NAMES.map((name) => [name, changes[name]] as const).filter(([, value]) => value !== undefined)
  for (const [name, value] of given) encode(name, value)
  return Object.fromEntries(given)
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

/** Sets all but the size. A driver answers that it did so even where it kept another value, so this looks. */
export function changeLine(fd: number, changes: TerminalChanges): void {
  const names = Object.keys(changes) as Name[]
  const show = (name: Name) => `${name} ${changes[name]}`
  const numbers = Int32Array.from(NAMES, (name) => encode(name, changes[name]))
  checked(addon.changeLine(fd, numbers), 'tcsetattr', `fd ${fd}: ${names.map(show).join(', ')}`)
  const [actual] = inspectTerminal(fd)
  const dropped = names.filter((name) =>
    name === 'baudRate'
      ? Math.abs(actual.baudRate / changes.baudRate! - 1) > RATE_TOLERANCE
      : actual[name] !== changes[name],
  )
  if (dropped.length === 0) return
  const list = dropped.map((name) => `${show(name)} (it gave ${actual[name]})`).join(', ')
  throw codedError('ERR_EV_UNSUPPORTED', `the device of fd ${fd} does not take ${list}`)
}

/** Returns a function that puts a terminal back as it is now. For any other descriptor it does nothing. */
export function saveTerminal(fd: number): () => void {
  const state = new Uint8Array(addon.terminalStateSize)
  const isTerminal = addon.readTerminal(fd, new Int32Array(NAMES.length), state) === 0
  return () => void (isTerminal && addon.restoreLine(fd, state))
}
