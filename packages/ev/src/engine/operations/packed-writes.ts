import { WRITE } from '@node-libev/ev-native'
import { writeNow } from '../../fd.js'
import { FdState } from '../fd-state.js'
import { BLOCKED, DONE, Operation, type Owner, PROGRESS, type Step, WAIT } from '../operation.js'
import { mostJoined, SMALL } from './write.js'

const MOST_BYTES = 65535
const MOST_WRITES = 8192

/**
 * Small writes that have to wait, copied one after the other into one buffer. An operation for each would take hundreds
 * of times the memory of its bytes. They go out just as separate writes would.
 */
export class PackedWrites extends Operation {
  #bytes = new Uint8Array(64)
  /** Where each write ends in `#bytes`. */
  #ends = new Uint16Array(16)
  #count = 0
  /** How many of the writes are out, and how many of those `takeWritten` has given. */
  #written = 0
  #taken = 0

  /** Undefined if `first` is too large to be worth packing. */
  static of(owner: Owner, first: Uint8Array): PackedWrites | undefined {
    if (first.length > SMALL) return undefined
    const writes = new PackedWrites(owner)
    writes.#pack(first)
    return writes
  }

  get direction(): number {
    return WRITE
  }

  /** Adds a write, unless it does not fit, would overtake another, or need not wait. */
  append(bytes: Uint8Array): boolean {
    if (bytes.length > SMALL || this.length + bytes.length > MOST_BYTES || this.#count === MOST_WRITES) return false
    const state = this.watcher.active ? FdState.lastOf(this.watcher.descriptor) : undefined
    if (state?.writes?.prev !== this || state.unsubmitted || state.writes.held) return false
    this.#pack(bytes)
    return true
  }

  #pack(bytes: Uint8Array): void {
    const end = this.length + bytes.length
    if (end > this.#bytes.length) this.#bytes = copyInto(new Uint8Array(Math.min(2 * end, MOST_BYTES)), this.#bytes)
    if (this.#count === this.#ends.length) this.#ends = copyInto(new Uint16Array(2 * this.#count), this.#ends)
    if (bytes.length > 0) this.#bytes.set(bytes, this.length)
    this.#ends[this.#count++] = this.length = end
  }

  /** The length of the next write that is out and has not been taken yet. */
  takeWritten(): number | undefined {
    if (this.#taken === this.#written) return undefined
    return this.#endOf(this.#taken++) - (this.#ends[this.#taken - 2] ?? 0)
  }

  #endOf(index: number): number {
    return this.#ends[index] as number
  }

  attempt(state: FdState): Step {
    const most = mostJoined(state.kind)
    let last = this.#written
    while (most > 0 && last + 1 < this.#count && this.#endOf(last + 1) - this.size <= most) last++
    const rest = this.#bytes.subarray(this.size, this.#endOf(last))
    const size = rest.length > 0 || state.hasMessages ? writeNow(state.fd, rest) : 0
    if (size < 0) return BLOCKED
    this.size += size
    while (this.#written <= last && this.#endOf(this.#written) <= this.size) this.#written++
    if (size < rest.length) return size > 0 ? WAIT : BLOCKED
    return this.#written === this.#count ? DONE : PROGRESS
  }
}

function copyInto<T extends Uint8Array | Uint16Array>(larger: T, contents: T): T {
  larger.set(contents)
  return larger
}
