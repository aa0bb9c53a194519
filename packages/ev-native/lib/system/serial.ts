// The modem lines, the break and the queues of a serial port. See
// https://man7.org/linux/man-pages/man2/ioctl_tty.2.html.
import { borrowedNumber, type Descriptor } from './descriptor.js'
import { Errno } from './errno.js'
import { type CodedError, checkBoolean, checkKeys, invalidType, outOfRange, systemError } from './errors.js'
import type { DescriptorHolder } from './holder.js'
import { ioctl } from './ioctl.js'
import { dropReadAhead } from './read-ahead.js'
import { unsentBytes } from './serial-jobs.js'

const TCFLSH = 0x540b
const TIOCMGET = 0x5415
const TIOCMBIS = 0x5416
const TIOCMBIC = 0x5417
const TIOCMSET = 0x5418
const TIOCSBRK = 0x5427
const TIOCCBRK = 0x5428

const LINES = { dtr: 0x2, rts: 0x4, cts: 0x20, dsr: 0x100, dcd: 0x40, ri: 0x80 }
const QUEUES = { input: 0, output: 1, both: 2 }

/** The control lines of a serial port. True is asserted, which on an adapter with TTL pins is the low level. */
export interface ModemLines {
  /** Data Terminal Ready, an output. Many boards reset when it is asserted. */
  dtr: boolean
  /** Request To Send, an output. */
  rts: boolean
  /** Clear To Send, an input. */
  cts: boolean
  /** Data Set Ready, an input. */
  dsr: boolean
  /** Data Carrier Detect, an input. */
  dcd: boolean
  /** Ring Indicator, an input. */
  ri: boolean
}

/** The outputs to change. */
export interface ModemLineChanges {
  /** Data Terminal Ready. */
  dtr?: boolean | undefined
  /** Request To Send. Under `flowControl: 'hardware'` the driver changes it too. */
  rts?: boolean | undefined
}

/** Makes a request whose argument is a set of lines, and returns the set as the driver left it. */
function requestLines(fd: number, request: number, bits = 0): number {
  const argument = Int32Array.of(bits)
  try {
    ioctl(fd, request, argument)
  } catch (error) {
    if ((error as CodedError).code === 'ENOTTY') (error as Error).message += ': this device has no modem lines'
    throw error
  }
  return argument[0]!
}

/** Reads the control lines of a serial port. A pty has none, and throws `ENOTTY`. */
export function modemLines(fd: Descriptor | DescriptorHolder): ModemLines {
  const bits = requestLines(borrowedNumber(fd), TIOCMGET)
  const has = (name: keyof ModemLines) => (bits & LINES[name]) !== 0
  return { dtr: has('dtr'), rts: has('rts'), cts: has('cts'), dsr: has('dsr'), dcd: has('dcd'), ri: has('ri') }
}

/**
 * Sets DTR, RTS or both, in one step. A line that is left out stays as it is.
 *
 * @example
 * setModemLines(port, { dtr: false })
 * await sleep(100)
 * setModemLines(port, { dtr: true }) // resets an Arduino
 */
export function setModemLines(fd: Descriptor | DescriptorHolder, lines: ModemLineChanges): void {
  const number = borrowedNumber(fd)
  checkKeys('lines', lines, ['dtr', 'rts'])
  let raised = 0
  let lowered = 0
  for (const name of ['dtr', 'rts'] as const) {
    const value = lines[name]
    if (value === undefined) continue
    if (checkBoolean(name, value)) raised |= LINES[name]
    else lowered |= LINES[name]
  }
  if (raised && lowered) requestLines(number, TIOCMSET, (requestLines(number, TIOCMGET) | raised) & ~lowered)
  else requestLines(number, raised ? TIOCMBIS : TIOCMBIC, raised | lowered)
}

/**
 * Starts or ends a break: the line is held at 0 for longer than a character. A break cannot start before the port's
 * output has left, so this throws `EBUSY` until then; use `drain` or `discard` first.
 */
export function setBreak(fd: Descriptor | DescriptorHolder, on: boolean): void {
  const number = borrowedNumber(fd)
  // The kernel would wait for the output, however long flow control holds it back.
  if (checkBoolean('on', on) && unsentBytes(number) > 0) {
    const error = systemError(Errno.EBUSY, 'ioctl', `fd ${number}`)
    error.message += ': a break cannot start while output is unsent; drain or discard it first'
    throw error
  }
  ioctl(number, on ? TIOCSBRK : TIOCCBRK)
}

/**
 * Drops the input that a port has received and you have not read, the output that it has taken and not sent, or both.
 * A write that still waits for room is not affected.
 */
export function discard(fd: Descriptor | DescriptorHolder, queue: 'input' | 'output' | 'both'): void {
  const number = borrowedNumber(fd)
  if (typeof queue !== 'string' || !Object.hasOwn(QUEUES, queue)) {
    throw (typeof queue === 'string' ? outOfRange : invalidType)('queue', "'input', 'output' or 'both'", queue)
  }
  ioctl(number, TCFLSH, QUEUES[queue])
  if (queue !== 'output') dropReadAhead(number)
}
