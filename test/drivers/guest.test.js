// The guest's hardware, tried without our packages: where one of these fails, the fault is not theirs.
import assert from 'node:assert/strict'
import { closeSync, constants, existsSync, openSync } from 'node:fs'
import { test } from 'node:test'
import {
  canBus,
  gpioChip,
  modprobe,
  NULL_MODEM,
  run,
  start,
  suspend,
  until,
  usbAdapter,
  usbGadget,
} from './support/index.js'

async function carriesBothWays(t, ...ports) {
  const fds = ports.map((path) => openSync(path, constants.O_RDWR | constants.O_NOCTTY | constants.O_NONBLOCK))
  for (const path of ports) run('stty', '-F', path, 'raw', '-echo', 'clocal')
  for (const [from, to] of [ports, ports.toReversed()]) {
    const reader = start(t, ['head', '-c', '5', to])
    run('sh', '-c', `printf hello >${from}`)
    await reader.until(/^hello$/)
  }
  for (const fd of fds) closeSync(fd)
}

test('the null modem carries bytes', (t) => carriesBothWays(t, ...NULL_MODEM))

for (const plugIn of [usbAdapter, usbGadget]) {
  test(`${plugIn.name} carries bytes, also after it was unplugged`, async (t) => {
    const device = await plugIn(t)
    await carriesBothWays(t, device.path, device.far)
    await device.unplug()
    assert(!existsSync(device.path))
    await carriesBothWays(t, await device.plug(), device.far)
  })
}

test('the CAN bus carries frames', async (t) => {
  const { name } = canBus(t)
  const dump = start(t, ['candump', '-L', name])
  await until(() => run('cansend', name, '123#BEEF') || dump.output.stdout)
  await dump.until(/vcan0 123#BEEF/)
})

test('the GPIO chip has levels and edges', async (t) => {
  const chip = gpioChip(t, { names: ['button'] })
  assert.match(run('gpioinfo'), /"button"/)
  const monitor = start(t, ['gpiomon', '--num-events=1', chip.name, '0'])
  await until(() => run('gpioinfo').includes('gpiomon'))
  chip.pull(0, 1)
  assert.equal(chip.level(0), 1)
  await monitor.until(/RISING/)
})

test('there is a tun driver', () => {
  modprobe('tun')
  assert(existsSync('/dev/net/tun'))
})

test('a suspend passes on the wall clock only', () => {
  const offset = () => Date.now() - performance.now()
  const before = offset()
  suspend(3)
  assert(offset() - before > 500, `the wall clock gained ${offset() - before} ms`)
})
