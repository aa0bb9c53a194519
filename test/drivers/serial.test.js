// A serial port on real drivers: a 16550, an FTDI adapter and a CDC ACM device.
import './support/index.js'
import assert from 'node:assert/strict'
import { mkdirSync, rmSync, symlinkSync } from 'node:fs'
import { test } from 'node:test'
import * as ev from '../../packages/ev-promise/dist/index.js'
import { NULL_MODEM, run, start, usbAdapter, usbGadget } from './support/index.js'
import { nullModem, opened } from './support/serial.js'

const [NEAR] = NULL_MODEM
const TIOCMBIS = 0x5416
const TIOCMBIC = 0x5417
const TIOCM_LOOP = 0x8000
const stty = (...args) => run('stty', '-F', NEAR, ...args)

test('a 16550 carries every byte, whatever the last program left', async (t) => {
  stty(...'sane 300 cs7 parenb cstopb crtscts ixon istrip -clocal -cread'.split(' '))
  const { near, far } = await nullModem(t)
  assert.match(stty('-a'), /speed 9600 .*-parenb .*cs8 hupcl -cstopb cread clocal -crtscts/s)
  assert.equal(ev.terminalName(near), NEAR)
  const bytes = Buffer.from(Array.from({ length: 256 }, (_, index) => index))
  await Promise.all([ev.write(near, bytes), ev.write(far, bytes)])
  assert.deepEqual(await Promise.all([ev.readFull(near, 256), ev.readFull(far, 256)]), [bytes, bytes])
})

test('a 16550 takes each framing, and checks parity', async (t) => {
  const port = await opened(t, NEAR)
  for (const [changes, shown] of [
    [{ dataBits: 7, parity: 'even' }, /\sparenb -parodd -cmspar cs7.*-ignpar.*\sinpck/s],
    [{ dataBits: 5, parity: 'odd' }, /\sparenb parodd -cmspar cs5.*\sinpck/s],
    [{ dataBits: 6, parity: 'mark' }, /\sparenb parodd cmspar cs6.*\sinpck/s],
    [{ dataBits: 8, parity: 'space' }, /\sparenb -parodd cmspar cs8.*\sinpck/s],
    [{ parity: 'none' }, /-parenb -parodd -cmspar.*-inpck/s],
  ]) {
    const before = ev.terminalSettings(port)
    ev.configureTerminal(port, changes)
    assert.match(stty('-a'), shown)
    assert.deepEqual(ev.terminalSettings(port), { ...before, ...changes })
  }
})

test('a 16550 refuses each rate that it cannot make, and stays as it was', async (t) => {
  const port = await opened(t, NEAR, { baudRate: 14400 })
  const before = stty('-g')
  for (const [baudRate, actual] of [
    [74880, 57600],
    [31250, 28800],
    [100000, 115200],
    [250000, '\\d+'],
  ]) {
    const refusal = { code: 'ERR_EV_UNSUPPORTED', message: new RegExp(`baudRate ${baudRate} \\(it gave ${actual}\\)`) }
    assert.throws(() => ev.configureTerminal(port, { baudRate, stopBits: 2 }), refusal)
    await assert.rejects(ev.openSerial(NEAR, { baudRate, lock: false }), refusal)
    assert.deepEqual([stty('-g'), ev.terminalSettings(port).baudRate], [before, 14400])
  }
  for (const baudRate of [50, 110, 10472, 115200]) ev.configureTerminal(port, { baudRate })
})

test('the modem lines of a 16550 are set and read', async (t) => {
  const port = await opened(t, NEAR)
  // In loopback mode the UART joins DTR to DSR, and RTS to CTS.
  ev.ioctl(port, TIOCMBIS, Int32Array.of(TIOCM_LOOP))
  try {
    for (const [changes, dtr, rts] of [
      [{}, true, true],
      [{ dtr: false }, false, true],
      [{ dtr: true, rts: false }, true, false],
      [{ dtr: false, rts: undefined }, false, false],
      [{ rts: true }, false, true],
    ]) {
      ev.setModemLines(port, changes)
      assert.throws(() => ev.setModemLines(port, { dtr: !dtr, rts: 1 }), { code: 'ERR_INVALID_ARG_TYPE' })
      // It also joins the output that enables its interrupt to DCD.
      assert.deepEqual(ev.modemLines(port), { dtr, rts, dsr: dtr, cts: rts, dcd: true, ri: false })
    }
  } finally {
    ev.ioctl(port, TIOCMBIC, Int32Array.of(TIOCM_LOOP))
  }
})

/** A register of the first 16550 of the null modem, read past its driver. */
function register(offset) {
  const address = Number(run('cat', '/sys/class/tty/ttyS1/port')) + offset
  return Number(run('sh', '-c', `dd if=/dev/port bs=1 skip=${address} count=1 2>/dev/null | od -An -tu1`))
}

test('a break is started and ended', async (t) => {
  const port = await opened(t, NEAR)
  const isBreaking = () => (register(3) & 0x40) !== 0
  ev.setBreak(port, true)
  assert(isBreaking())
  ev.setBreak(port, false)
  assert(!isBreaking())
})

for (const hangUpOnClose of [undefined, false]) {
  test(`with hangUpOnClose ${hangUpOnClose}, the last close ${hangUpOnClose === false ? 'leaves' : 'lowers'} DTR`, async () => {
    ev.close(await ev.openSerial(NEAR, { hangUpOnClose }))
    assert.equal(register(4) & 1, hangUpOnClose === false ? 1 : 0)
  })
}

test('the lock keeps picocom out, and picocom keeps us out', async (t) => {
  const port = await ev.openSerial(NEAR)
  assert.throws(() => run('picocom', '--exit', NEAR), /cannot lock/)
  ev.close(port)
  const picocom = start(t, ['picocom', '--baud', '19200', NEAR])
  await picocom.until(/Terminal ready/)
  await assert.rejects(ev.openSerial(NEAR), { code: 'EBUSY', path: NEAR })
  assert.equal(stty('speed'), '19200')
  picocom.child.stdin.end()
  await picocom.ended
  await opened(t, NEAR)
})

test('serialPorts lists the ports that exist, as they come and go', async (t) => {
  const uarts = ev.serialPorts().filter(({ path }) => path.startsWith('/dev/ttyS'))
  assert.deepEqual(
    uarts.map(({ path, vendorId }) => [path, vendorId]),
    [0, 1, 2, 3, 4].map((index) => [`/dev/ttyS${index}`, undefined]),
  )
  const [adapter, gadget] = [await usbAdapter(t), await usbGadget(t)]
  const infoOf = ({ path }) => ev.serialPorts().find((port) => port.path === path)
  const ftdi = { vendorId: '0403', productId: '6001', manufacturer: 'QEMU', product: 'QEMU USB SERIAL' }
  const expected = { ...ftdi, path: adapter.path, driver: 'ftdi_sio', serialNumber: 'EV123456', stablePath: undefined }
  assert.deepEqual(infoOf(adapter), expected)
  assert.deepEqual([infoOf(gadget).driver, infoOf(gadget).productId], ['cdc_acm', 'a4a7'])

  // What udev would do.
  mkdirSync('/dev/serial/by-id', { recursive: true })
  t.after(() => rmSync('/dev/serial', { recursive: true }))
  symlinkSync(`../..${adapter.path.slice('/dev'.length)}`, '/dev/serial/by-id/usb-QEMU')
  assert.equal(infoOf(adapter).stablePath, '/dev/serial/by-id/usb-QEMU')
  await adapter.unplug()
  assert.equal(infoOf(adapter), undefined)
})

test('an FTDI adapter takes 74880 baud, and carries bytes', async (t) => {
  const adapter = await usbAdapter(t)
  const [port, far] = [await opened(t, adapter.path, { baudRate: 74880 }), await opened(t, adapter.far)]
  ev.setModemLines(port, { dtr: false })
  assert.deepEqual([ev.modemLines(port).dtr, ev.modemLines(port).rts], [false, true])
  await ev.write(port, 'ping')
  assert.equal(String(await ev.readFull(far, 4)), 'ping')
})
