// The guest's devices. A function that takes the test `t` removes its device when that test ends.
import './guard.js'
import {
  constants,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  rmdirSync,
  writeFileSync,
  writeSync,
} from 'node:fs'
import { run, until } from './programs.js'

export const modprobe = (name, ...parameters) => run('modprobe', name, ...parameters)

const readText = (path) => readFileSync(path, 'utf8').trim()

/** Two 16550s with a cable between them. It carries bytes at any settings, and no modem lines. */
export const NULL_MODEM = ['/dev/ttyS1', '/dev/ttyS2']

let monitor
let lastCommand = 0

/** Sends the emulator a command of its QMP protocol, and resolves with the result. */
export async function qmp(execute, args = {}) {
  if (monitor === undefined) {
    monitor = openSync('/dev/ttyS3', constants.O_RDWR | constants.O_NOCTTY | constants.O_NONBLOCK)
    run('stty', '-F', '/dev/ttyS3', 'raw', '-echo', 'clocal', '115200')
    // 0xff resets the parser, which may have had an echo. Only the first process's negotiation succeeds, or has to.
    writeSync(monitor, Buffer.from('\xff{"execute":"qmp_capabilities"}\n', 'latin1'))
  }
  const id = `${process.pid}-${++lastCommand}`
  writeSync(monitor, `${JSON.stringify({ execute, arguments: args, id })}\n`)
  const buffer = Buffer.alloc(4096)
  let received = ''
  const line = await until(() => {
    try {
      received += buffer.toString('utf8', 0, readSync(monitor, buffer))
    } catch (error) {
      if (error.code !== 'EAGAIN') throw error
    }
    return received
      .split('\n')
      .slice(0, -1)
      .find((answer) => answer.includes(`"${id}"`))
  })
  const answer = JSON.parse(line)
  if (answer.error) throw new Error(`${execute}: ${answer.error.desc}`)
  return answer.return
}

const deviceNamed = (prefix) =>
  readdirSync('/dev')
    .filter((name) => name.startsWith(prefix))
    .map((name) => `/dev/${name}`)[0]

/** Plugs a device in, and gives it the `path` that it then has: another one, if the old one is still open. */
async function pluggable(t, prefix, far, attach, detach) {
  const device = {
    far,
    path: undefined,
    plugged: false,
    async plug() {
      await attach()
      device.plugged = true
      device.path = await until(() => deviceNamed(prefix), 20)
      return device.path
    },
    async unplug() {
      await detach()
      device.plugged = false
      await until(() => !existsSync(device.path))
    },
  }
  t.after(() => device.plugged && device.unplug())
  await device.plug()
  return device
}

/**
 * An FTDI adapter (0403:6001, serial number EV123456), whose cable leads to the 16550 at `far`. It takes any amount of
 * output. Resolves with `{ path, far, plug(), unplug() }`.
 */
export function usbAdapter(t) {
  modprobe('xhci-pci')
  modprobe('ftdi_sio')
  const properties = { driver: 'usb-serial', id: 'adapter', chardev: 'adapter', serial: 'EV123456' }
  // The emulator frees the cable some time after an unplug.
  const whileInUse = (error) => {
    if (!error.message.includes('in use')) throw error
  }
  const attach = () => until(() => qmp('device_add', properties).catch(whileInUse), 10)
  return pluggable(t, 'ttyUSB', '/dev/ttyS4', attach, () => qmp('device_del', { id: 'adapter' }))
}

/**
 * A CDC ACM device (0525:a4a7), as an Arduino is, whose own side is the port `far`. Unlike the adapter, it pushes back
 * when nobody reads there. Resolves with `{ path, far, plug(), unplug() }`.
 */
export function usbGadget(t) {
  for (const name of ['cdc-acm', 'dummy_hcd', 'usb_f_acm', 'g_serial']) modprobe(name)
  const host = '/sys/devices/platform/dummy_hcd.0'
  const hub = readdirSync(host).find((name) => /^usb\d+$/.test(name))
  const disable = (value) => writeFileSync(`${host}/${hub}/${hub.slice(3)}-0:1.0/${hub}-port1/disable`, value)
  const attach = () => deviceNamed('ttyACM') ?? disable('0')
  return pluggable(t, 'ttyACM', '/dev/ttyGS0', attach, () => disable('1'))
}

/** A virtual CAN bus that is up. Returns its `name` and its interface `index`. */
export function canBus(t, name = 'vcan0') {
  modprobe('vcan')
  modprobe('can-raw')
  run('ip', 'link', 'add', name, 'up', 'type', 'vcan')
  t.after(() => existsSync(`/sys/class/net/${name}`) && run('ip', 'link', 'delete', name))
  return { name, index: Number(readText(`/sys/class/net/${name}/ifindex`)) }
}

let chips = 0

/**
 * A simulated GPIO chip with `lines` lines, of which the first have `names`. `pull(line, level)` drives an input from
 * outside, `level(line)` measures a line, and `remove()` takes the chip away.
 */
export function gpioChip(t, { lines = 8, names = [], label = 'simulated' } = {}) {
  modprobe('gpio-sim')
  if (!existsSync('/sys/kernel/config/gpio-sim')) run('mount', '-t', 'configfs', 'configfs', '/sys/kernel/config')
  const device = `/sys/kernel/config/gpio-sim/chip-${process.pid}-${++chips}`
  const bank = `${device}/bank`
  const named = names.map((_, line) => `${bank}/line${line}`)
  for (const folder of [device, bank, ...named]) mkdirSync(folder)
  writeFileSync(`${bank}/num_lines`, String(lines))
  writeFileSync(`${bank}/label`, label)
  for (const [line, name] of names.entries()) if (name) writeFileSync(`${named[line]}/name`, name)
  writeFileSync(`${device}/live`, '1')

  const remove = () => {
    if (!existsSync(device)) return
    writeFileSync(`${device}/live`, '0')
    for (const folder of [...named, bank, device]) rmdirSync(folder)
  }
  t.after(remove)
  const name = readText(`${bank}/chip_name`)
  const sysfs = `/sys/devices/platform/${readText(`${device}/dev_name`)}/${name}`
  return {
    name,
    path: `/dev/${name}`,
    pull: (line, level) => writeFileSync(`${sysfs}/sim_gpio${line}/pull`, level ? 'pull-up' : 'pull-down'),
    level: (line) => Number(readText(`${sysfs}/sim_gpio${line}/value`)),
    remove,
  }
}

/** Suspends the machine to memory, and returns when the RTC has woken it, about `seconds` later. */
export function suspend(seconds) {
  writeFileSync('/sys/class/rtc/rtc0/wakealarm', '0')
  writeFileSync('/sys/class/rtc/rtc0/wakealarm', `+${seconds}`)
  writeFileSync('/sys/power/state', 'mem')
}
