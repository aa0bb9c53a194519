/// <reference types="node" preserve="true" />
// System calls on descriptors. Those made here are non-blocking and close-on-exec.
import { closeSync } from 'node:fs'
import { constants } from 'node:os'
import { addon, checked, checkedOn } from './addon.js'
import { type Descriptor, descriptorNumber } from './descriptor.js'
import { checkBoolean, checkInteger, checkObject, codedError, invalidType } from './errors.js'

export { type Descriptor, descriptorNumber } from './descriptor.js'
export * from './socket.js'

const { EAGAIN } = constants.errno
const LEFT_TO_FS = 1
// V8 keeps an object of the addon's size as a dictionary, and would look these up at each call.
const { read: sysRead, write: sysWrite, readNow: sysReadNow, writeNow: sysWriteNow } = addon

function makePair(syscall: string, make: (fds: Int32Array) => number): [number, number] {
  const fds = new Int32Array(2)
  checked(make(fds), syscall)
  return [fds[0]!, fds[1]!]
}

/** Makes a pipe. */
export function pipe(): [readFd: number, writeFd: number] {
  return makePair('pipe', addon.pipe)
}

/** Makes two connected Unix stream sockets. */
export function socketpair(): [number, number] {
  return makePair('socketpair', addon.socketpair)
}

/** Makes a pseudo-terminal. A `raw` one passes bytes as a serial line does: no echo and no line editing. */
export function pty(options: { raw?: boolean } = {}): [controllerFd: number, terminalFd: number] {
  const { raw = false } = checkObject('options', options)
  checkBoolean('raw', raw)
  return makePair('posix_openpt', (fds) => addon.pty(fds, raw))
}

/** Sets or clears `O_NONBLOCK`, which is shared with every process that has the same open file. */
export function setNonblocking(fd: Descriptor, on = true): void {
  const number = descriptorNumber(fd)
  checkedOn(number, addon.setNonblocking(number, checkBoolean('on', on)), 'fcntl')
}

/** Makes a second descriptor for the same open file. */
export function duplicate(fd: Descriptor): number {
  const number = descriptorNumber(fd)
  return checkedOn(number, addon.duplicate(number), 'dup')
}

/** Makes a socket or pipe from another thread this one's: a worker closes its own descriptors when it ends. */
export function own(fd: Descriptor): void {
  addon.own(descriptorNumber(fd))
}

function checkBuffer(buffer: ArrayBufferView): ArrayBufferView {
  if (!ArrayBuffer.isView(buffer)) throw invalidType('buffer', 'a Buffer, a typed array or a DataView', buffer)
  return buffer
}

function emptyBuffer(): Error {
  return codedError('ERR_EV_EMPTY_BUFFER', 'buffer must have room for a byte: a read of 0 means the end of input')
}

function transferred(fd: number, result: number, syscall: string): number {
  return result === -EAGAIN ? -1 : checkedOn(fd, result, syscall)
}

/** One `read` call. Returns the byte count, 0 at the end of input, or -1 where it would block. */
export function read(fd: Descriptor, buffer: ArrayBufferView): number {
  const number = descriptorNumber(fd)
  const result = sysRead(number, checkBuffer(buffer))
  if (result <= 0 && buffer.byteLength === 0) throw emptyBuffer()
  return transferred(number, result, 'read')
}

/** One `write` call. Returns the byte count, or -1 where it would block. */
export function write(fd: Descriptor, buffer: ArrayBufferView): number {
  const number = descriptorNumber(fd)
  return transferred(number, sysWrite(number, checkBuffer(buffer)), 'write')
}

/**
 * Like {@link read}, into the bytes from `offset`, at most `length` of them. It does not block even on a
 * blocking descriptor, leaves its mode as it was, and reads a terminal whose other side has closed as ended.
 */
export function readNow(fd: Descriptor, buffer: ArrayBufferView, offset = 0, length?: number): number {
  const number = descriptorNumber(fd)
  const size = checkBuffer(buffer).byteLength
  const room = size - checkInteger('offset', offset, 0, size)
  const wanted = length === undefined ? room : checkInteger('length', length, 0, room)
  if (wanted === 0) throw emptyBuffer()
  return transferred(number, sysReadNow(number, buffer, offset, wanted), 'read')
}

const CHUNK_BYTES = 65536
let spare: Buffer | undefined

/** Like {@link readNow}, into a new buffer of up to 64 KiB. Null at the end of input; undefined where it would block. */
export function readChunk(fd: Descriptor): Buffer | null | undefined {
  spare ??= Buffer.allocUnsafeSlow(CHUNK_BYTES)
  const buffer = spare
  const size = readNow(fd, buffer)
  if (size <= 0) return size === 0 ? null : undefined
  if (size < CHUNK_BYTES) return Buffer.from(buffer.subarray(0, size))
  spare = undefined
  return buffer
}

/** Like {@link write}, of the bytes from `offset`. It does not block even on a blocking descriptor. */
export function writeNow(fd: Descriptor, buffer: ArrayBufferView, offset = 0): number {
  const number = descriptorNumber(fd)
  const size = checkBuffer(buffer).byteLength
  return transferred(number, sysWriteNow(number, buffer, checkInteger('offset', offset, 0, size), size), 'write')
}

/** Stops this thread's watchers of the descriptor, gives each an `ERROR` event, and closes it. */
export function close(fd: Descriptor): void {
  const number = descriptorNumber(fd)
  if (checkedOn(number, addon.close(number), 'close') === LEFT_TO_FS) closeSync(number)
}
