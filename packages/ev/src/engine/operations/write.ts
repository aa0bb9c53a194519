import { WRITE } from '@node-libev/ev-native'
import { Condition, conditionsOf, type DescriptorKind, MAX_JOINED, writeJoined } from '@node-libev/ev-native/internal'
import { writeNow } from '../../fd.js'
import { isSpent, spend } from '../budget.js'
import { FdState } from '../fd-state.js'
import { BLOCKED, DONE, Operation, type Owner, PROGRESS, type Step, WAIT } from '../operation.js'
import { behind } from '../queue.js'
import { LARGEST_STEP } from './read.js'

export { LARGEST_STEP }

/** A write of up to this size reaches a pipe in one piece, whoever else writes to it. Joining must not undo that. */
const PIPE_BUF = 4096
/** Copying this much is cheaper than handing the addon one more buffer. */
export const SMALL = 1024
const STAGE_BYTES = 65536

let stage: Buffer | undefined

/** How many bytes of separate writes may go out in one call. */
export function mostJoined(kind: DescriptorKind): number {
  if (kind === 'pipe') return PIPE_BUF
  return kind === 'stream' || kind === 'file' || kind === 'terminal' ? LARGEST_STEP : 0
}

/** Whether a write of `length` bytes may be copied together with others, to make `total` in all. */
export function mayCopyTogether(kind: DescriptorKind, length: number, total: number): boolean {
  return length <= SMALL && total <= Math.min(STAGE_BYTES, mostJoined(kind)) && mostJoined(kind) > 0
}

/** One call for buffers that may be copied together. Returns the byte count, or -1 where it would block. */
export function writeCopied(fd: number, writes: readonly { buffer: Uint8Array }[]): number {
  stage ??= Buffer.allocUnsafeSlow(STAGE_BYTES)
  let staged = 0
  for (const { buffer } of writes) {
    stage.set(buffer, staged)
    staged += buffer.length
  }
  return writeNow(fd, stage.subarray(0, staged))
}

/** Writes all of its buffer: to a socket that has messages, as exactly one. */
export class Write extends Operation {
  declare buffer: Uint8Array

  get direction(): number {
    return WRITE
  }

  override get finished(): boolean {
    return this.size === this.length && this.size > 0
  }

  /** Lets the caller have its buffer back. */
  keepCopy(): void {
    if (this.buffer.length === this.length) this.buffer = Buffer.from(this.buffer)
  }

  attempt(state: FdState, forced: boolean): Step {
    const buffer = this.intact()
    const rest = this.length - this.size
    if (rest === 0 && !state.hasMessages) return DONE
    // Each of many deadlines forces a try, and must not gather the whole queue for a descriptor that has no room.
    const joins = this.next !== this && rest < mostJoined(state.kind)
    if (joins && (!forced || conditionsOf(state.fd) & Condition.Writable)) return this.attemptJoined(state)
    if (rest <= LARGEST_STEP || state.kind !== 'file') return this.wrote(writeNow(state.fd, buffer, this.size))
    const step = this.wrote(writeNow(state.fd, buffer.subarray(this.size, this.size + LARGEST_STEP)))
    return step === WAIT ? PROGRESS : step
  }

  /** Accounts for the result of a call. */
  private wrote(size: number): Step {
    if (size < 0) return BLOCKED
    this.size += size
    return this.size === this.length ? DONE : size > 0 ? WAIT : BLOCKED
  }

  /** One call for this write and those behind it. Runs of small ones are copied together first. */
  private attemptJoined(state: FdState): Step {
    stage ??= Buffer.allocUnsafeSlow(STAGE_BYTES)
    const parts: Uint8Array[] = []
    let [room, staged, runStart] = [mostJoined(state.kind), 0, 0]
    for (let each: Operation | undefined = this; each instanceof Write; each = behind(this, each)) {
      const { buffer, length, size } = each
      if (buffer.length !== length || length - size > room || parts.length > MAX_JOINED - 3) break
      const rest = size === 0 ? buffer : buffer.subarray(size)
      room -= rest.length
      if (rest.length <= SMALL && staged + rest.length <= STAGE_BYTES) {
        stage.set(rest, staged)
        staged += rest.length
        continue
      }
      if (staged > runStart) parts.push(stage.subarray(runStart, staged))
      runStart = staged
      parts.push(rest)
    }
    if (staged > runStart) parts.push(stage.subarray(runStart, staged))

    const total = parts.length === 1 ? writeNow(state.fd, parts[0] as Uint8Array) : writeJoined(state.fd, parts)
    const own = Math.min(total, this.length - this.size)
    if (total > own) spend(state.fd, WRITE, total - own)
    for (let each = this.next as Operation, left = total - own; left > 0; each = each.next as Operation) {
      const share = Math.min(left, each.length - each.size)
      each.size += share
      left -= share
    }
    return this.wrote(own)
  }
}

/** The writes for a batch of buffers. Where nothing keeps them apart, small ones are one write: that is less work. */
export function writesOf(owner: Owner, kind: DescriptorKind, batch: readonly { chunk: Uint8Array }[]): Write[] {
  let [total, longest] = [0, 0]
  for (const { chunk } of batch) {
    total += chunk.length
    longest = Math.max(longest, chunk.length)
  }
  if (batch.length === 1 || !mayCopyTogether(kind, longest, total)) {
    return batch.map(({ chunk }) => new Write(owner, chunk))
  }
  const bytes = Buffer.allocUnsafe(total)
  let offset = 0
  for (const { chunk } of batch) {
    if (chunk.length > 0) bytes.set(chunk, offset)
    offset += chunk.length
  }
  return [new Write(owner, bytes)]
}

/**
 * Tries a write for which nothing has been set up, and returns how many bytes went out. Where that is all of them,
 * it was right whatever kind of file `fd` names. The caller submits the rest, or all if it was not the write's turn.
 */
export function writeAtOnce(fd: number, bytes: Uint8Array): number {
  const { length } = bytes
  if (length === 0 || length > LARGEST_STEP || isSpent(fd, WRITE) || FdState.lastOf(fd)?.hasWrites) return 0
  spend(fd, WRITE, length)
  return Math.max(0, writeNow(fd, bytes))
}
