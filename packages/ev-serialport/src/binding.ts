import { basename } from 'node:path'
import { close, openSerial, serialPorts } from '@node-libev/ev-promise'
import { checkOptions, coded, reworded, wrongType } from './errors.js'
import { checkLine, checkRate, setLine, setRate } from './line.js'
import { LinuxPortBinding } from './port.js'
import type { BindingInterface, LinuxOpenOptions, PortInfo } from './types.js'

const DEFAULTS = {
  dataBits: 8,
  parity: 'none',
  stopBits: 1,
  rtscts: false,
  xon: false,
  xoff: false,
  xany: false,
  hupcl: true,
  lock: true,
  vmin: 1,
  vtime: 0,
} as const

/** The type of {@link LinuxBinding}. */
export type LinuxBindingInterface = BindingInterface<LinuxPortBinding, LinuxOpenOptions>

/** What {@link autoDetect} returns. */
export type AutoDetectTypes = LinuxBindingInterface

/** Unknown options stay: the stream passes on all that it was given. */
function withDefaults(options: LinuxOpenOptions): Required<LinuxOpenOptions> {
  checkOptions(options)
  if (!options.path) throw wrongType('"path" is not a valid port')
  if (!options.baudRate) throw wrongType('"baudRate" is not a valid baudRate')
  const given = Object.entries(options).filter(([, value]) => value !== undefined && value !== null)
  return { ...DEFAULTS, ...(Object.fromEntries(given) as unknown as LinuxOpenOptions) }
}

function openFailure(cause: unknown, path: string): unknown {
  const { syscall, code } = cause as NodeJS.ErrnoException
  if (syscall !== 'flock') return reworded(cause, `cannot open ${path}`)
  return coded(new Error('Error Resource temporarily unavailable Cannot lock port', { cause }), code)
}

async function open(given: LinuxOpenOptions): Promise<LinuxPortBinding> {
  const options = withDefaults(given)
  checkLine(options)
  let fd: number | undefined
  try {
    fd = await openSerial(options.path, { lock: Boolean(options.lock) })
    setLine(fd, options)
    setRate(fd, checkRate(options.baudRate))
    return new LinuxPortBinding(fd, options)
  } catch (error) {
    if (fd !== undefined) close(fd)
    throw openFailure(error, options.path)
  }
}

async function list(): Promise<PortInfo[]> {
  return serialPorts().map(({ path, manufacturer, serialNumber, stablePath, vendorId, productId }) => ({
    path,
    manufacturer,
    serialNumber,
    pnpId: stablePath && basename(stablePath),
    locationId: undefined,
    vendorId,
    productId,
  }))
}

/**
 * Lists and opens serial ports, for `@serialport/stream`.
 *
 * @example
 * new SerialPortStream({ binding: LinuxBinding, path: '/dev/ttyUSB0', baudRate: 115200 })
 */
export const LinuxBinding: LinuxBindingInterface = { list, open }

/** The binding for this system, which is always {@link LinuxBinding}. */
export function autoDetect(): AutoDetectTypes {
  return LinuxBinding
}
