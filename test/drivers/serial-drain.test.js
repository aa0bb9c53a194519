// Waiting for output to leave, and an adapter that is unplugged under every kind of wait.
import './support/index.js'
import assert from 'node:assert/strict'
import { writeFileSync } from 'node:fs'
import { test } from 'node:test'
import { concat, lastValueFrom, of } from 'rxjs'
import { Proactor } from '../../packages/ev/dist/proactor.js'
import * as ev from '../../packages/ev-promise/dist/index.js'
import * as rx from '../../packages/ev-rx/dist/index.js'
import { example, NULL_MODEM, run, start, until, usbAdapter, usbGadget } from './support/index.js'
import { hold, nullModem, opened, queuedOutput, resume } from './support/serial.js'

const outcome = (promise) =>
  promise.then(
    (value) => value,
    (error) => error.code,
  )

test('drain waits for held output, and for writes that are still queued', async (t) => {
  const { near, far } = await nullModem(t, { flowControl: 'software', baudRate: 115200 })
  await hold(near, far)
  await ev.write(near, 'a')
  await assert.rejects(ev.drain(near, { timeout: 200 }), { code: 'ETIMEDOUT' })
  assert.equal(queuedOutput(near), 1)

  // More than the driver takes.
  const written = ev.write(near, Buffer.alloc(5000, 'a'))
  const left = ev.drain(near).then(() => queuedOutput(near))
  await resume(far)
  assert.equal(String(await ev.readFull(far, 5001)), 'a'.repeat(5001))
  assert.deepEqual(await Promise.all([written, left]), [undefined, 0])
})

test('Rx opens, writes and drains', async (t) => {
  const far = await opened(t, NULL_MODEM[1])
  const near = await lastValueFrom(rx.openSerial(NULL_MODEM[0], { flowControl: 'software' }))
  t.after(() => rx.close(near))
  await hold(near, far)
  const left = lastValueFrom(concat(of('ping').pipe(rx.writeTo(near)), rx.drain(near))).then(() => queuedOutput(near))
  await resume(far)
  assert.deepEqual([await left, String(await ev.readFull(far, 4))], [0, 'ping'])
})

test('drain asks an FTDI adapter, and then holds it no longer', async (t) => {
  const adapter = await usbAdapter(t)
  const far = await opened(t, adapter.far)
  for (const flowControl of ['none', 'software']) {
    const port = await ev.openSerial(adapter.path, { flowControl })
    await Promise.all([ev.write(port, 'ping'), ev.drain(port)])
    assert.equal(queuedOutput(port), 0)
    ev.close(port)
    assert.equal(String(await ev.readFull(far, 4)), 'ping')
  }
})

test('an unplug ends a pending read and write of each layer, and a drain', async (t) => {
  const gadget = await usbGadget(t)
  await opened(t, gadget.far)
  const port = await opened(t, gadget.path, { baudRate: 4_000_000 })
  const copy = () => opened(t, gadget.path, { baudRate: 4_000_000, lock: false })
  const [forRx, forDrain, forReadiness] = [await copy(), await copy(), await copy()]
  const proactor = new Proactor()
  t.after(() => proactor.close())
  const connection = proactor.adopt(ev.duplicate(port))

  // Nobody reads at the far side, so the device takes only the start of it.
  const flood = Buffer.alloc(1 << 20)
  const waits = {
    read: ev.read(port),
    write: ev.write(port, flood),
    drainBehindWrite: ev.drain(port),
    readable: ev.readable(forReadiness),
    fromFd: lastValueFrom(rx.fromFd(forRx), { defaultValue: null }),
    writeTo: lastValueFrom(of(flood).pipe(rx.writeTo(forRx))),
  }
  proactor.read('read', connection, Buffer.alloc(1))
  proactor.write('write', connection, flood)
  await until(() => outcome(ev.drain(forDrain, { timeout: 300 })))
  waits.drain = ev.drain(forDrain)
  const outcomes = Promise.all(Object.entries(waits).map(async ([name, wait]) => [name, await outcome(wait)]))

  // By the time that this one gives up, the other has seen that the output is held.
  await assert.rejects(ev.drain(forReadiness, { timeout: 300 }), { code: 'ETIMEDOUT' })
  await gadget.unplug()
  assert.deepEqual(Object.fromEntries(await outcomes), {
    read: null,
    write: 'EIO',
    drainBehindWrite: 'EIO',
    readable: undefined,
    fromFd: null,
    writeTo: 'EIO',
    drain: 'EIO',
  })
  const results = []
  while (results.length < 2) results.push(...(await proactor.waitIO()))
  assert.equal(results.find(({ context }) => context === 'write').error.code, 'EIO')
  assert.equal(results.find(({ context }) => context === 'read').size, 0)
  for (const call of [ev.modemLines, (fd) => ev.setBreak(fd, true), (fd) => ev.discard(fd, 'both')]) {
    assert.throws(() => call(port), { code: 'EIO' })
  }
  await assert.rejects(ev.openSerial(gadget.path), { code: 'ENOENT' })
})

test('the example resets a board and talks to it', async (t) => {
  const gadget = await usbGadget(t)
  const board = await opened(t, gadget.far)
  // The driver logs each request to the device. 0x22 sets the lines: DTR is 1, and RTS 2.
  writeFileSync('/proc/dynamic_debug/control', 'func acm_ctrl_msg +p')
  t.after(() => writeFileSync('/proc/dynamic_debug/control', 'func acm_ctrl_msg -p'))
  run('dmesg', '-c')
  const program = start(t, example('reset-board', gadget.path, '115200', 'ID?'))
  await until(() => /rq 0x22, val 0x3,.*rq 0x22, val 0(x0)?,.*rq 0x22, val 0x3,/s.test(run('dmesg')))
  await ev.write(board, 'ready\r\n')
  assert.equal(await ev.readLine(board), 'ID?')
  await ev.write(board, 'UNO at 21 °C\r\n')
  assert.deepEqual(await program.ended, { code: 0, signal: null, stdout: 'ready\nID? -> UNO at 21 °C\n', stderr: '' })
})

test('the example reconnects after an unplug', async (t) => {
  const adapter = await usbAdapter(t)
  const far = await opened(t, adapter.far)
  const program = start(t, example('reconnect', '0403:6001'))
  await program.until(/^connected to \S+\n$/)
  await ev.write(far, 'one\r\n')
  await program.until(/one\n/)
  await adapter.unplug()
  await program.until(/disconnected\n/)
  await adapter.plug()
  await program.until(/disconnected\nconnected to \S+\n/)
  await ev.write(far, 'two\r\n')
  await program.until(/two\n/)
})
