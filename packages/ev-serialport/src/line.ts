// The settings of the line. `configureTerminal` refuses what a driver does not take, such as parity on a pty, and
// has one setting for all flow control. serialport's programs expect neither, so this writes termios itself.
import { type CodedError, checkInteger } from '@node-libev/ev/errors'
import { configureTerminal, discard, ioctl } from '@node-libev/ev/fd'
import { wrongValue } from './errors.js'
import type { LinuxOpenOptions } from './types.js'

// The numbers and layouts of x86, Arm and RISC-V. See ioctl_tty(2) and termios(3).
const [TCGETS2, TCSETS2, TIOCGSERIAL, TIOCSSERIAL] = [0x802c542a, 0x402c542b, 0x541e, 0x541f]

/** `struct termios2`: its size and fields, in 32-bit words; and the offsets of two bytes. */
const TERMIOS = { words: 11, iflag: 0, oflag: 1, cflag: 2, lflag: 3, ispeed: 9, ospeed: 10, vtime: 22, vmin: 23 }
const [IGNPAR, IXON, IXANY, IXOFF] = [0x4, 0x400, 0x800, 0x1000]
const [CBAUD, BOTHER, CS6, CSTOPB, CREAD] = [0x100f, 0x1000, 0x10, 0x40, 0x80]
const [PARENB, PARODD, HUPCL, CLOCAL, CRTSCTS] = [0x100, 0x200, 0x400, 0x800, 0x80000000]
const PARITIES = { none: 0, even: PARENB, odd: PARENB | PARODD }

/** `struct serial_struct`, in the same way. */
const SERIAL = { words: 18, flags: 4 }
const ASYNC_LOW_LATENCY = 0x2000

function readStruct(fd: number, request: number, words: number): Uint32Array {
  const struct = new Uint32Array(words)
  ioctl(fd, request, struct)
  return struct
}

const termiosOf = (fd: number) => readStruct(fd, TCGETS2, TERMIOS.words)
const field = (struct: Uint32Array, index: number) => struct[index] as number
const when = (condition: boolean, flag: number) => (condition ? flag : 0)

export const checkRate = (baudRate: number): number => checkInteger('baudRate', Math.trunc(baudRate), 0, 0x7fffffff)

export function checkLine({ baudRate, dataBits, parity, stopBits, vmin, vtime }: Required<LinuxOpenOptions>): void {
  checkRate(baudRate)
  if (![5, 6, 7, 8].includes(dataBits)) throw wrongValue(`Invalid data bits setting ${dataBits}`)
  if (!Object.hasOwn(PARITIES, parity)) throw wrongValue(`Invalid parity setting ${parity}`)
  if (stopBits !== 1 && stopBits !== 2) throw wrongValue(`Invalid stop bits setting ${stopBits}`)
  checkInteger('vmin', vmin, 0, 255)
  checkInteger('vtime', vtime, 0, 255)
}

/** Sets all but the rate. */
export function setLine(fd: number, options: Required<LinuxOpenOptions>): void {
  const termios = termiosOf(fd)
  const frame = ((options.dataBits - 5) * CS6) | PARITIES[options.parity] | when(options.stopBits === 2, CSTOPB)
  const modem = CREAD | CLOCAL | when(options.hupcl, HUPCL) | when(options.rtscts, CRTSCTS)
  termios[TERMIOS.iflag] = IGNPAR | when(options.xon, IXON) | when(options.xoff, IXOFF) | when(options.xany, IXANY)
  termios[TERMIOS.cflag] = (field(termios, TERMIOS.cflag) & CBAUD) | frame | modem
  termios[TERMIOS.oflag] = termios[TERMIOS.lflag] = 0
  const bytes = new Uint8Array(termios.buffer)
  bytes[TERMIOS.vmin] = options.vmin
  bytes[TERMIOS.vtime] = options.vtime
  ioctl(fd, TCSETS2, termios)
}

/** Has the driver do the best that it can for a rate. A rate of 0 hangs up. */
function insistOnRate(fd: number, baudRate: number): void {
  const termios = termiosOf(fd)
  termios[TERMIOS.cflag] = (field(termios, TERMIOS.cflag) & ~CBAUD) | when(baudRate > 0, BOTHER)
  termios[TERMIOS.ispeed] = termios[TERMIOS.ospeed] = baudRate
  ioctl(fd, TCSETS2, termios)
}

/** As in serialport, a change to one of the standard rates also drops what is in the buffers. */
export function setRate(fd: number, baudRate: number): void {
  try {
    if (baudRate > 0) configureTerminal(fd, { baudRate })
    else insistOnRate(fd, baudRate)
  } catch (error) {
    if ((error as CodedError).code !== 'ERR_EV_UNSUPPORTED') throw error
    insistOnRate(fd, baudRate)
  }
  if ((field(termiosOf(fd), TERMIOS.cflag) & CBAUD) !== BOTHER) discard(fd, 'both')
}

export const rateOf = (fd: number): number => field(termiosOf(fd), TERMIOS.ospeed)

export function hasLowLatency(fd: number): boolean {
  try {
    return (field(readStruct(fd, TIOCGSERIAL, SERIAL.words), SERIAL.flags) & ASYNC_LOW_LATENCY) !== 0
  } catch {
    return false
  }
}

export function setLowLatency(fd: number, on: boolean): void {
  if (hasLowLatency(fd) === on) return
  try {
    const serial = readStruct(fd, TIOCGSERIAL, SERIAL.words)
    serial[SERIAL.flags] = field(serial, SERIAL.flags) ^ ASYNC_LOW_LATENCY
    ioctl(fd, TIOCSSERIAL, serial)
  } catch {
    // It is a hint, which many drivers do not know.
  }
}
