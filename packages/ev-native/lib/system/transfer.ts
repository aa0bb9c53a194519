/// <reference types="node" preserve="true" />
// Reading and writing, one system call at a time.

import { calls } from './addon.js'
import { type Descriptor, descriptorNumber } from './descriptor.js'
import { Errno } from './errno.js'
import { type CodedError, checkInteger, codedError, invalidType, systemError } from './errors.js'
import { moveReadAhead, takeReadAhead } from './read-ahead.js'
import { kindOf, nextMessageSize } from './readiness.js'
import { checkedOrBlocked, sharedResult } from './results.js'

/** These answer in `sharedResult`. */
interface Calls {
  read(fd: number, bytes: ArrayBufferView): void
  write(fd: number, bytes: ArrayBufferView): void
  readNow(fd: number, bytes: ArrayBufferView, offset: number, length: number): void
  writeNow(fd: number, bytes: ArrayBufferView, offset: number, length: number): void
}

const addon = calls<Calls>()
const { EMSGSIZE } = Errno

// V8 keeps an object of the addon's size as a dictionary, and would look these up at each call.
const { read: sysRead, write: sysWrite, readNow: sysReadNow, writeNow: sysWriteNow } = addon

/** @internal */
export function checkBuffer(buffer: ArrayBufferView, name = 'buffer'): ArrayBufferView {
  if (!ArrayBuffer.isView(buffer)) throw invalidType(name, 'a Buffer, a typed array or a DataView', buffer)
  return buffer
}

function emptyBuffer(): Error {
  return codedError('ERR_EV_EMPTY_BUFFER', 'buffer must have room for a byte: a read of 0 means the end of input')
}

/** For a message of `size` bytes that has been left in place. */
export function tooLong(fd: number, size: number | null, room: number): CodedError {
  const subject = `the next message of fd ${fd} has ${size} bytes and is still there; the buffer has room for ${room}`
  return systemError(EMSGSIZE, 'read', subject)
}

/**
 * One `read` call, which like that drops what does not fit of a datagram. Returns the byte count, 0 at the end of
 * input, or -1 where it would block.
 */
export function read(fd: Descriptor, buffer: ArrayBufferView): number {
  const number = descriptorNumber(fd)
  const moved = moveReadAhead(number, checkBuffer(buffer), 0)
  if (moved > 0) return moved
  sysRead(number, buffer)
  if (sharedResult[0]! <= 0 && buffer.byteLength === 0) throw emptyBuffer()
  return checkedOrBlocked(number, sharedResult[0]!, 'read')
}

/** One `write` call. Returns the byte count, or -1 where it would block. */
export function write(fd: Descriptor, buffer: ArrayBufferView): number {
  const number = descriptorNumber(fd)
  sysWrite(number, checkBuffer(buffer))
  return checkedOrBlocked(number, sharedResult[0]!, 'write')
}

/**
 * Like {@link read}, into the bytes from `offset`, at most `length` of them. It does not block even on a
 * blocking descriptor, and leaves its mode as it was. A terminal whose other side has closed has ended; a FIFO that
 * has had no writer yet, or a terminal with no input, would block. A datagram that does not fit gives `EMSGSIZE`, and
 * stays where it is. A device such as tun cannot be asked, and drops the rest of its packet: use {@link readChunk}.
 */
export function readNow(fd: Descriptor, buffer: ArrayBufferView, offset = 0, length?: number): number {
  const number = descriptorNumber(fd)
  const size = checkBuffer(buffer).byteLength
  const room = size - checkInteger('offset', offset, 0, size)
  const wanted = length === undefined ? room : checkInteger('length', length, 0, room)
  if (wanted === 0) throw emptyBuffer()
  const moved = moveReadAhead(number, buffer, offset, wanted)
  if (moved > 0) return moved
  sysReadNow(number, buffer, offset, wanted)
  if (sharedResult[0] === EMSGSIZE) throw tooLong(number, nextMessageSize(number), wanted)
  return checkedOrBlocked(number, sharedResult[0]!, 'read')
}

// The global is a getter.
const { Buffer } = globalThis

export const CHUNK_BYTES = 65536
let spare: Buffer | undefined

function takeLongMessage(fd: number): Buffer | undefined {
  // Another process may have taken it meanwhile.
  const buffer = Buffer.alloc(Math.max(nextMessageSize(fd) ?? 0, 1))
  const size = readNow(fd, buffer)
  return size < 0 ? undefined : buffer.subarray(0, size)
}

/** {@link readChunk} for a caller that knows the descriptor's kind: null stands for any read of 0. */
export function takeChunk(fd: number, most = CHUNK_BYTES): Buffer | null | undefined {
  spare ??= Buffer.allocUnsafeSlow(CHUNK_BYTES)
  const buffer = spare
  sysReadNow(fd, buffer, 0, most)
  if (sharedResult[0] === EMSGSIZE) return takeLongMessage(fd)
  const size = checkedOrBlocked(fd, sharedResult[0]!, 'read')
  if (size <= 0) return size === 0 ? null : undefined
  if (size < CHUNK_BYTES) {
    const chunk = Buffer.allocUnsafe(size)
    chunk.set(new Uint8Array(buffer.buffer, 0, size))
    return chunk
  }
  spare = undefined
  return buffer
}

/**
 * Like {@link readNow}, into a new buffer: up to 64 KiB, or one whole datagram, even an empty one. Null at the end of
 * input; undefined if it would block.
 */
export function readChunk(fd: Descriptor): Buffer | null | undefined {
  const number = descriptorNumber(fd)
  const chunk = takeReadAhead(number, CHUNK_BYTES) ?? takeChunk(number)
  if (chunk !== null) return chunk
  const kind = kindOf(number)
  return kind === 'datagram' || (kind === 'packet' && nextMessageSize(number) !== null) ? Buffer.alloc(0) : null
}

/** Like {@link write}, of the bytes from `offset`. It does not block even on a blocking descriptor. */
export function writeNow(fd: Descriptor, buffer: ArrayBufferView, offset = 0): number {
  const number = descriptorNumber(fd)
  const size = checkBuffer(buffer).byteLength
  sysWriteNow(number, buffer, checkInteger('offset', offset, 0, size), size)
  return checkedOrBlocked(number, sharedResult[0]!, 'write')
}
