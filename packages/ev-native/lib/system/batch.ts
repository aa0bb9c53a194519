// Many reads or writes in one call to the addon. The system calls then follow each other as closely as in C, and
// the JavaScript around them runs in loops that no system call interrupts.

import { calls } from './addon.js'
import { Errno } from './errno.js'
import { type CodedError, checkInteger, invalidType, outOfRange, systemError } from './errors.js'
import { checkedOrBlocked, sharedResult } from './results.js'
import { checkBuffer } from './transfer.js'

interface Calls {
  readonly maxBatch: number
  readEach(entries: Int32Array, count: number, bytes: ArrayBufferView, offset: number, length: number): void
  writeEach(entries: Int32Array, count: number, buffers: readonly ArrayBufferView[]): void
  writeJoined(fd: number, buffers: readonly ArrayBufferView[], count: number): void
}

const addon = calls<Calls>()

/** The byte count of one call, -1 where it would block, or the error with which it failed. */
export type Outcome = number | CodedError

const { readEach: sysReadEach, writeEach: sysWriteEach } = addon
const entries = new Int32Array(new SharedArrayBuffer(addon.maxBatch * 4))

function enter(fds: readonly number[]): number {
  if (!Array.isArray(fds)) throw invalidType('fds', 'an array', fds)
  const count = Math.min(fds.length, entries.length)
  for (let index = 0; index < count; index++) entries[index] = checkInteger('each of fds', fds[index], 0, 0x7fffffff)
  return count
}

function outcomes(fds: readonly number[], syscall: string): Outcome[] {
  const all: Outcome[] = []
  for (let index = 0, count = sharedResult[0]!; index < count; index++) {
    const result = entries[index]!
    all.push(result >= 0 ? result : result === Errno.EAGAIN ? -1 : systemError(result, syscall, `fd ${fds[index]}`))
  }
  return all
}

/**
 * `readNow` of at most `length` bytes on each descriptor. The bytes follow each other in `buffer`, from `offset`.
 * It stops after 64, or where there is no room for `length` more; the descriptors that are left have no outcome.
 */
export function readEach(fds: readonly number[], buffer: ArrayBufferView, offset: number, length: number): Outcome[] {
  checkInteger('offset', offset, 0, checkBuffer(buffer).byteLength)
  checkInteger('length', length, 1, 0x7fffffff)
  sysReadEach(entries, enter(fds), buffer, offset, length)
  return outcomes(fds, 'read')
}

/** `writeNow` of each buffer to the descriptor with the same index. It stops after 64, like {@link readEach}. */
export function writeEach(fds: readonly number[], buffers: readonly ArrayBufferView[]): Outcome[] {
  if (!Array.isArray(buffers)) throw invalidType('buffers', 'an array', buffers)
  for (const buffer of buffers) checkBuffer(buffer, 'each of buffers')
  const count = enter(fds)
  if (buffers.length !== fds.length) throw outOfRange('buffers.length', 'that of fds', buffers.length)
  sysWriteEach(entries, count, buffers)
  return outcomes(fds, 'write')
}

/** The most buffers that {@link writeJoined} takes. */
export const MAX_JOINED: number = addon.maxBatch

/** `writeNow` of several buffers to one descriptor, as one system call. */
export function writeJoined(fd: number, buffers: readonly ArrayBufferView[]): number {
  addon.writeJoined(fd, buffers, buffers.length)
  return checkedOrBlocked(fd, sharedResult[0]!, 'write')
}
