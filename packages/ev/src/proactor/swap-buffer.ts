import type { Arena, Operation, Write } from '../engine/index.js'

/** Room for a few hundred small reads per batch, and little enough to stay in the CPU's cache. */
const BATCH_BYTES = 256 * 1024

interface Area {
  bytes: Buffer
  memory: ArrayBufferLike
}

/**
 * The memory for reads without a buffer of their own. Three areas take turns: one is being filled, one is with
 * the user, and the third backs the results of writes that were given the batch before.
 */
export class SwapBuffer implements Arena {
  /** The most that one read takes. */
  readonly readSize: number
  /** Where the next read goes. */
  offset = 0
  /** The bytes of the copies that waiting writes have been given. */
  copiedBytes = 0
  readonly #copies = new WeakSet<Operation>()
  #filling: Area | undefined
  #held: Area | undefined
  #previous: Area | undefined

  constructor(readSize: number) {
    this.readSize = readSize
  }

  get full(): boolean {
    return this.offset >= BATCH_BYTES
  }

  get target(): Buffer {
    // The user may have detached an area's memory.
    if (!this.#filling?.bytes.length) {
      const bytes = Buffer.alloc(BATCH_BYTES + this.readSize)
      this.#filling = { bytes, memory: bytes.buffer }
    }
    return this.#filling.bytes
  }

  /** Keeps the bytes that were just read to `offset`. */
  take(size: number): Buffer {
    const start = this.offset
    this.offset += size
    return this.target.subarray(start, this.offset)
  }

  /** A batch goes to the user. */
  rotate(): void {
    const free = this.#previous
    this.#previous = this.#held
    this.#held = this.#filling
    this.#filling = free
    this.offset = 0
  }

  /** Whether `bytes` are in one of the areas. */
  holds(bytes: Uint8Array): boolean {
    return this.lifeOf(bytes) !== Number.POSITIVE_INFINITY
  }

  /** Gives a write that has to wait a copy of its bytes, if they are in one of the areas. */
  outlive(write: Write): void {
    if (write.queued && this.holds(write.buffer)) this.copy(write)
  }

  copy(write: Write): void {
    write.keepCopy()
    this.#copies.add(write)
    this.copiedBytes += write.length
  }

  /** An operation is complete. */
  forget(operation: Operation): void {
    if (this.copiedBytes > 0 && this.#copies.delete(operation)) this.copiedBytes -= operation.length
  }

  /** How many more batches the memory of `bytes` lasts for, if it is ours. */
  lifeOf(bytes: Uint8Array): number {
    if (!this.#held && !this.#previous && !this.#filling) return Number.POSITIVE_INFINITY
    const memory = bytes.buffer
    if (memory === this.#held?.memory) return 1
    return memory === this.#previous?.memory || memory === this.#filling?.memory ? 0 : Number.POSITIVE_INFINITY
  }
}
