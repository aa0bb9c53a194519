import { type Outcome, readEach, writeEach } from '@node-libev/ev-native'
import type { SwapBuffer } from './swap-buffer.js'

/** The most calls that go together. More would save next to nothing, and hold the first write back for longer. */
const GROUP = 64

/** A connection that waits its turn to read into the swap buffer. */
export interface Reader {
  readonly fd: number
  /** False if its next step is something else by now. */
  readonly wantsSwapRead: boolean
  didRead(outcome: Outcome): void
  resumeReading(): void
}

/** A connection that waits for the first attempt at a write. */
export interface Writer {
  readonly fd: number
  /** Undefined if its next step is something else by now. */
  readonly firstWrite: Buffer | undefined
  didWrite(outcome: Outcome): void
  resumeWriting(): void
}

/** Gathers the system calls of many connections, and has the addon make them together. No user code runs in here. */
export class Transfers {
  readonly #swap: SwapBuffer
  readonly #onDue: () => void
  #writers: Writer[] = []
  #readers: Reader[] = []
  /** How many of `#readers` have had their turn. */
  #served = 0

  /** `onDue` must see to it that `flush` is called soon. */
  constructor(swap: SwapBuffer, onDue: () => void) {
    this.#swap = swap
    this.#onDue = onDue
  }

  get waitingReaders(): number {
    return this.#readers.length - this.#served
  }

  /** Whether `flush` would do something. */
  get due(): boolean {
    return this.#writers.length > 0 || (this.waitingReaders > 0 && !this.#swap.full)
  }

  addReader(reader: Reader): void {
    if (this.#readers.push(reader) === this.#served + 1) this.#onDue()
  }

  addWriter(writer: Writer): void {
    const count = this.#writers.push(writer)
    if (count === 1) this.#onDue()
    else if (count === GROUP) this.write()
  }

  /** Makes the writes, and the reads for which the swap buffer has room. Returns how many readers had their turn. */
  flush(): number {
    if (this.#writers.length > 0) this.write()
    const before = this.#served
    while (this.waitingReaders > 0 && !this.#swap.full) this.#read()
    const served = this.#served - before
    if (this.#served * 2 > this.#readers.length) {
      this.#readers = this.#readers.slice(this.#served)
      this.#served = 0
    }
    return served
  }

  clear(): void {
    this.#writers = []
    this.#readers = []
    this.#served = 0
  }

  /** Makes the writes alone. */
  write(): void {
    const writers = this.#writers
    this.#writers = []
    if (writers.length > 1) {
      const ready = writers.filter((writer) => writer.firstWrite)
      const outcomes = writeEach(
        ready.map((writer) => writer.fd),
        ready.map((writer) => writer.firstWrite as Buffer),
      )
      for (let index = 0; index < outcomes.length; index++) ready[index]?.didWrite(outcomes[index] as Outcome)
    }
    for (const writer of writers) writer.resumeWriting()
  }

  #read(): void {
    const readers = this.#readers
    const first = this.#served
    const fds: number[] = []
    for (let reader = readers[first]; reader?.wantsSwapRead; reader = readers[first + fds.length]) {
      if (fds.push(reader.fd) === GROUP) break
    }
    const { target, offset, readSize } = this.#swap
    const outcomes = readEach(fds, target, offset, readSize)
    for (let index = 0; index < outcomes.length; index++) readers[first + index]?.didRead(outcomes[index] as Outcome)
    // Only now that all their bytes are taken may one of them put more into the swap buffer.
    const end = first + Math.max(outcomes.length, 1)
    while (this.#served < end) readers[this.#served++]?.resumeReading()
  }
}
