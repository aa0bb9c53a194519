import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import { close, pty, readFull, terminalName, write } from '@node-libev/ev-promise'
import { SerialPortStream } from '@serialport/stream'
import { describe, expect, it } from 'vitest'
import { defer, openDescriptors, printed, root } from '#support'
import { BindingsError, LinuxBinding } from '../dist/index.js'
import { bindings, operations } from './operations.js'

function cable() {
  const [far, terminal] = pty({ raw: true })
  let plugged = true
  const unplug = () => {
    if (plugged) close(far)
    plugged = false
  }
  defer(() => close(terminal, unplug()))
  return { path: terminalName(far), far, unplug }
}

async function opened(options) {
  const { path, ...rest } = cable()
  const port = await LinuxBinding.open({ path, baudRate: 9600, ...options })
  defer(() => port.isOpen && port.close())
  return { port, path, ...rest }
}

const MORE_THAN_FITS = Buffer.alloc(1 << 20, 'abcdefg')

describe('like @serialport/bindings-cpp on a pty, it', () => {
  it.each(Object.keys(operations))('%s', async (name) => {
    const expected = await operations[name](bindings.theirs, cable())
    expect(await operations[name](bindings.ours, cable())).toEqual(expected)
  })
})

it('drains only after a long write', async () => {
  const { port, far } = await opened()
  const order = []
  const done = [port.write(MORE_THAN_FITS), port.drain()].map((promise, index) => promise.then(() => order.push(index)))
  expect((await readFull(far, MORE_THAN_FITS.length)).equals(MORE_THAN_FITS)).toBe(true)
  await Promise.all(done)
  expect(order).toEqual([0, 1])
})

it('drains what the stream still held when it was asked to', async () => {
  const { path, far } = cable()
  const stream = new SerialPortStream({ binding: LinuxBinding, path, baudRate: 9600 })
  await once(stream, 'open')
  defer(() => stream.close())
  stream.write(MORE_THAN_FITS)
  stream.write(MORE_THAN_FITS)
  const left = new Promise((resolve) => stream.drain(() => resolve(stream.writableLength)))
  await readFull(far, 2 * MORE_THAN_FITS.length)
  expect(await left).toBe(0)
})

it('cancels a write and a drain that wait at a close', async () => {
  const { port } = await opened()
  const waits = Promise.allSettled([port.write(MORE_THAN_FITS), port.drain()])
  await port.close()
  for (const { reason } of await waits) {
    expect(reason).toBeInstanceOf(BindingsError)
    expect(reason.canceled).toBe(true)
  }
})

it('flags each read and write at an unplug, also those that begin after it', async () => {
  const { port, unplug } = await opened()
  const both = () => Promise.allSettled([port.read(Buffer.alloc(1), 0, 1), port.write(MORE_THAN_FITS)])
  const told = new Promise((resolve) => port.poller.once('disconnect', resolve))
  const waiting = both()
  unplug()
  const errors = [...(await waiting), ...(await both())].map(({ reason }) => reason)
  expect([...errors, await told].map(({ disconnect, canceled }) => [disconnect, canceled])).toEqual(
    Array(5).fill([true, undefined]),
  )
})

it('waits for vmin bytes', async () => {
  const { port, far } = await opened({ vmin: 3 })
  const reading = port.read(Buffer.alloc(8), 0, 8)
  for (const byte of 'abc') await write(far, byte).then(() => setImmediate())
  expect((await reading).bytesRead).toBe(3)
})

it('turns the hang-up off that the last program left on', async () => {
  const { port, path } = await opened()
  await port.close()
  const second = await LinuxBinding.open({ path, baudRate: 9600, hupcl: false })
  defer(() => second.close())
  expect(`${execFileSync('stty', ['-a', '-F', path])}`).toContain('-hupcl')
})

it('keeps the process alive only while a read waits', async () => {
  const main = async (entry) => {
    const [far] = fd.pty()
    const port = await (await import(entry)).LinuxBinding.open({ path: fd.terminalName(far), baudRate: 9600 })
    setTimeout(() => promise.write(far, 'a'), 20).unref()
    console.log((await port.read(Buffer.alloc(1), 0, 1)).bytesRead)
  }
  expect(await printed(main, join(root, 'packages/ev-serialport/dist/index.js'))).toBe('1')
})

it.each([
  [{ parity: 'mark' }, /parity/],
  [{ stopBits: 1.5 }, /stop bits/],
  [{ dataBits: 9 }, /data bits/],
  [{ baudRate: -1 }, /baudRate/],
  [{ vmin: 256 }, /vmin/],
  [{ path: '/dev/null' }, /Inappropriate ioctl for device/],
])('refuses %j with a code, and leaves no descriptor', async (options, message) => {
  const { path } = cable()
  const before = openDescriptors()
  await expect(LinuxBinding.open({ path, baudRate: 9600, ...options })).rejects.toMatchObject({
    code: expect.any(String),
    message: expect.stringMatching(message),
  })
  expect(openDescriptors()).toBe(before)
})
