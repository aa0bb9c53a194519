// Reads into the swap buffer, and writes out of it.
import type { Outcome } from '@node-libev/ev-native'
import { CHUNK_BYTES } from '@node-libev/ev-native/internal'
import type { Channel } from '../engine/channel.js'
import { BLOCKED, DONE, ENDED, HELD, type Operation, type Owner, type Step, WAIT } from '../engine/operation.js'
import { ChunkRead, noteRead } from '../engine/reads.js'
import { Write } from '../engine/writes.js'
import type { Reader, Transfers } from './transfers.js'

/** A read that gets this much has probably got everything, and one that has not can wait for the next poll. */
const LARGE_READ = 16384

/** Its call is made along with those of other connections, when the swap buffer has room. */
export class SwapRead extends ChunkRead implements Reader {
  declare isSwapBuffer: boolean
  declare listed: boolean
  declare private readonly transfers: Transfers

  constructor(owner: Owner, transfers: Transfers) {
    super(owner)
    this.isSwapBuffer = false
    this.listed = false
    this.transfers = transfers
  }

  override get finished(): boolean {
    return this.buffer !== undefined
  }

  override attempt(channel: Channel, urgent: boolean): Step {
    if (urgent || channel.unread || channel.hasMessages) return this.readAlone(channel)
    if (channel.drained) return WAIT
    this.held = true
    if (!this.listed) this.transfers.addReader(this)
    return HELD
  }

  /** What does not fit into the swap buffer keeps a buffer of its own. */
  private readAlone(channel: Channel): Step {
    const { swap } = this.transfers
    const step = this.read(channel, Math.min(swap.readSize, CHUNK_BYTES))
    if (this.buffer && !swap.full && this.size <= swap.readSize) {
      swap.target.set(this.buffer, swap.offset)
      this.keep(this.size)
    }
    return step
  }

  took(outcome: Outcome): Step | undefined {
    if (typeof outcome !== 'number') return void this.port.channel.cancel(this, outcome)
    if (outcome === 0) return ENDED
    noteRead(this.port.channel, outcome, outcome < LARGE_READ ? this.transfers.swap.readSize : outcome + 1)
    if (outcome < 0) return BLOCKED
    this.keep(outcome)
    return DONE
  }

  private keep(size: number): void {
    this.buffer = this.transfers.swap.take(size)
    this.size = size
    this.isSwapBuffer = true
  }
}

/** A write of bytes that last only until the next batch but one. */
export class SwapWrite extends Write {
  declare isSwapBuffer: boolean

  constructor(owner: Owner, buffer: Buffer) {
    super(owner, buffer)
    this.isSwapBuffer = true
  }
}

export function usesSwap(operation: Operation): boolean {
  return (operation as { isSwapBuffer?: boolean }).isSwapBuffer === true
}

/** For a write that has to wait for longer than the swap buffer lasts. */
export function leaveSwap(operation: Operation): void {
  if (!(operation instanceof SwapWrite && operation.isSwapBuffer)) return
  operation.keepCopy()
  operation.isSwapBuffer = false
}
