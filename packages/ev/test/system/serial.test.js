// What a pty can show of a serial port. test/drivers/serial.test.js has the rest, on real drivers.
import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, readlinkSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import {
  close,
  configureTerminal,
  discard,
  duplicate,
  modemLines,
  readChunk,
  serialPorts,
  setBreak,
  setModemLines,
  terminalName,
  terminalSettings,
  write,
  writeNow,
} from '@node-libev/ev/fd'
import { firstValueFrom } from 'rxjs'
import { describe, expect, it, vi } from 'vitest'
import { newLoop, openDescriptors, owned, pipe, printed, printedWithFewDescriptors, pty, urlOf } from '#support'
import { needs } from '../../../../test/support/installed-tools.js'
import * as promised from '../../../ev-promise/dist/index.js'
import * as rx from '../../../ev-rx/dist/index.js'

const failure = (code, message) => expect.objectContaining({ code, message: expect.stringMatching(message) })

function line(options) {
  const [controller, terminal] = pty(options)
  return { controller, terminal, path: terminalName(terminal) }
}

describe.each([
  ['ev-promise', (...args) => promised.openSerial(...args).then(owned)],
  ['ev-rx', (...args) => firstValueFrom(rx.openSerial(...args)).then(owned)],
])('openSerial of %s', (_, openSerial) => {
  it('gives the same port whatever the last program left', async (context) => {
    needs(context, 'stty')
    const { controller, path } = line()
    const stty = (...args) => execFileSync('stty', ['-F', path, ...args], { encoding: 'utf8' })
    close(await openSerial(path))
    const fresh = stty('-g')
    stty(...'sane 300 cstopb crtscts ixon ixoff ixany istrip inpck olcuc -clocal -hupcl min 9 start x'.split(' '))
    write(controller, Buffer.from('stale\n'))
    await promised.read(controller)

    const port = await openSerial(pathToFileURL(path))
    expect(stty('-g')).toBe(fresh)
    expect(terminalSettings(port)).toMatchObject({
      raw: true,
      echo: false,
      baudRate: 9600,
      dataBits: 8,
      parity: 'none',
    })
    expect(terminalSettings(port)).toMatchObject({ stopBits: 1, flowControl: 'none', ignoreCarrier: true })
    expect(readChunk(port)).toBe(undefined)
    const bytes = Buffer.from(Array.from({ length: 256 }, (_, index) => index))
    write(controller, bytes)
    expect(await promised.readFull(port, 256)).toEqual(bytes)
  })

  it('takes any terminal setting', async () => {
    const settings = { raw: false, baudRate: 250000, flowControl: 'software', hangUpOnClose: false, rows: 3 }
    const port = await openSerial(line().path, { ...settings, stopBits: undefined, loop: newLoop() })
    expect(terminalSettings(port)).toMatchObject({ ...settings, echo: true, stopBits: 1 })
  })

  it('refuses a port in use, and leaves its settings and its input', async () => {
    const { controller, path } = line()
    const port = await openSerial(path, { baudRate: 300 })
    write(controller, Buffer.from('kept'))
    await expect(openSerial(path)).rejects.toMatchObject({ code: 'EBUSY', path, message: /in use/ })
    expect([terminalSettings(port).baudRate, String(await promised.read(port))]).toEqual([300, 'kept'])
  })

  it.each([
    [[], 'ERR_INVALID_ARG_TYPE', /^path/],
    [['/dev/null\0'], 'ERR_OUT_OF_RANGE', /^path/],
    [['/nonexistent'], 'ENOENT', /nonexistent/],
    [['/dev/null'], 'ENOTTY', /path must be a serial port/],
    ...[
      [9600, 'ERR_INVALID_ARG_TYPE', /^settings/],
      [null, 'ERR_INVALID_ARG_TYPE', /^settings/],
      [{ baud: 9600 }, 'ERR_OUT_OF_RANGE', /baudRate.*lock.*received 'baud'/],
      [{ baudRate: 0 }, 'ERR_OUT_OF_RANGE', /^baudRate/],
      [{ lock: 1 }, 'ERR_INVALID_ARG_TYPE', /^lock/],
      [{ ref: 1 }, 'ERR_INVALID_ARG_TYPE', /ref/],
      [{ loop: {} }, 'ERR_INVALID_ARG_TYPE', /loop/],
      [{ parity: 'space' }, 'ERR_EV_UNSUPPORTED', /^\/dev\/pts\/\d+ does not take parity space/],
    ].map(([settings, ...rest]) => [['PATH', settings], ...rest]),
  ])('refuses %j, and changes nothing', async (args, code, message) => {
    const { terminal, path } = line()
    await promised.readable(pipe()[0], { timeout: 0 }).catch(() => {})
    const state = () => [terminalSettings(terminal), openDescriptors()]
    const before = state()
    await expect(openSerial(...args.map((arg) => (arg === 'PATH' ? path : arg)))).rejects.toEqual(
      failure(code, message),
    )
    expect(state()).toEqual(before)
  })
})

describe('the lock', () => {
  it("is flock's, and lasts until the last duplicate is closed", async (context) => {
    needs(context, 'flock')
    const { path } = line()
    const isFree = () => spawnSync('flock', ['-n', path, 'true']).status === 0
    const port = await promised.openSerial(path)
    const copy = duplicate(port)
    close(port)
    expect(isFree()).toBe(false)
    close(await promised.openSerial(path, { lock: false }))
    close(copy)
    owned(await promised.openSerial(path, { lock: false }))
    expect(isFree()).toBe(true)
  })

  it('goes to one of several that ask at once, and is free as soon as that has closed', async () => {
    const { path } = line()
    for (let round = 0; round < 50; round++) {
      const results = await Promise.allSettled([1, 2, 3].map(() => promised.openSerial(path)))
      expect(results.map(({ reason }) => reason?.code ?? 'open').sort()).toEqual(['EBUSY', 'EBUSY', 'open'])
      close(results.find(({ value }) => value).value)
    }
  })
})

describe('an open that is given up', () => {
  it.each([
    [
      'an abort',
      async (path) => {
        const controller = new AbortController()
        const opened = promised.openSerial(path, { signal: controller.signal })
        controller.abort()
        await expect(opened).rejects.toMatchObject({ code: 'ABORT_ERR' })
      },
    ],
    ['unsubscribing', (path) => rx.openSerial(path).subscribe(expect.unreachable).unsubscribe()],
    [
      'the end of its loop',
      async (path) => {
        const loop = newLoop()
        const opened = promised.openSerial(path, { loop })
        loop.destroy()
        await expect(opened).rejects.toMatchObject({ code: 'ERR_EV_LOOP_DESTROYED' })
      },
    ],
  ])('by %s never keeps the next one out, and leaves no descriptor', async (_, giveUp) => {
    const { path } = line()
    close(await promised.openSerial(path))
    const before = openDescriptors()
    for (let round = 0; round < 50; round++) {
      await giveUp(path)
      close(await promised.openSerial(path))
    }
    await vi.waitFor(() => expect(openDescriptors()).toBe(before), 10_000)
  })
})

it('closes the ports of a worker that is terminated, whether open or opening', async () => {
  const worker = urlOf(async () => {
    await promise.openSerial(workerData[0])
    parentPort.postMessage('open')
    for (;;) fd.close(await promise.openSerial(workerData[1], { lock: false }))
  })
  const output = await printed(async (url) => {
    const workerData = [1, 2].map(() => fd.terminalName(fd.pty()[0]))
    const worker = new Worker(new URL(url), { workerData })
    await once(worker, 'message')
    await worker.terminate()
    console.log(typeof (await promise.openSerial(workerData[0])))
  }, worker)
  expect(output).toBe('number')
})

it('rejects an open, and gives back what it took, when there is no descriptor left', async () => {
  const output = await printedWithFewDescriptors(async () => {
    const path = fd.terminalName(fd.pty()[0])
    fd.close(await promise.openSerial(path))
    console.log()
    const taken = []
    assert.throws(() => {
      for (;;) taken.push(fd.open('/dev/null'))
    })
    const results = []
    for (let spare = 0; spare < 5; spare++, fd.close(taken.pop())) {
      results.push(await promise.openSerial(path).then(fd.close, (error) => error.code))
    }
    console.log(results[0], results[2], results[4], new Set(results).size)
  })
  expect(output).toBe('EMFILE EMFILE undefined 2')
})

it.each([
  ['input', { input: false, output: true }],
  ['output', { input: true, output: false }],
  ['both', { input: false, output: false }],
])('discards %s', async (queue, left) => {
  const { controller, terminal } = line({ raw: true })
  write(controller, Buffer.from('input'))
  await promised.readable(terminal)
  let sent = 0
  for (let count = 0; count >= 0; count = writeNow(terminal, Buffer.alloc(1024))) sent += count
  discard(terminal, queue)
  const input = readChunk(terminal) !== undefined
  close(terminal)
  let received = 0
  for await (const chunk of promised.chunks(controller)) received += chunk.length
  expect({ input, output: received === sent }).toEqual(left)
})

it.each([
  ['discard', (port) => discard(port, 'input') ?? port],
  ['opening again', (port, path) => close(port) ?? promised.openSerial(path)],
])('drops, by %s, the input that a line reader has read ahead', async (_, drop) => {
  const { controller, path } = line()
  const first = await promised.openSerial(path)
  write(controller, Buffer.from('one\nstale\n'))
  expect(await promised.readLine(first)).toBe('one')
  const port = owned(await drop(first, path))
  write(controller, Buffer.from('two\n'))
  expect(await promised.readLine(port)).toBe('two')
})

it('names the terminal from either side of a pty', () => {
  const [controller, terminal] = pty()
  const path = readlinkSync(`/proc/self/fd/${terminal}`)
  expect([terminalName(controller), terminalName({ fd: terminal })]).toEqual([path, path])
})

it('lists only ports that exist, and no pty or console', () => {
  pty()
  const wrong = serialPorts().filter(({ path }) => !existsSync(path) || /pts|ptmx|console|tty\d*$/.test(path))
  expect(wrong).toEqual([])
})

it.each([
  ...[
    terminalName,
    modemLines,
    (fd) => setModemLines(fd, {}),
    (fd) => setBreak(fd, true),
    (fd) => discard(fd, 'both'),
  ].flatMap((call) => [
    [() => call(), 'ERR_INVALID_ARG_TYPE', /^fd/],
    [() => call(1 << 30), 'EBADF', /fd \d+/],
    [({ notTerminal }) => call(notTerminal), 'ENOTTY', /fd \d+/],
  ]),
  [({ terminal }) => modemLines(terminal), 'ENOTTY', /has no modem lines/],
  [({ terminal }) => setModemLines(terminal, { dtr: true }), 'ENOTTY', /has no modem lines/],
  [({ terminal }) => setModemLines(terminal), 'ERR_INVALID_ARG_TYPE', /^lines/],
  [({ terminal }) => setModemLines(terminal, { dtr: true, rts: 1 }), 'ERR_INVALID_ARG_TYPE', /^rts/],
  [({ terminal }) => setModemLines(terminal, { cts: true }), 'ERR_OUT_OF_RANGE', /dtr or rts; received 'cts'/],
  [({ terminal }) => setBreak(terminal), 'ERR_INVALID_ARG_TYPE', /^on/],
  [({ terminal }) => discard(terminal), 'ERR_INVALID_ARG_TYPE', /^queue/],
  [({ terminal }) => discard(terminal, 'toString'), 'ERR_OUT_OF_RANGE', /^queue/],
])('bad call %# is refused, and changes nothing', async (call, code, message) => {
  const { controller, terminal } = line({ raw: true })
  configureTerminal(terminal, { baudRate: 300 })
  write(controller, Buffer.from('kept'))
  expect(() => call({ terminal, notTerminal: pipe()[0] })).toThrow(failure(code, message))
  expect([terminalSettings(terminal).baudRate, String(await promised.read(terminal))]).toEqual([300, 'kept'])
})
