// Lists serial ports from sysfs, without opening any: opening one resets many boards.
import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'

/** A serial port of this machine. All but `path` and `driver` are for USB adapters, and undefined for other ports. */
export interface SerialPortInfo {
  /** Such as `/dev/ttyUSB0`. An adapter may get another number each time that it is plugged in. */
  path: string
  /** The kernel's driver, such as `ftdi_sio` or `cdc_acm`. */
  driver: string | undefined
  /** The USB vendor's id, as four hexadecimal digits in lower case. */
  vendorId: string | undefined
  /** The USB product's id, in the same form. */
  productId: string | undefined
  /** The maker, as the adapter names it. */
  manufacturer: string | undefined
  /** The product, as the adapter names it. */
  product: string | undefined
  /** Many cheap adapters have none, or all have the same. */
  serialNumber: string | undefined
  /**
   * A path in `/dev/serial` that stays the same when the adapter is plugged in again. It is undefined on a system that
   * makes no such links, such as a container; look for the ids and the serial number there.
   */
  stablePath: string | undefined
}

const TERMINALS = '/sys/class/tty'
/** Bluetooth's ports and a USB gadget's own, which may have no device behind them in sysfs. */
const WITHOUT_DEVICE = /^(rfcomm|ttyGS)\d+$/

/** An adapter can be unplugged at any moment, and its files go with it. */
function unlessGone<T>(look: () => T): T | undefined {
  try {
    return look()
  } catch (error) {
    if (['ENOENT', 'ENODEV', 'EACCES'].includes((error as NodeJS.ErrnoException).code!)) return undefined
    throw error
  }
}

const attribute = (folder: string, name: string) => unlessGone(() => readFileSync(join(folder, name), 'utf8').trim())
const resolved = (path: string) => unlessGone(() => realpathSync(path))
const namesIn = (folder: string) => unlessGone(() => readdirSync(folder)) ?? []

/** The folder of a device, then those of the devices that it is attached to. */
function ancestry(device: string | undefined): string[] {
  return device?.startsWith('/sys/devices/') ? [device, ...ancestry(dirname(device))] : []
}

/** The link to each device. One that follows the adapter wins over one that follows the socket. */
function stablePaths(): Map<string | undefined, string> {
  const folders = ['/dev/serial/by-path', '/dev/serial/by-id']
  const links = folders.flatMap((folder) => namesIn(folder).map((name) => join(folder, name)))
  return new Map(links.map((link) => [resolved(link), link]))
}

function isPort(name: string): boolean {
  const folder = join(TERMINALS, name)
  // The kernel reserves some `ttyS` names for UARTs that it has not found. Their type is 0.
  return WITHOUT_DEVICE.test(name) || (existsSync(join(folder, 'device')) && attribute(folder, 'type') !== '0')
}

function describePort(name: string, links: Map<string | undefined, string>): SerialPortInfo {
  const path = join('/dev', name.replaceAll('!', '/'))
  const devices = ancestry(resolved(join(TERMINALS, name, 'device')))
  // From Linux 6.5, two devices of the bus `serial-base` stand between a UART and its driver.
  const driver = devices.map((each) => resolved(join(each, 'driver'))).find((each) => !each?.includes('/serial-base/'))
  const usb = devices.find((each) => existsSync(join(each, 'idVendor')))
  const ofUsb = (name: string) => usb && attribute(usb, name)
  return {
    path,
    driver: driver && basename(driver),
    vendorId: ofUsb('idVendor'),
    productId: ofUsb('idProduct'),
    manufacturer: ofUsb('manufacturer'),
    product: ofUsb('product'),
    serialNumber: ofUsb('serial'),
    stablePath: links.get(path),
  }
}

/**
 * Lists the serial ports that exist, in the order of their paths. It opens none of them, and needs no udev.
 *
 * @example
 * const arduino = serialPorts().find((port) => port.vendorId === '2341')
 */
export function serialPorts(): SerialPortInfo[] {
  const links = stablePaths()
  const padded = (name: string) => name.replace(/\d+$/, (digits) => digits.padStart(6, '0'))
  return namesIn(TERMINALS)
    .filter(isPort)
    .sort((one, other) => (padded(one) < padded(other) ? -1 : 1))
    .map((name) => describePort(name, links))
    .filter(({ path }) => existsSync(path))
}
