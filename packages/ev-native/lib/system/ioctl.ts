// Any request to any driver.
import { calls } from './addon.js'
import { byteLengthOf } from './byte-length.js'
import { borrowedNumber, type Descriptor } from './descriptor.js'
import { Errno } from './errno.js'
import { checkInteger, invalidType, outOfRange, systemError } from './errors.js'
import type { DescriptorHolder } from './holder.js'

interface Calls {
  ioctlWithBytes(fd: number, request: number, bytes: ArrayBufferView): number
  ioctlWithInteger(fd: number, request: number, integer: number): number
  isMapped(address: number): boolean
}

const addon = calls<Calls>()

// A request of the newer kind says what its argument is, as in <asm-generic/ioctl.h>. An older one has 0 for both.
//
//   bit 31             bit 30            bits 29 to 16          bits 15 to 0
//   the driver writes  the driver reads  the argument's size    which request
const driverWrites = (request: number) => request >>> 31 === 1
const encodedSize = (request: number) => (request >>> 30 === 0 ? 0 : (request >>> 16) & 0x3fff)

/** Signed or unsigned, since JavaScript's bit operators give the one and C's headers the other. */
const check32Bits = (name: string, value: unknown) => checkInteger(name, value, -0x80000000, 0xffffffff)

const hex = (request: number) => `0x${request.toString(16)}`

function withBytes(fd: number, request: number, bytes: ArrayBufferView): number {
  const size = encodedSize(request)
  const given = byteLengthOf(bytes)
  if (given < size) throw outOfRange('argument.byteLength', `at least ${size} for the request ${hex(request)}`, given)
  return addon.ioctlWithBytes(fd, request, bytes)
}

function withInteger(fd: number, request: number, argument: unknown): number {
  if (driverWrites(request)) {
    throw invalidType('argument', `${encodedSize(request)} bytes for the request ${hex(request)} to fill in`, argument)
  }
  if (argument === undefined) return addon.ioctlWithInteger(fd, request, 0)
  if (typeof argument !== 'number') {
    throw invalidType('argument', 'an integer, a Buffer, a typed array or a DataView', argument)
  }
  check32Bits('argument', argument)
  // An older request may take the integer for an address, and Node's own data can lie below 4 GiB.
  if (encodedSize(request) === 0 && argument > 0 && addon.isMapped(argument)) {
    throw outOfRange('argument', 'bytes, or an integer that is not also an address in this process', argument)
  }
  return addon.ioctlWithInteger(fd, request, argument)
}

/**
 * Makes a request of the driver behind `fd`, and returns the call's result. `argument` is an integer, or bytes that
 * the driver reads and writes. A driver that wants more bytes than it is given fails with `EFAULT`, and they stay as
 * they were. See [ioctl(2)](https://man7.org/linux/man-pages/man2/ioctl.2.html).
 *
 * An address that you put inside the bytes cannot be checked: a wrong one can crash the process. A request that waits
 * holds up the thread.
 *
 * @example
 * const FIONREAD = 0x541b
 * const waiting = new Int32Array(1)
 * ioctl(fd, FIONREAD, waiting)
 */
export function ioctl(fd: Descriptor | DescriptorHolder, request: number, argument?: number | ArrayBufferView): number {
  const number = borrowedNumber(fd)
  const code = check32Bits('request', request) >>> 0
  const result = ArrayBuffer.isView(argument) ? withBytes(number, code, argument) : withInteger(number, code, argument)
  if (result >= 0) return result
  const error = systemError(result, 'ioctl', `fd ${number}, request ${hex(code)}`)
  if (result === Errno.EFAULT)
    error.message += ': argument has fewer bytes than the driver needs, or holds a bad address'
  throw error
}
