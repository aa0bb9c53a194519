// Finding chips, and lines on them.
import { readdirSync } from 'node:fs'
import { codedError, outOfRange } from '../errors.js'
import { open } from '../open.js'
import { close } from '../ownership.js'
import { chipInfo, Flag, lineInfo } from './uapi.js'

/** A line by its number on its chip, or by the name that the board gives it. */
export type GpioLine = number | string

/** A line of a {@link GpioChip}. */
export interface GpioLineInfo {
  /** Its number on the chip, which is seldom that of the pin on the connector. */
  offset: number
  /** The name that the board gives it, if any. */
  name: string | undefined
  /** Whether a program or a driver has it, so that it cannot be requested. */
  used: boolean
  /** Who has it, if they have said. */
  consumer: string | undefined
  /** Which way it is set now. */
  direction: 'input' | 'output'
}

/** A GPIO controller. */
export interface GpioChip {
  /** Such as `/dev/gpiochip0`. The number can change with the kernel. */
  path: string
  /** What its driver calls it, such as `pinctrl-bcm2711`. */
  label: string
  /** All its lines, in the order of their numbers. */
  lines: GpioLineInfo[]
}

/** Calls `use` with the open chip. */
export function withChip<T>(path: string, use: (chipFd: number) => T): T {
  const chipFd = open(path, 'r+')
  try {
    return use(chipFd)
  } finally {
    close(chipFd)
  }
}

function chipAt(path: string): GpioChip {
  return withChip(path, (chipFd) => {
    const { label, lineCount } = chipInfo(chipFd)
    const lines = Array.from({ length: lineCount }, (_, offset): GpioLineInfo => {
      const { name, consumer, flags } = lineInfo(chipFd, offset)
      const direction = flags & Flag.Output ? 'output' : 'input'
      return {
        offset,
        name: name || undefined,
        used: !!(flags & Flag.Used),
        consumer: consumer || undefined,
        direction,
      }
    })
    return { path, label, lines }
  })
}

/** Without the symbolic links by which a Raspberry Pi gives a chip a second number. */
function chipPaths(): string[] {
  return readdirSync('/dev', { withFileTypes: true })
    .filter((entry) => /^gpiochip\d+$/.test(entry.name) && entry.isCharacterDevice())
    .map(({ name }) => `/dev/${name}`)
    .sort((one, other) => one.length - other.length || (one < other ? -1 : 1))
}

/** The GPIO chips of this machine, with their lines. It throws `EACCES` if one is not yours to open. */
export function gpioChips(): GpioChip[] {
  return chipPaths().map(chipAt)
}

/** The chips that `chip` may mean, and why some others could not be looked at. */
function candidates(chip: number | string | undefined): [chips: GpioChip[], denied: unknown] {
  if (typeof chip === 'number') return [[chipAt(`/dev/gpiochip${chip}`)], undefined]
  if (chip?.includes('/')) return [[chipAt(chip)], undefined]
  if (chip !== undefined && /^gpiochip\d+$/.test(chip)) return [[chipAt(`/dev/${chip}`)], undefined]
  let denied: unknown
  const chips = chipPaths().flatMap((path) => {
    try {
      return chipAt(path)
    } catch (error) {
      denied ??= error
      return []
    }
  })
  return [chips.filter(({ label }) => chip === undefined || label === chip), denied]
}

const matches = (chip: GpioChip, line: GpioLine) =>
  chip.lines.filter(({ name, offset }) => line === (typeof line === 'string' ? name : offset))

/** The one chip that has all of `lines`, and those. It never guesses: the wrong line can damage a board. */
export function findLines(lines: readonly GpioLine[], wanted?: number | string): [GpioChip, GpioLineInfo[]] {
  const [chips, denied] = candidates(wanted)
  const byNumberAlone = wanted === undefined && lines.every((line) => typeof line === 'number')
  if (byNumberAlone && chips.length + (denied ? 1 : 0) > 1) throw chipNeeded(chips, wanted)
  const [chip, ...others] = chips.filter((each) => lines.every((line) => matches(each, line).length > 0))
  if (!chip) throw denied ?? notFound(chips, lines, wanted)
  if (others.length > 0) throw chipNeeded([chip, ...others], wanted)

  const found = lines.map((line) => {
    const [first, second] = matches(chip, line)
    if (second) throw outOfRange('lines', `numbers, since ${chip.path} has several lines of one name`, line)
    return first as GpioLineInfo
  })
  if (new Set(found).size < found.length) throw outOfRange('lines', 'different from each other', lines)
  return [chip, found]
}

function chipNeeded(chips: GpioChip[], received: unknown): Error {
  const choices = chips.map(({ path, label }) => `${path} (${label})`).join(', ')
  return outOfRange('chip', `one of ${choices}, since the lines alone do not tell which`, received)
}

function notFound(chips: GpioChip[], lines: readonly GpioLine[], wanted: unknown): Error {
  if (chips.length === 0) {
    return codedError('ENOENT', wanted ? `no GPIO chip has the label '${wanted}'` : 'this machine has no GPIO chip')
  }
  const paths = chips.map(({ path }) => path).join(' or ')
  return codedError('ENOENT', `the lines ${JSON.stringify(lines)} are not all on ${paths}; see gpioChips()`)
}
