// Sockets of any family, and their options, by the kernel's numbers.
import { calls } from '../addon.js'
import { borrowedNumber, type Descriptor, descriptorNumber } from '../descriptor.js'
import { checkInteger, invalidType } from '../errors.js'
import type { DescriptorHolder } from '../holder.js'
import { checked, checkedOn } from '../results.js'
import { checkBuffer } from '../transfer.js'
import { rawEndpoint } from './endpoint.js'

interface Calls {
  socket(family: number, type: number, protocol: number): number
  bind(fd: number, sockaddr: Uint8Array): number
  getsockopt(fd: number, level: number, name: number, value: ArrayBufferView): number
  setsockopt(fd: number, level: number, name: number, value: ArrayBufferView): number
}

const addon = calls<Calls>()

const checkNumber = (name: string, value: unknown) => checkInteger(name, value, 0, 0x7fffffff)

/**
 * Makes a socket of any family, such as CAN or netlink, by the numbers in the kernel's headers. It is non-blocking and
 * close-on-exec. See [socket(2)](https://man7.org/linux/man-pages/man2/socket.2.html).
 *
 * @example
 * const [AF_CAN, SOCK_RAW, CAN_RAW] = [29, 3, 1]
 * const bus = socket(AF_CAN, SOCK_RAW, CAN_RAW)
 */
export function socket(family: number, type: number, protocol = 0): number {
  const fd = addon.socket(checkNumber('family', family), checkNumber('type', type), checkNumber('protocol', protocol))
  return checked(fd, 'socket', `family ${family}, type ${type}, protocol ${protocol}`)
}

/**
 * Gives a socket its address. `addressBytes` is the whole `sockaddr` of its family, which begins with the family's
 * number in two bytes. See [bind(2)](https://man7.org/linux/man-pages/man2/bind.2.html).
 */
export function bind(fd: Descriptor, addressBytes: ArrayBufferView): void {
  const number = descriptorNumber(fd)
  const { sockaddr } = rawEndpoint('addressBytes', checkBuffer(addressBytes, 'addressBytes'))
  checkedOn(number, addon.bind(number, sockaddr), 'bind')
}

function callOn(
  syscall: 'getsockopt' | 'setsockopt',
  fd: Descriptor | DescriptorHolder,
  level: number,
  name: number,
  value: ArrayBufferView,
): number {
  const number = borrowedNumber(fd)
  const result = addon[syscall](number, checkNumber('level', level), checkNumber('name', name), value)
  return checked(result, syscall, `fd ${number}, level ${level}, name ${name}`)
}

/**
 * Returns the value of an option that is an integer. For any other, pass `bytes`: it fills them in, and returns the
 * size of the value. See [getsockopt(2)](https://man7.org/linux/man-pages/man2/getsockopt.2.html).
 */
export function socketOption(
  fd: Descriptor | DescriptorHolder,
  level: number,
  name: number,
  bytes?: ArrayBufferView,
): number {
  if (bytes !== undefined) return callOn('getsockopt', fd, level, name, checkBuffer(bytes, 'bytes'))
  const integer = new Int32Array(1)
  callOn('getsockopt', fd, level, name, integer)
  return integer[0]!
}

/**
 * Sets an option to an integer of 32 bits, or to the bytes of a struct.
 * See [setsockopt(2)](https://man7.org/linux/man-pages/man2/setsockopt.2.html).
 */
export function setSocketOption(
  fd: Descriptor | DescriptorHolder,
  level: number,
  name: number,
  value: number | ArrayBufferView,
): void {
  if (typeof value !== 'number' && !ArrayBuffer.isView(value)) {
    throw invalidType('value', 'an integer, a Buffer, a typed array or a DataView', value)
  }
  const bytes = typeof value === 'number' ? Int32Array.of(checkInteger('value', value, -0x80000000, 0xffffffff)) : value
  callOn('setsockopt', fd, level, name, bytes)
}
