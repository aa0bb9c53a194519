// Reads up to a delimiter. Every byte that has been taken and not delivered is in the descriptor's `readAhead` at all
// times, so however the operation ends, there is nothing to give back.
import { constants } from 'node:buffer'
import { types } from 'node:util'
import { CHUNK_BYTES } from '@node-libev/ev-native/internal'
import { checkInteger, codedError, invalidType, outOfRange } from '../../errors.js'
import { FdState } from '../fd-state.js'
import type { FdWatcher } from '../fd-watcher.js'
import { DONE, ENDED, type Owner, PROGRESS, type Step } from '../operation.js'
import { TextWindow } from '../text-window.js'
import { ChunkRead } from './read.js'

const [CR, LF] = [13, 10]
const DEFAULT_MAX_BYTES = 1 << 20
/** So many lines are taken without an operation before one is charged to the budget. */
const LINES_AT_ONCE = 256

/** What is known of bytes read ahead that end in no delimiter yet. It lets the next call go on where one timed out. */
interface Unfinished {
  /** What they have been searched for. */
  readonly delimiter: Buffer
  /** They are the start of this, and further ones can be put behind them. */
  readonly store: Buffer
}

/** By the value of `readAhead`, which any other read replaces. */
const unfinished = new WeakMap<Buffer, Unfinished>()

function checkDelimiter(name: string, delimiter: unknown): Buffer {
  if (typeof delimiter !== 'string' && !types.isUint8Array(delimiter)) {
    throw invalidType(name, 'a string, a Buffer or a Uint8Array', delimiter)
  }
  if (delimiter.length === 0) throw outOfRange(name, 'at least one byte long', delimiter)
  return Buffer.from(delimiter)
}

/** The fewest bytes for which the memory behind `bytes` may be kept alive. */
function leastWorthKeeping(bytes: Buffer): number {
  const { byteLength } = bytes.buffer
  return byteLength > 2 * Buffer.poolSize ? byteLength / 8 : 1
}

/** The bytes from `start` to `end`, copied if they would otherwise keep a much larger buffer alive. */
function part(bytes: Buffer, start: number, end: number): Buffer {
  const view = bytes.subarray(start, end)
  return view.length < leastWorthKeeping(view) ? Buffer.from(view) : view
}

/** Cuts the input of one call, iterator or subscription into pieces. */
export abstract class Splitter<T> {
  /** @internal */
  readonly delimiter: Buffer
  /** @internal An unfinished last piece has been delivered. A terminal would not report the end a second time. */
  ended = false
  protected readonly maxBytes: number
  /** A CR before the delimiter belongs to it. */
  readonly #optionalCr: boolean
  /** The delimiter in the form that `indexOf` finds fastest. */
  protected readonly needle: Buffer | number

  protected constructor(delimiter: Buffer | undefined, maxBytes: number, mostBytes: number) {
    this.delimiter = delimiter ?? Buffer.from([LF])
    this.#optionalCr = delimiter === undefined
    this.needle = this.delimiter.length === 1 ? (this.delimiter[0] as number) : this.delimiter
    if (maxBytes !== Number.POSITIVE_INFINITY) checkInteger('options.maxBytes', maxBytes, 0, Number.MAX_SAFE_INTEGER)
    this.maxBytes = Math.min(maxBytes, mostBytes)
  }

  /** Makes the result of the piece from `start` to `stop`, whose delimiter goes on to `end`. */
  protected abstract make(bytes: Buffer, start: number, stop: number, end: number): T

  /** @internal Takes the first piece of the bytes read ahead. No delimiter lies wholly in the first `searched`. */
  take(state: FdState, searched: number): T | undefined {
    const bytes = state.readAhead as Buffer
    const { length } = this.delimiter
    const at = bytes.indexOf(this.needle, Math.max(searched - length + 1, 0))
    if (at >= 0) return this.#cut(state, this.stopOf(bytes, 0, at), at + length)
    if (bytes.length > this.maxBytes && !this.#mayEndInTime(bytes)) throw this.#tooLong(state)
    return undefined
  }

  /** @internal Takes all the bytes read ahead as the last piece. */
  takeRest(state: FdState): T {
    const { length } = state.readAhead as Buffer
    this.ended = true
    return this.#cut(state, length, length)
  }

  /** Where the piece from `start` stops, if its delimiter has been found `at`. */
  protected stopOf(bytes: Buffer, start: number, at: number): number {
    return this.#optionalCr && at > start && bytes[at - 1] === CR ? at - 1 : at
  }

  #cut(state: FdState, length: number, end: number): T {
    if (length > this.maxBytes) throw this.#tooLong(state)
    const bytes = state.readAhead as Buffer
    const piece = this.make(bytes, 0, length, end)
    state.readAhead = end < bytes.length ? part(bytes, end, bytes.length) : undefined
    return piece
  }

  /** Whether all that is past the limit could be the beginning of a delimiter. */
  #mayEndInTime(bytes: Buffer): boolean {
    const delimiter = this.#optionalCr ? Buffer.from([CR, LF]) : this.delimiter
    for (let at = Math.max(bytes.length - delimiter.length + 1, 0); at <= this.maxBytes; at++) {
      if (delimiter.subarray(0, bytes.length - at).equals(bytes.subarray(at))) return true
    }
    return false
  }

  #tooLong({ fd }: FdState): Error {
    const excess = `more than ${this.maxBytes} bytes (maxBytes) without a delimiter`
    return codedError('ERR_EV_LIMIT', `fd ${fd} has given ${excess}; they are still there to be read`)
  }
}

/** Gives UTF-8 text without its delimiter, which by default is LF or CRLF. */
export class LineSplitter extends Splitter<string> {
  #takenAtOnce = 0
  #window: TextWindow | undefined
  #leastRest = 1
  readonly #delimiterText = this.delimiter.toString('latin1')

  constructor(delimiter: string | Uint8Array | undefined, maxBytes = DEFAULT_MAX_BYTES) {
    const bytes = delimiter === undefined ? undefined : checkDelimiter('options.delimiter', delimiter)
    super(bytes, maxBytes, constants.MAX_STRING_LENGTH)
  }

  /** The next line, if it has been read already and no read is ahead. Otherwise the caller submits an operation. */
  takeAtOnce({ descriptor }: FdWatcher): string | undefined {
    const state = FdState.lastOf(descriptor)
    const bytes = state?.aheadBuffer
    if (bytes && state.reads === undefined && ++this.#takenAtOnce % LINES_AT_ONCE !== 0) {
      const start = state.aheadStart
      if (this.#window?.bytes !== bytes) {
        this.#window = new TextWindow(bytes)
        this.#leastRest = leastWorthKeeping(bytes)
      }
      const inWindow = this.#window.indexOf(this.#delimiterText, start)
      const at = inWindow >= 0 ? inWindow : bytes.indexOf(this.needle, start)
      const end = at + this.delimiter.length
      // What is unusual is left to the operation, and so is a rest that is too small to keep the buffer for.
      if (at >= 0 && at - start <= this.maxBytes && bytes.length - end >= this.#leastRest) {
        state.aheadStart = end
        const stop = this.stopOf(bytes, start, at)
        return inWindow >= 0 ? this.#window.slice(start, stop) : this.make(bytes, start, stop)
      }
    }
    this.#window = undefined
    return undefined
  }

  protected make(bytes: Buffer, start: number, stop: number): string {
    return bytes.toString(undefined, start, stop)
  }
}

/** Gives bytes with their delimiter. */
export class ByteSplitter extends Splitter<Buffer> {
  constructor(delimiter: string | Uint8Array, maxBytes = DEFAULT_MAX_BYTES) {
    // `indexOf` counts in 31 bits.
    super(checkDelimiter('delimiter', delimiter), maxBytes, 2 ** 30)
  }

  protected make(bytes: Buffer, start: number, _stop: number, end: number): Buffer {
    return part(bytes, start, end)
  }
}

/** Reads until its splitter finds a `piece`. Messages are joined as if they were a stream. */
export class DelimitedRead<T> extends ChunkRead {
  declare piece: T | undefined
  declare private readonly splitter: Splitter<T>

  constructor(owner: Owner, splitter: Splitter<T>) {
    super(owner)
    this.piece = undefined
    this.splitter = splitter
  }

  override attempt(state: FdState): Step {
    const { splitter } = this
    if (splitter.ended) return ENDED
    const held = state.readAhead
    const known = held && unfinished.get(held)
    if (held && this.find(state, known?.delimiter.equals(splitter.delimiter) ? held.length : 0)) return DONE
    let store = known?.store ?? held
    const step = this.readBehind(state)
    if (step === ENDED && held) {
      this.piece = splitter.takeRest(state)
      return DONE
    }
    const chunk = this.buffer
    this.buffer = undefined
    if (chunk?.length) {
      store = held ? appended(store as Buffer, held.length, chunk) : chunk
      state.keep(store.subarray(0, (held?.length ?? 0) + chunk.length))
      if (this.find(state, held?.length ?? 0)) return DONE
    }
    if (store) unfinished.set(state.readAhead as Buffer, { delimiter: splitter.delimiter, store })
    return step === DONE ? PROGRESS : step
  }

  private find(state: FdState, searched: number): boolean {
    this.piece = this.splitter.take(state, searched)
    return this.piece !== undefined
  }

  /** Reads the chunk that comes after the bytes read ahead into `buffer`. */
  private readBehind(state: FdState): Step {
    const { readAhead } = state
    const before = this.size
    state.readAhead = undefined
    this.size = 0
    try {
      return this.read(state, CHUNK_BYTES)
    } finally {
      state.readAhead = readAhead
      this.size += before
    }
  }
}

/** Puts `chunk` behind the first `used` bytes of `store`, or of a larger one. Doubling keeps the copying linear. */
function appended(store: Buffer, used: number, chunk: Buffer): Buffer {
  let target = store
  if (used + chunk.length > store.length) {
    target = Buffer.allocUnsafe(2 * used + chunk.length)
    store.copy(target, 0, 0, used)
  }
  target.set(chunk, used)
  return target
}
