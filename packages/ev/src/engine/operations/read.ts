import { READ } from '@node-libev/ev-native'
import { CHUNK_BYTES, Errno, nextMessageSize, takeChunk, terminalThreshold } from '@node-libev/ev-native/internal'
import { type CodedError, systemError } from '../../errors.js'
import { readNow } from '../../fd.js'
import type { FdState } from '../fd-state.js'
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
  return state.hasMessages
}

function takeReadAhead(state: FdState, most: number): Buffer {
  const bytes = state.readAhead as Buffer
  state.readAhead = most < bytes.length ? bytes.subarray(most) : undefined
  return bytes.subarray(0, most)
}

function tooLong(fd: number, size: number, room: number): CodedError {
  const subject = `the next message of fd ${fd} has ${size} bytes and is still there; the buffer has room for ${room}`
  return systemError(Errno.EMSGSIZE, 'read', subject)
}

/** Reads what there is, or one whole message, into a new `buffer`. */
export class ChunkRead extends Operation {
  declare buffer: Buffer | undefined

  get direction(): number {
    return READ
  }

  attempt(state: FdState, _urgent: boolean): Step {
    return this.read(state, CHUNK_BYTES)
  }

  protected read(state: FdState, most: number): Step {
    if (state.readAhead) return this.take(takeReadAhead(state, most))
    if (state.drained) return WAIT
    if (state.hasMessages) return this.readMessage(state.fd)
    const chunk = takeChunk(state.fd, most)
    if (chunk === null) return ENDED
    noteRead(state, chunk ? chunk.length : -1, most)
    return this.take(chunk)
  }

  private readMessage(fd: number): Step {
    const expected = nextMessageSize(fd)
    if (expected === null) return ENDED
    if (expected < 0) return BLOCKED
    if (expected <= CHUNK_BYTES) {
      const chunk = takeChunk(fd)
      return this.take(chunk === null ? Buffer.alloc(0) : chunk)
    }
    const buffer = Buffer.alloc(expected)
    const size = readNow(fd, buffer)
    return this.take(size < 0 ? undefined : buffer.subarray(0, size))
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
    if (state.readAhead) {
      const bytes = takeReadAhead(state, room)
      buffer.set(bytes, this.size)
      return this.advance(bytes.length)
    }
    if (state.drained) return WAIT
    const { fd, hasMessages } = state
    if (hasMessages) {
      const expected = nextMessageSize(fd)
      if (expected === null) return ENDED
      if (expected < 0) return BLOCKED
      if (expected > room) throw tooLong(fd, expected, room)
    }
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
