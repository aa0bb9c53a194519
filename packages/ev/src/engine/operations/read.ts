import { READ } from '@node-libev/ev-native'
import { CHUNK_BYTES, nextMessageSize, takeChunk, terminalThreshold, tooLong } from '@node-libev/ev-native/internal'
import { readNow } from '../../fd.js'
import { isSpent, spend } from '../budget.js'
import { FdState } from '../fd-state.js'
import { BLOCKED, DONE, ENDED, Operation, type Owner, PROGRESS, type Step, WAIT } from '../operation.js'

/** The most that one system call moves, so that a large file does not hold the loop up. */
export const LARGEST_STEP = 1 << 20

/** Notes that the kernel gave `size` bytes, or -1, where it was `asked` for more. */
export function noteRead(state: FdState, size: number, asked: number): void {
  // Only for these does the loop report exactly when a read would find something.
  if (size < asked && (state.kind === 'stream' || state.kind === 'pipe')) state.drained = true
}

/** Each read gives one record, and the kernel drops what of that does not fit. */
export function givesRecords(state: FdState): boolean {
  return state.hasMessages || state.kind === 'records'
}

/** Once an empty packet has been taken, nothing tells it from the end. Undefined if there is a packet to read. */
function lookForPacket({ fd, kind }: FdState): Step | undefined {
  const size = kind === 'packet' ? nextMessageSize(fd) : 0
  return size === null ? ENDED : size < 0 ? BLOCKED : undefined
}

/**
 * Reads from a stream socket that may well have bytes, without a watcher or an operation, if no read is ahead. Null at
 * the end of input. With undefined, the caller submits a {@link ChunkRead}.
 */
export function readAtOnce(fd: number): Buffer | null | undefined {
  const state = FdState.lastOf(fd)
  if (state?.kind !== 'stream' || state.drained || state.readAhead || state.reads || state.writes?.connects) return
  if (isSpent(fd, READ) || !state.current) return
  const chunk = takeChunk(fd)
  spend(fd, READ, chunk?.length ?? 0)
  if (chunk !== null) noteRead(state, chunk?.length ?? -1, CHUNK_BYTES)
  return chunk
}

/** Reads what there is, or one whole message, into a new `buffer`. */
export class ChunkRead extends Operation {
  declare buffer: Buffer | undefined

  get direction(): number {
    return READ
  }

  attempt(state: FdState, _forced: boolean): Step {
    return this.read(state, CHUNK_BYTES)
  }

  protected read(state: FdState, asked: number): Step {
    const most = givesRecords(state) ? CHUNK_BYTES : asked
    if (state.readAhead) return this.take(state.takeReadAhead(most))
    if (state.drained) return WAIT
    const none = lookForPacket(state)
    if (none !== undefined) return none
    const chunk = takeChunk(state.fd, most)
    if (chunk === null) return state.hasMessages ? this.take(Buffer.alloc(0)) : ENDED
    noteRead(state, chunk ? chunk.length : -1, most)
    return this.take(chunk)
  }

  private take(chunk: Buffer | undefined): Step {
    if (!chunk) return BLOCKED
    this.buffer = chunk
    this.size = chunk.length
    return DONE
  }
}

/** Reads into the caller's buffer: what there is, or with `whole` until that is full. It never cuts a message short. */
export class BufferRead extends Operation {
  declare private readonly whole: boolean

  constructor(owner: Owner, buffer: Uint8Array, whole: boolean) {
    super(owner, buffer)
    this.whole = whole
  }

  get direction(): number {
    return READ
  }

  attempt(state: FdState): Step {
    const buffer = this.intact()
    const room = this.length - this.size
    if (room === 0) return DONE
    const { fd, hasMessages } = state
    if (state.kind === 'records' && !state.readAhead) {
      // Such a device cannot be asked for the size of its next record.
      const record = takeChunk(fd)
      if (!record) return record === null ? ENDED : BLOCKED
      state.keep(record)
    }
    if (state.readAhead) {
      if (givesRecords(state) && state.readAhead.length > room) throw tooLong(fd, state.readAhead.length, room)
      const bytes = state.takeReadAhead(room)
      buffer.set(bytes, this.size)
      return this.advance(bytes.length)
    }
    if (state.drained) return WAIT
    const none = lookForPacket(state)
    if (none !== undefined) return none
    const asked = hasMessages ? room : Math.min(room, LARGEST_STEP)
    const size = readNow(fd, buffer, this.size, asked)
    if (size === 0 && !hasMessages) return ENDED
    noteRead(state, size, asked)
    if (size >= 0) return this.advance(size)
    // A blocking read would return once the buffer is full, but no event comes for fewer bytes than MIN.
    return state.kind === 'terminal' && room < terminalThreshold(fd) ? this.backOff() : BLOCKED
  }

  private advance(size: number): Step {
    this.size += size
    return this.whole && this.size < this.length ? PROGRESS : DONE
  }
}
