import { CUSTOM, MINPRI, RUN_NOWAIT, RUN_ONCE } from '@node-libev/ev-native'
import { listen, unlisten } from '../abort.js'
import { ReadBatch } from '../engine/index.js'
import { abortError, type CodedError, codedError } from '../errors.js'
import { Fifo } from '../fifo.js'
import type { Loop } from '../loop.js'
import { Idle } from '../watchers/idle.js'
import type { Result } from './result.js'
import { SwapBuffer } from './swap-buffer.js'
import { WriteBatch } from './write-batch.js'

type Batch = Result<unknown>[]

interface Waiter {
  resolve(batch: Batch): void
  reject(error: unknown): void
}

/**
 * Batches that may follow each other without a poll. Writes need none, so an echo takes two; without a
 * bound, one connection that is always ready would keep the others, and Node, from ever having a turn.
 */
const BATCHES_PER_POLL = 4
const MOST_WAITERS = 2 ** 20

/** Collects results, and hands them to the user a batch at a time. */
export class Completions {
  readonly swap: SwapBuffer
  readonly reads: ReadBatch
  readonly writes: WriteBatch
  /** Operations that have been submitted and not yet collected. */
  uncollected = 0
  readonly #loop: Loop
  /** Never started, only fed: at the lowest priority, its callback comes after those of all the connections. */
  readonly #afterIo: Idle
  #batch: Batch = []
  readonly #waiters: Fifo<Waiter> = new Fifo()
  readonly #onWaitersChanged: () => void
  #credit = BATCHES_PER_POLL
  /** How many of the waiting readers the last poll found ready. They are served before the next. */
  #backlog = 0

  constructor(loop: Loop, bufferSize: number, onWaitersChanged: () => void) {
    this.#onWaitersChanged = onWaitersChanged
    this.#loop = loop
    this.swap = new SwapBuffer(bufferSize)
    const onDue = () => this.#afterIo.feedEvent(CUSTOM)
    this.reads = new ReadBatch(this.swap, onDue)
    this.writes = new WriteBatch(onDue)
    this.#afterIo = new Idle(loop).set(this, this.#onPolled)
    this.#afterIo.priority = MINPRI
  }

  get awaited(): boolean {
    return this.#waiters.size > 0
  }

  add(result: Result<unknown>): void {
    const count = this.#batch.push(result)
    if (count === 1 && this.#waiters.size > 0) this.#afterIo.feedEvent(CUSTOM)
  }

  /** Makes the system calls that have been gathered. */
  flush(): void {
    if (this.writes.due) this.writes.flush()
    this.#backlog -= this.reads.flush()
  }

  wait(signal: AbortSignal | undefined): Promise<Batch> {
    this.flush()
    if (this.#batch.length > 0 && this.#waiters.size === 0 && this.#credit > 0) return Promise.resolve(this.#take())
    return new Promise((resolve, reject) => {
      if (this.#waiters.size === MOST_WAITERS)
        throw codedError('ERR_EV_LIMIT', `at most ${MOST_WAITERS} calls of waitIO can wait`)
      if (signal) this.#pushAbortable(signal, { resolve, reject })
      else this.#waiters.push({ resolve, reject })
      this.#onWaitersChanged()
      this.#schedule()
    })
  }

  waitSync(): Batch {
    this.flush()
    if (this.#batch.length === 0 || this.#credit <= 0) {
      if (this.#batch.length > 0) this.#loop.run(RUN_NOWAIT)
      while (this.#batch.length === 0 && this.uncollected > 0) this.#loop.run(RUN_ONCE)
      this.#renewCredit()
      this.flush()
    }
    return this.#take()
  }

  /** Rejects the waiters, and returns what they will not get. */
  close(error: CodedError): Batch {
    this.reads.clear()
    this.writes.flush()
    while (this.awaited) this.#waiters.shift()?.reject(error)
    this.#onWaitersChanged()
    return this.#take()
  }

  #pushAbortable(signal: AbortSignal, { resolve, reject }: Waiter): void {
    const abort = () => {
      unlisten(signal, listener)
      this.#waiters.remove(place)
      this.#onWaitersChanged()
      reject(abortError(signal))
    }
    const listener = { abort }
    listen(signal, listener)
    const place = this.#waiters.push({
      resolve(batch) {
        unlisten(signal, listener)
        resolve(batch)
      },
      reject(error) {
        unlisten(signal, listener)
        reject(error)
      },
    })
  }

  #renewCredit(): void {
    this.#credit = BATCHES_PER_POLL
    this.#backlog = this.reads.waiting
  }

  #schedule(): void {
    if (this.writes.due || this.reads.due || (this.#batch.length > 0 && this.awaited)) this.#afterIo.feedEvent(CUSTOM)
    else this.#afterIo.clearPending()
  }

  #onPolled(): void {
    this.#renewCredit()
    this.flush()
    if (this.#batch.length > 0) this.#waiters.shift()?.resolve(this.#take())
    this.#onWaitersChanged()
  }

  #take(): Batch {
    const batch = this.#batch
    this.#batch = []
    this.uncollected -= batch.length
    this.swap.rotate()
    if (this.#backlog <= 0) this.#credit--
    this.#schedule()
    return batch
  }
}
