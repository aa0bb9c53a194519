// System calls on descriptors. Those made here are non-blocking and close-on-exec.
import { calls } from './addon.js'
import { type Descriptor, descriptorNumber } from './descriptor.js'
import { checkBoolean, checkObject } from './errors.js'
import { checked, checkedOn } from './results.js'

interface Calls {
  pipe(fds: Int32Array): number
  pty(fds: Int32Array, raw: boolean): number
  setNonblocking(fd: number, on: boolean): number
}

const addon = calls<Calls>()

function makePair(syscall: string, make: (fds: Int32Array) => number): [number, number] {
  const fds = new Int32Array(2)
  checked(make(fds), syscall)
  return [fds[0]!, fds[1]!]
}

/** Makes a pipe. */
export function pipe(): [readFd: number, writeFd: number] {
  return makePair('pipe', addon.pipe)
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
