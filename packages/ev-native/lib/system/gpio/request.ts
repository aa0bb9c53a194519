// Holding GPIO lines, through the character device.
import { setNonblocking } from '../descriptors.js'
import { Errno } from '../errno.js'
import { type CodedError, checkInteger, codedError, invalidType, outOfRange, systemError } from '../errors.js'
import { close, own, whetherClosed } from '../ownership.js'
import { takeChunk } from '../transfer.js'
import { findLines, type GpioLine, withChip } from './chips.js'
import { EdgeCounter, type GpioEdge } from './edges.js'
import { bitOf, bitsOf, configOf, type GpioSettings, type GpioValue } from './settings.js'
import { allLines, eventsIn, Flag, getLines, getValues, type LineConfig, MOST_LINES, setValues } from './uapi.js'

/** Lines that are yours until you close them. Where there is only one, `line` can be left out. */
export interface GpioRequest {
  /** The descriptor that holds the lines, and is readable when the kernel has an edge. -1 once closed. */
  readonly fd: number
  /** The path of their chip. */
  readonly chip: string
  /** The lines, as they were asked for. */
  readonly lines: readonly GpioLine[]
  /** The value of a line. */
  read(line?: GpioLine): 0 | 1
  /** The values of all, in the order of `lines`, taken together if the chip can do that. */
  readAll(): (0 | 1)[]
  /** Sets the only output. */
  write(value: GpioValue): void
  /** Sets one of the outputs. */
  write(line: GpioLine, value: GpioValue): void
  /** Sets all, in the order of `lines`, together if the chip can do that. */
  writeAll(values: readonly GpioValue[]): void
  /** Takes the next edge, if there is one. In the callback of an `Io` on `fd`, call it until there is none. */
  readEdge(): GpioEdge | undefined
  /** Gives the lines back, and fails the waits for their edges. A second call does nothing. */
  close(): void
  /** The same, for `using`. */
  [Symbol.dispose](): void
}

const BOTH_EDGES = Flag.Rising | Flag.Falling

class Request implements GpioRequest {
  readonly chip: string
  readonly lines: readonly GpioLine[]
  readonly #fd: number
  readonly #isClosed: () => boolean
  readonly #flags: number
  readonly #counter: EdgeCounter
  /** Read from the kernel and not yet taken, the oldest last. */
  #edges: GpioEdge[] = []

  constructor(fd: number, chip: string, lines: Map<number, GpioLine>, config: LineConfig) {
    this.chip = chip
    this.lines = Object.freeze([...lines.values()])
    this.#fd = fd
    this.#isClosed = whetherClosed(fd)
    this.#flags = config.flags
    this.#counter = new EdgeCounter(lines, config.queueSize, (config.flags & BOTH_EDGES) === BOTH_EDGES)
  }

  get fd(): number {
    return this.#isClosed() ? -1 : this.#fd
  }

  read(line?: GpioLine): 0 | 1 {
    const mask = this.#maskOf(line)
    return getValues(this.#open(), mask) & mask ? 1 : 0
  }

  readAll(): (0 | 1)[] {
    const bits = getValues(this.#open(), allLines(this.lines.length))
    return this.lines.map((_, index) => ((bits >> BigInt(index)) & 1n ? 1 : 0))
  }

  write(...args: [GpioValue] | [GpioLine, GpioValue]): void {
    const [line, value] = args.length > 1 ? args : [undefined, args[0]]
    const mask = this.#maskOf(line as GpioLine | undefined)
    this.#set(mask, bitOf('value', value) * mask)
  }

  writeAll(values: readonly GpioValue[]): void {
    this.#set(allLines(this.lines.length), bitsOf('values', values, this.lines.length))
  }

  readEdge(): GpioEdge | undefined {
    const fd = this.#openForEdges()
    if (this.#edges.length === 0) {
      // A chunk has room for the kernel's longest queue.
      const bytes = takeChunk(fd)
      if (bytes) this.#edges = this.#counter.edgesOf(eventsIn(bytes)).reverse()
    }
    return this.#edges.pop()
  }

  close(): void {
    if (!this.#isClosed()) close(this.#fd)
  }

  [Symbol.dispose](): void {
    this.close()
  }

  static descriptorForEdges(request: unknown): number {
    if (typeof request === 'object' && request !== null && #fd in request) return request.#openForEdges()
    throw invalidType('request', 'the result of requestGpio', request)
  }

  #open(): number {
    if (this.#isClosed()) throw codedError('EBADF', `the request for ${subjectOf(this.chip, this.lines)} is closed`)
    return this.#fd
  }

  #openForEdges(): number {
    if (this.#flags & BOTH_EDGES) return this.#open()
    throw codedError('EINVAL', `the request for ${subjectOf(this.chip, this.lines)} was made without the setting edges`)
  }

  #maskOf(line: GpioLine | undefined): bigint {
    const index = line === undefined && this.lines.length === 1 ? 0 : this.lines.indexOf(line as GpioLine)
    if (index < 0) throw outOfRange('line', `one of ${JSON.stringify(this.lines)}`, line)
    return 1n << BigInt(index)
  }

  #set(mask: bigint, bits: bigint): void {
    if (this.#flags & Flag.Output) setValues(this.#open(), mask, bits)
    else throw codedError('EPERM', `${subjectOf(this.chip, this.lines)} must be requested with direction: 'output'`)
  }
}

/** Checks that `request` is open and records edges, and returns its descriptor. */
export function descriptorForEdges(request: GpioRequest): number {
  return Request.descriptorForEdges(request)
}

function subjectOf(chip: string, lines: readonly GpioLine[]): string {
  return `${lines.length > 1 ? 'lines' : 'line'} ${lines.join(', ')} of ${chip}`
}

function checkLines(lines: unknown): GpioLine[] {
  const checkLine = (name: string, line: unknown) => {
    if (typeof line === 'number') return checkInteger(name, line, 0, 0xffff)
    if (typeof line === 'string') return line
    throw invalidType(name, "a line's number or name", line)
  }
  if (!Array.isArray(lines)) return [checkLine('lines', lines)]
  checkInteger('lines.length', lines.length, 1, MOST_LINES)
  return Array.from(lines, (line, index) => checkLine(`lines[${index}]`, line))
}

/**
 * Takes a GPIO line, or up to 64 of one chip, by number or by name. Nobody else can have them until the request is
 * closed or its thread ends: it throws `EBUSY` for a line that is taken. It needs Linux 5.10.
 *
 * @example
 * const led = requestGpio('GPIO27', { direction: 'output' })
 * led.write(1)
 */
export function requestGpio(lines: GpioLine | readonly GpioLine[], settings: GpioSettings = {}): GpioRequest {
  const wanted = checkLines(lines)
  const config = configOf(settings, wanted.length)
  const [{ path }, found] = findLines(wanted, settings.chip)
  // The kernel would set up the lines before this one, outputs too, and only then refuse.
  const taken = found.findIndex(({ used }) => used)
  if (taken >= 0) {
    const holder = found[taken]?.consumer ?? 'another'
    throw systemError(Errno.EBUSY, 'ioctl', `${subjectOf(path, wanted.slice(taken, taken + 1))} is held by ${holder}`)
  }
  const byOffset = new Map(found.map(({ offset }, index) => [offset, wanted[index] as GpioLine]))
  const fd = withChip(path, (chipFd) => {
    try {
      return getLines(chipFd, [...byOffset.keys()], config)
    } catch (error) {
      throw systemError((error as CodedError & { errno: number }).errno, 'ioctl', subjectOf(path, wanted))
    }
  })
  own(fd)
  setNonblocking(fd)
  return new Request(fd, path, byOffset, config)
}
