// Reading and changing the settings of terminals and serial ports.
import { calls } from './addon.js'
import { borrowedNumber, type Descriptor } from './descriptor.js'
import type { DescriptorHolder } from './holder.js'
import { whetherClosed } from './ownership.js'
import { checked, checkedOn } from './results.js'
import {
  changeLine,
  checkChanges,
  inspectTerminal,
  LEAVE,
  type TerminalChanges,
  type TerminalSettings,
} from './terminal-settings.js'

export type { TerminalChanges, TerminalSettings }

interface Calls {
  restoreLine(fd: number, state: Uint8Array): number
  resize(fd: number, rows: number, columns: number): number
  isSameTerminal(fd: number, state: Uint8Array): boolean
  terminalPath(fd: number, path: Uint8Array): number
}

const addon = calls<Calls>()

const PATH_MAX = 4096

/** What undoes a {@link configureTerminal}. Disposing of it restores. */
export interface TerminalRestorer extends Disposable {
  /** Puts the terminal back as it was. Does nothing the second time, or once the terminal is closed or hung up. */
  restore(): void
}

function resize(fd: number, rows = LEAVE, columns = LEAVE): void {
  checked(addon.resize(fd, rows, columns), 'ioctl', `fd ${fd}: rows and columns`)
}

/** The path of a terminal or a serial port. For a pty's controller it is that of its terminal, such as `/dev/pts/3`. */
export function terminalName(fd: Descriptor | DescriptorHolder): string {
  const number = borrowedNumber(fd)
  const path = Buffer.alloc(PATH_MAX)
  checkedOn(number, addon.terminalPath(number, path), 'ttyname')
  return path.toString('utf8', 0, path.indexOf(0))
}

/** Reads the settings of a terminal, a serial port, or either side of a pty. */
export function terminalSettings(fd: Descriptor | DescriptorHolder): TerminalSettings {
  return inspectTerminal(borrowedNumber(fd))[0]
}

/**
 * Changes the settings that are given, at once, and leaves the rest. If the device does not take one, this throws an
 * error that names it, and the device is as it was. The terminal that controls this process is put back when the
 * process ends, as `node:tty` does it; any other device keeps its settings.
 *
 * @example
 * const port = open('/dev/ttyUSB0', 'r+')
 * configureTerminal(port, { raw: true, baudRate: 115200 })
 */
export function configureTerminal(fd: Descriptor | DescriptorHolder, changes: TerminalChanges): TerminalRestorer {
  const number = borrowedNumber(fd)
  const given = checkChanges(changes)
  const { rows, columns, ...line } = given
  const changesLine = Object.keys(line).length > 0
  const changesSize = rows !== undefined || columns !== undefined
  const [before, state] = inspectTerminal(number)
  try {
    if (changesLine) changeLine(number, given, before)
    // Last, since the SIGWINCH that it sends cannot be taken back.
    if (changesSize) resize(number, rows, columns)
  } catch (error) {
    if (changesLine) addon.restoreLine(number, state)
    throw error
  }

  const closed = whetherClosed(number)
  let restored = false
  function restore(): void {
    if (restored || closed() || !addon.isSameTerminal(number, state)) return
    if (changesLine) checkedOn(number, addon.restoreLine(number, state), 'tcsetattr')
    if (changesSize)
      resize(number, rows === undefined ? rows : before.rows, columns === undefined ? columns : before.columns)
    restored = true
  }
  return { restore, [Symbol.dispose]: restore }
}
