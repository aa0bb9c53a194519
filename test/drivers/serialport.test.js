// ev-serialport beside @serialport/bindings-cpp, on real drivers.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import { close, ioctl, openSerial } from '../../packages/ev-promise/dist/index.js'
import { bindings, operations } from '../../packages/ev-serialport/test/operations.js'
import { NULL_MODEM, usbAdapter, usbGadget } from './support/index.js'

const DEVICES = {
  16550: async () => ({ path: NULL_MODEM[0], far: NULL_MODEM[1] }),
  FTDI: usbAdapter,
  'CDC ACM': usbGadget,
}

async function resultOf(operation, binding, device) {
  if (device.plugged === false) await device.plug()
  // A gadget's own side has no rate to set.
  const far = await openSerial(device.far, device.far.includes('ttyGS') ? {} : { baudRate: 115200 })
  try {
    return await operation(binding, { path: device.path, far, unplug: device.unplug })
  } finally {
    close(far)
  }
}

for (const [kind, connect] of Object.entries(DEVICES)) {
  test(`like @serialport/bindings-cpp on a ${kind}, it`, async (t) => {
    const device = await connect(t)
    for (const [name, operation] of Object.entries(operations)) {
      await t.test(name, { timeout: 30_000 }, async () => {
        const expected = await resultOf(operation, bindings.theirs, device)
        assert.deepEqual(await resultOf(operation, bindings.ours, device), expected)
      })
    }
  })
}

for (const [name, binding] of Object.entries(bindings)) {
  test(`${name}: DTR and RTS come back as DSR and CTS in the UART's loopback mode`, async (t) => {
    const [TIOCMBIS, TIOCMBIC, loopback] = [0x5416, 0x5417, Int32Array.of(0x8000)]
    const port = await binding.open({ path: NULL_MODEM[0], baudRate: 9600 })
    ioctl(port.fd, TIOCMBIS, loopback)
    t.after(() => port.close(ioctl(port.fd, TIOCMBIC, loopback)))
    for (const [dtr, rts] of [
      [true, false],
      [false, true],
    ]) {
      await port.set({ dtr, rts })
      const { dsr, cts } = await port.get()
      assert.deepEqual([dsr, cts], [dtr, rts])
    }
  })
}

// Theirs asks udevadm, which the guest does not have.
test('lists an adapter with its ids, and a UART without', async (t) => {
  const { path } = await usbAdapter(t)
  const ports = await bindings.ours.list()
  const unknown = { manufacturer: undefined, serialNumber: undefined, vendorId: undefined, productId: undefined }
  const known = { manufacturer: 'QEMU', serialNumber: 'EV123456', vendorId: '0403', productId: '6001' }
  for (const expected of [
    { path, ...known },
    { path: NULL_MODEM[0], ...unknown },
  ]) {
    const port = ports.find((each) => each.path === expected.path)
    assert.deepEqual(port, { ...expected, pnpId: undefined, locationId: undefined })
  }
})
