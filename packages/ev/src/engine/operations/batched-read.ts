// Reads of many descriptors into one buffer, with one visit to the addon.
import { type Outcome, readEach } from '@node-libev/ev-native'
import { CHUNK_BYTES } from '@node-libev/ev-native/internal'
import { FdState } from '../fd-state.js'
import { BLOCKED, DONE, ENDED, HELD, type Owner, type Step, WAIT } from '../operation.js'
import { ChunkRead, givesRecords, noteRead } from './read.js'

/** The most reads that go together. More would save next to nothing. */
const GROUP = 64
/** A read that gets this much has probably got everything, and one that has not can wait for the next poll. */
const LARGE_READ = 16384

/** The memory that a batch reads into. */
export interface Arena {
  /** The most that one read takes. */
  readonly readSize: number
  readonly target: Buffer
  /** Where in `target` the next read goes. */
  readonly offset: number
  /** No further read may go into it for now. */
  readonly full: boolean
  /** Keeps the bytes that were just read to `offset`. */
  take(size: number): Buffer
}

/** A read that waits for its {@link ReadBatch} to make the call. */
export class BatchedRead extends ChunkRead {
  declare private readonly batch: ReadBatch

  constructor(owner: Owner, batch: ReadBatch) {
    super(owner)
    this.batch = batch
  }

  override get finished(): boolean {
    return this.buffer !== undefined
  }

  override attempt(state: FdState, forced: boolean): Step {
    if (forced || state.readAhead || givesRecords(state)) return this.readAlone(state)
    if (state.drained) return WAIT
    this.phase = 'batched'
    this.batch.add(this)
    return HELD
  }

  /** What does not fit into the arena keeps a buffer of its own. */
  private readAlone(state: FdState): Step {
    const { arena } = this.batch
    const step = this.read(state, Math.min(arena.readSize, CHUNK_BYTES))
    if (this.buffer && !arena.full && this.size <= arena.readSize) {
      arena.target.set(this.buffer, arena.offset)
      this.buffer = arena.take(this.size)
    }
    return step
  }

  /** @internal Accounts for the outcome of its call. Undefined if that has failed it. */
  took(state: FdState, outcome: Outcome): Step | undefined {
    if (typeof outcome !== 'number') return void state.cancel(this, outcome)
    if (outcome === 0) return ENDED
    const { arena } = this.batch
    noteRead(state, outcome, outcome < LARGE_READ ? arena.readSize : outcome + 1)
    if (outcome < 0) return BLOCKED
    this.buffer = arena.take(outcome)
    this.size = outcome
    return DONE
  }
}

/** The reads that are ready for their call, in the order in which they became so. */
export class ReadBatch {
  readonly arena: Arena
  readonly #onDue: () => void
  #reads: BatchedRead[] = []
  /** How many of `#reads` have had their turn. */
  #served = 0

  /** `onDue` must see to it that `flush` is called soon. */
  constructor(arena: Arena, onDue: () => void) {
    this.arena = arena
    this.#onDue = onDue
  }

  get waiting(): number {
    return this.#reads.length - this.#served
  }

  /** Whether `flush` would do something. */
  get due(): boolean {
    return this.waiting > 0 && !this.arena.full
  }

  /** @internal */
  add(read: BatchedRead): void {
    if (this.#reads.push(read) === this.#served + 1) this.#onDue()
  }

  /** Makes the reads for which the arena has room. Returns how many had their turn. */
  flush(): number {
    const before = this.#served
    while (this.due) this.#readGroup()
    const served = this.#served - before
    if (this.#served * 2 > this.#reads.length) {
      this.#reads = this.#reads.slice(this.#served)
      this.#served = 0
    }
    return served
  }

  clear(): void {
    this.#reads = []
    this.#served = 0
  }

  #readGroup(): void {
    const reads = this.#reads
    const first = this.#served
    const fds: number[] = []
    // One that has been forced or cancelled meanwhile is passed over. If it came back, it is in the list twice.
    for (let read = reads[first]; read?.phase === 'batched' && read.watcher.active; read = reads[first + fds.length]) {
      read.phase = 'running'
      if (fds.push(read.watcher.descriptor) === GROUP) break
    }
    for (let index = 0; index < fds.length; index++) (reads[first + index] as BatchedRead).phase = 'batched'
    const { target, offset, readSize } = this.arena
    const stateAt = (index: number) => FdState.lastOf(fds[index] as number) as FdState
    const steps = readEach(fds, target, offset, readSize).map((outcome, index) =>
      reads[first + index]?.took(stateAt(index), outcome),
    )
    this.#served += Math.max(steps.length, 1)
    // Only now that all their bytes are taken may one of them put more into the arena.
    for (let index = 0; index < steps.length; index++) {
      const read = reads[first + index] as BatchedRead
      if (steps[index] !== undefined && read.queued) stateAt(index)?.resume(read, steps[index])
    }
  }
}
