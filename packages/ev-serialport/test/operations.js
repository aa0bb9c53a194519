// One script of serial operations, for `@serialport/bindings-cpp` and for ours. It runs on a pty here, and on real
// drivers in test/drivers. Each operation gets a binding and a cable, and returns what a program could observe.
//
// A cable is `{ path, far, unplug? }`: the port, and a raw descriptor at its other end.
import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { readFull, write } from '@node-libev/ev-promise'
import { autoDetect as theirs } from '@serialport/bindings-cpp'
import { SerialPortStream } from '@serialport/stream'
import { autoDetect as ours } from '../dist/index.js'

export const bindings = { theirs: theirs(), ours: ours() }

const baudRate = 115200
const EVERY_BYTE = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte))

const outcome = (promise) =>
  promise.then(
    (value) => ({ value }),
    ({ name, message, canceled }) => ({ name, message, canceled }),
  )

async function inTurn(items, each) {
  const results = []
  for (const item of items) results.push(await each(item))
  return results
}

async function withPort(binding, options, use) {
  const port = await binding.open({ baudRate, ...options })
  try {
    return await use(port)
  } finally {
    if (port.isOpen) await port.close()
  }
}

async function take(port, size) {
  const buffer = Buffer.alloc(size)
  for (let offset = 0; offset < size; ) offset += (await port.read(buffer, offset, size - offset)).bytesRead
  return buffer
}

/** The kernel's settings, through the port's own descriptor. Only the rate is asked of the binding. */
async function settingsOf(port) {
  const all = execFileSync('sh', ['-c', 'stty -a <&3'], { stdio: ['ignore', 'pipe', 'pipe', port.fd] })
  return [`${all}`.replace(/^speed.*/, ''), await port.getBaudRate()]
}

async function openStream(binding, path) {
  const stream = new SerialPortStream({ binding, path, baudRate })
  await once(stream, 'open')
  return stream
}

const OPTIONS = [
  {},
  { baudRate: 74880, dataBits: 5, parity: 'odd' },
  { baudRate: 1200, dataBits: 7, parity: 'even', stopBits: 2 },
  { rtscts: true, xon: true, vmin: 0, vtime: 5 },
  { xoff: true, xany: true, vmin: 4, unknown: 'kept' },
]

export const operations = {
  'sets each option': (binding, { path }) =>
    inTurn(OPTIONS, (options) =>
      withPort(binding, { path, ...options }, async (port) => [
        { ...port.openOptions, path: port.openOptions.path === path },
        await settingsOf(port),
      ]),
    ),

  'carries every byte both ways': (binding, { path, far }) =>
    withPort(binding, { path }, async (port) => {
      const [sent] = await Promise.all([readFull(far, 256), port.write(EVERY_BYTE), port.write(Buffer.alloc(0))])
      await port.drain()
      await write(far, EVERY_BYTE)
      assert.deepEqual([sent, await take(port, 256)], [EVERY_BYTE, EVERY_BYTE])
    }),

  'reads into the part of the buffer that it is given': (binding, { path, far }) =>
    withPort(binding, { path }, async (port) => {
      const buffer = Buffer.from('....')
      const reading = port.read(buffer, 2, 1)
      await write(far, 'ab')
      const result = await reading
      return [result.buffer === buffer, result.bytesRead, `${buffer}`, `${await take(port, 1)}`]
    }),

  'drops unread input at a flush, and at a change of rate': (binding, { path, far }) =>
    withPort(binding, { path }, (port) =>
      inTurn([() => port.flush(), () => port.update({ baudRate: 57600 })], async (drop) => {
        await write(far, 'x')
        await new Promise((resolve) => port.poller.once('readable', resolve))
        await drop()
        await write(far, 'y')
        return [`${await take(port, 1)}`, await port.getBaudRate()]
      }),
    ),

  'sets and gets the modem lines, a break and low latency': (binding, { path }) =>
    withPort(binding, { path }, (port) =>
      inTurn([{ brk: true }, { lowLatency: true, dtr: true }, { rts: true, dtr: true }], async (lines) => [
        await outcome(port.set(lines)),
        await outcome(port.get()),
      ]),
    ),

  'locks the port, unless told not to': (binding, { path }) =>
    inTurn([true, false], (lock) =>
      withPort(binding, { path, lock }, () =>
        inTurn([bindings.theirs, bindings.ours], (rival) => outcome(withPort(rival, { path }, () => 'opened'))),
      ),
    ),

  'cancels a read at a close, and then refuses each call': (binding, { path }) =>
    withPort(binding, { path }, async (port) => {
      const reading = outcome(port.read(Buffer.alloc(1), 0, 1))
      // Their read begins in another thread, and words its error by how far it has got.
      while (port.poller.listenerCount('readable') === 0) await nextTurn()
      await port.close()
      const calls = [
        ['read', Buffer.alloc(1), 0, 1],
        ['write', EVERY_BYTE],
        ['update', { baudRate }],
        ['set', {}],
      ]
      const more = ['get', 'getBaudRate', 'flush', 'drain', 'close'].map((name) => [name])
      const refusals = await inTurn([...calls, ...more], ([name, ...args]) => outcome(port[name](...args)))
      return [await reading, port.isOpen, port.fd, refusals]
    }),

  'refuses bad arguments': async (binding, { path }) => [
    await inTurn(
      [undefined, [], {}, { path }, { path: '/no/such/port', baudRate }, { path: '/', baudRate }],
      (options) => outcome(binding.open(options)),
    ),
    await withPort(binding, { path }, (port) =>
      inTurn(
        [
          ['read', 'text', 0, 1],
          ['read', EVERY_BYTE, undefined, 1],
          ['read', EVERY_BYTE, 0, '1'],
          ['read', EVERY_BYTE, 200, 100],
          ['write', 'text'],
          ['update', null],
          ['update', {}],
          ['set', []],
        ],
        ([name, ...args]) => outcome(port[name](...args)),
      ),
    ),
  ],

  async 'works under the stream, which opens again at once'(binding, { path, far }) {
    const stream = await openStream(binding, path)
    const call = (name) => new Promise((resolve) => stream[name](resolve))
    const received = readFull(far, 4)
    stream.write('pi')
    stream.write('ng')
    const errors = [await call('drain')]
    const sent = `${await received}`
    errors.push(await call('close'), await call('open'))
    await write(far, '!')
    const [answer] = await once(stream, 'data')
    return [sent, `${answer}`, ...errors, await call('close')]
  },

  async 'closes the stream with `disconnected` at an unplug'(binding, { path, unplug }) {
    if (!unplug) return 'fixed'
    const stream = (await openStream(binding, path)).resume()
    // Their read spins, and never ends, if the unplug comes before it has begun to wait.
    while (stream.port.poller.listenerCount('readable') === 0) await nextTurn()
    const [[error]] = await Promise.all([once(stream, 'close'), unplug()])
    assert.deepEqual([error.disconnected, stream.isOpen], [true, false])
  },
}
