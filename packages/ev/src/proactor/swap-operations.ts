// Reads into the swap buffer, and writes out of it.
import type { Outcome } from '@node-libev/ev-native'
import { CHUNK_BYTES } from '@node-libev/ev-native/internal'
import type { FdState } from '../engine/fd-state.js'
import {
  BLOCKED,
  DONE,
  ENDED,
  type Operation,
  OWN_FLAG,
  OWNERS_FLAG,
  type Owner,
  type Step,
  WAIT,
} from '../engine/operation.js'
import { ChunkRead, noteRead } from '../engine/operations/read.js'
import { Write } from '../engine/operations/write.js'
import type { CallBatch, Reader } from './call-batch.js'
import type { OwnedFd } from './owned-fd.js'

/** A read that gets this much has probably got everything, and one that has not can wait for the next poll. */
const LARGE_READ = 16384

const IN_SWAP = OWNERS_FLAG
const LISTED = OWN_FLAG

/** Its call is made along with those of other connections, when the swap buffer has room. */
export class SwapRead extends ChunkRead implements Reader {
  get listed(): boolean {
    return (this.flags & LISTED) !== 0
  }

  set listed(listed: boolean) {
    this.flags = listed ? this.flags | LISTED : this.flags & ~LISTED
  }

  private get calls(): CallBatch {
    return (this.watcher as OwnedFd).table.completions.calls
  }

  override get finished(): boolean {
    return this.buffer !== undefined
  }

  override attempt(state: FdState, forced: boolean): Step {
    if (forced || state.readAhead || state.hasMessages) return this.readAlone(state)
    if (state.drained) return WAIT
    if (!this.listed) this.calls.addReader(this)
    return this.hold()
  }

  /** What does not fit into the swap buffer keeps a buffer of its own. */
  private readAlone(state: FdState): Step {
    const { swap } = this.calls
    const step = this.read(state, Math.min(swap.readSize, CHUNK_BYTES))
    if (this.buffer && !swap.full && this.size <= swap.readSize) {
      swap.target.set(this.buffer, swap.offset)
      this.keep(this.size)
    }
    return step
  }

  took(outcome: Outcome): Step | undefined {
    if (typeof outcome !== 'number') return void this.watcher.state.cancel(this, outcome)
    if (outcome === 0) return ENDED
    noteRead(this.watcher.state, outcome, outcome < LARGE_READ ? this.calls.swap.readSize : outcome + 1)
    if (outcome < 0) return BLOCKED
    this.keep(outcome)
    return DONE
  }

  private keep(size: number): void {
    this.buffer = this.calls.swap.take(size)
    this.size = size
    this.flags |= IN_SWAP
  }
}

/** A write of bytes that last only until the next batch but one. */
export function swapWrite(owner: Owner, buffer: Buffer): Write {
  const write = new Write(owner, buffer)
  write.flags |= IN_SWAP
  return write
}

export function usesSwap(operation: Operation): boolean {
  return (operation.flags & IN_SWAP) !== 0
}

/** For a write that has to wait for longer than the swap buffer lasts. */
export function leaveSwap(operation: Operation): void {
  if (!(usesSwap(operation) && operation instanceof Write)) return
  operation.keepCopy()
  operation.flags &= ~IN_SWAP
}
