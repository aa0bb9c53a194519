import { type Outcome, readEach, writeEach } from '@node-libev/ev-native'
import type { Operation, Step } from '../engine/operation.js'
import type { Write } from '../engine/operations/write.js'
import type { SwapBuffer } from './swap-buffer.js'

/** The most calls that go together. More would save next to nothing, and hold the first write back for longer. */
const GROUP = 64

/** A read that waits its turn at the swap buffer. */
export interface Reader extends Operation {
  /** It is in line, although it may no longer be held. */
  listed: boolean
  /** Accounts for the outcome of its call. Undefined if that has failed it. */
  took(outcome: Outcome): Step | undefined
}

/** A connection that waits for the first attempt at its writes. */
export interface Writer {
  /** Its write, if it has just the one. Several go out joined, in a call of their own. */
  readonly soleWrite: Write | undefined
  resumeWriting(): void
}

/** Gathers the system calls of many connections, and has the addon make them together. No user code runs in here. */
export class CallBatch {
  readonly swap: SwapBuffer
  readonly #onDue: () => void
  #writers: Writer[] = []
  #readers: Reader[] = []
  /** How many of `#readers` have had their turn. */
  #served = 0

  /** `onDue` must see to it that `flush` is called soon. */
  constructor(swap: SwapBuffer, onDue: () => void) {
    this.swap = swap
    this.#onDue = onDue
  }

  get waitingReaders(): number {
    return this.#readers.length - this.#served
  }

  /** Whether `flush` would do something. */
  get due(): boolean {
    return this.#writers.length > 0 || (this.waitingReaders > 0 && !this.swap.full)
  }

  addReader(reader: Reader): void {
    reader.listed = true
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
    while (this.waitingReaders > 0 && !this.swap.full) this.#read()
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
      const [writes, fds, buffers]: [Write[], number[], Uint8Array[]] = [[], [], []]
      for (const { soleWrite } of writers) {
        if (!soleWrite) continue
        writes.push(soleWrite)
        fds.push(soleWrite.watcher.state.fd)
        buffers.push(soleWrite.buffer)
      }
      const outcomes = writeEach(fds, buffers)
      for (let index = 0; index < outcomes.length; index++) {
        const write = writes[index] as Write
        const outcome = outcomes[index] as Outcome
        if (typeof outcome === 'number') write.watcher.state.resume(write, write.wrote(outcome))
        else write.watcher.state.cancel(write, outcome)
      }
    }
    for (const writer of writers) writer.resumeWriting()
  }

  #read(): void {
    const readers = this.#readers
    const first = this.#served
    const fds: number[] = []
    for (let reader = readers[first]; reader?.held && reader.watcher.active; reader = readers[first + fds.length]) {
      if (fds.push(reader.watcher.state.fd) === GROUP) break
    }
    const { target, offset, readSize } = this.swap
    const steps = readEach(fds, target, offset, readSize).map((outcome, index) => readers[first + index]?.took(outcome))
    // Only now that all their bytes are taken may one of them put more into the swap buffer.
    for (let index = 0; index < Math.max(steps.length, 1); index++) {
      const reader = readers[this.#served++] as Reader
      const step = steps[index]
      reader.listed = false
      if (step !== undefined) reader.watcher.state.resume(reader, step)
    }
  }
}
