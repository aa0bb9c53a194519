// What the engine promises beyond single transfers: fairness, rest, joined writes and whole messages.
import { randomBytes } from 'node:crypto'
import { closeSync, openSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { READ } from '@node-libev/ev'
import * as descriptors from '@node-libev/ev/fd'
import { TestClock } from '@node-libev/ev/testing'
import { describe, expect, it } from 'vitest'
import { defer, folder, owned, pipe, printed, pty, socketpair, withCode } from '#support'
import * as promises from '../../../ev-promise/dist/index.js'
import { expectQuiet, failure } from './cells.js'
import { eventfd, ready, tcp, terminal } from './kinds.js'
import { READERS, WRITERS } from './layers.js'

// Under plain names, which the programs that run in another process share.
const [fd, promise] = [descriptors, promises]
const datagrams = (type = 'datagram') => fd.socketpair({ type }).map(owned)

/** Repeats `step` until a timer of Node's has fired, which it does not if the steps starve it. */
async function untilTimer(step) {
  let fired = false
  setTimeout(() => {
    fired = true
  }, 1)
  for (let count = 0; !fired; count++) {
    if (count === 5_000_000) throw new Error("Node's timers were starved")
    await step()
  }
  return fired
}

describe("Node's timers run beside a loop of", () => {
  it.each(Object.entries(WRITERS).filter(([, { isRx }]) => !isRx))('%s to /dev/null', async (_, layer) => {
    const writer = layer.open(owned(openSync('/dev/null', 'w')))
    const byte = Buffer.alloc(1)
    expect(await untilTimer(() => writer.write(byte))).toBe(true)
  })

  it.each(Object.entries(READERS).filter(([, { isRx }]) => !isRx))('%s from /dev/zero', async (_, layer) => {
    const reader = layer.open(owned(openSync('/dev/zero', 'r')))
    expect(await untilTimer(() => reader.next(8))).toBe(true)
  })

  it.each([
    ['empty writes', (end) => promise.write(end, '')],
    ['empty reads', (end) => promise.readFull(end, 0)],
    ['reads at the end', (end) => promise.read(end)],
    ['writes that fail', (end) => promise.write(end, 'x').catch(() => {})],
  ])('%s', async (_, step) => {
    const [near, far] = socketpair()
    fd.close(far)
    expect(await untilTimer(() => step(near))).toBe(true)
  })

  it('fromFd on /dev/zero', async () => {
    const zeros = owned(openSync('/dev/zero', 'r'))
    const { fromFd } = await import('../../../ev-rx/dist/index.js')
    let chunks = 0
    const subscription = fromFd(zeros).subscribe(() => chunks++)
    while (chunks < 100) await new Promise((resolve) => setTimeout(resolve))
    subscription.unsubscribe()
    expect(chunks).toBeLessThan(100_000)
  })
})

it('yields on a simulated clock too, and to a descriptor that takes bytes although it does not poll as ready', async () => {
  const { loop } = new TestClock()
  defer(() => loop.destroy())
  // A Unix socket polls as writable only while three quarters of its buffer are free.
  const [near, far] = socketpair()
  for (let count = 0; count < 200; count++) await promise.write(near, 'x', { loop })
  expect(fd.readChunk(far)).toHaveLength(200)
})

it('lets the process end while nobody pulls from an iterator or a stream', async () => {
  const output = await printed(async () => {
    for (const open of [promise.chunks, promise.toReadable, promise.toDuplex]) {
      const [near, far] = fd.socketpair()
      const iterator = open(near)[Symbol.asyncIterator]()
      setImmediate(() => fd.write(far, Buffer.from('first')))
      console.log(String((await iterator.next()).value))
      if (open !== promise.toDuplex) fd.write(far, Buffer.from('never asked for'))
    }
    promise.toWritable(fd.socketpair()[0]).write('not ended')
  })
  expect(output).toBe('first\nfirst\nfirst')
})

describe.each(Object.entries(READERS))('%s', (_, layer) => {
  it('reports a reset', async () => {
    const [near, far] = tcp()
    const waiting = failure(layer.open(near).next(8))
    fd.configureSocket(far, { linger: 0 })
    fd.close(far)
    expect(await waiting).toEqual(withCode('ECONNRESET'))
  })

  it('takes the EOF character of a canonical terminal for the end', async () => {
    const [controller, side] = terminal('canonical')
    fd.write(controller, Buffer.from('\x04'))
    expect(await layer.open(side).next(8)).toBe(null)
  })

  it('gives a datagram of more than 64 KiB whole', async () => {
    const [near, far] = datagrams()
    const message = randomBytes(100_000)
    fd.write(far, message)
    expect((await layer.open(near).next(message.length)).equals(message)).toBe(true)
  })

  it('ends when a datagram socket has been shut down, though the call goes on answering EAGAIN', async () => {
    const bound = owned(fd.listen({ port: 0, type: 'datagram' }))
    const near = owned(fd.connect({ ...fd.localAddress(bound), type: 'datagram' }))
    const waiting = layer.open(near).next(8)
    await expectQuiet(waiting)
    const { execFileSync } = await import('node:child_process')
    const program = 'open(my $socket, "+<&=", 3) or die; shutdown($socket, 0) or die'
    execFileSync('perl', ['-e', program], {
      stdio: ['ignore', 'ignore', 'inherit', near],
      env: { PATH: process.env.PATH },
    })
    expect(await waiting).toBe(null)
  })
})

it.each(['readFull', 'proactor.read into a buffer', 'proactor.readFull'])(
  '%s leaves a datagram that does not fit where it is',
  async (name) => {
    const [near, far] = datagrams()
    const copy = owned(fd.duplicate(near))
    fd.write(far, Buffer.from('nine long'))
    const error = await failure(READERS[name].open(near).next(8))
    expect([error.code, /9 bytes/.test(error.message), String(fd.readChunk(copy))]).toEqual([
      'EMSGSIZE',
      true,
      'nine long',
    ])
  },
)

it.each(['readFull', 'proactor.read into a buffer', 'proactor.readFull'])(
  "%s of fewer bytes than a terminal's MIN ends when they have come",
  async (name) => {
    const [controller, side] = terminal('MIN 4, TIME 0')
    const waiting = READERS[name].open(side).next(2)
    await expectQuiet(waiting)
    fd.write(controller, Buffer.from('ok'))
    expect(String(await waiting)).toBe('ok')
  },
)

it('does not spin on a descriptor that polls as ready and still refuses the write', async () => {
  const [near, far] = eventfd()
  const count = (value) => Buffer.from(new BigUint64Array([value]).buffer)
  await promise.write(near, count(2n ** 63n))
  const writing = promise.write(near, count(2n ** 63n))
  await promise.sleep(20)
  await expectQuiet(writing)
  expect(fd.readChunk(far)).toEqual(count(2n ** 63n))
  await writing
})

describe('queued writes', () => {
  const writeCalls = () => Number(readFileSync('/proc/thread-self/io', 'utf8').match(/syscw: (\d+)/)[1])
  const PARTS = Array.from({ length: 100 }, (_, index) => randomBytes(index % 10 === 0 ? 5000 : 16))

  it('of a stream go to a file in one call', async () => {
    const path = join(folder(), 'file')
    const stream = promise.toWritable(owned(openSync(path, 'w')))
    defer(() => stream.destroy())
    // The count includes the writes with which V8 wakes Node's loop now and then, so take the least of a few.
    const counts = []
    while (counts.length < 10) {
      const before = writeCalls()
      await Promise.all(PARTS.map((part) => new Promise((resolve) => stream.write(part, resolve))))
      counts.push(writeCalls() - before)
    }
    expect(Math.min(...counts)).toBe(1)
    expect(readFileSync(path).equals(Buffer.concat(counts.flatMap(() => PARTS)))).toBe(true)
  })

  it.each(Object.entries(WRITERS))('of %s arrive in order, whatever their sizes', async (_, layer) => {
    const [near, far] = socketpair()
    const parts = Array.from({ length: 3000 }, (_, index) =>
      randomBytes(1 + ((index * index) % (index % 5 ? 40 : 9000))),
    )
    const all = Buffer.concat(parts)
    const [received] = await Promise.all([promise.readFull(far, all.length), ...parts.map(layer.open(near).write)])
    expect(received.equals(all)).toBe(true)
  })

  it('to a pipe stay in one piece if they are small, as for a log that has many writers', async () => {
    const [from, to] = pipe()
    const stream = promise.toWritable(to)
    defer(() => stream.destroy())
    for (let count = 0; count < 100; count++) stream.write(Buffer.alloc(1000))
    await null
    expect(fd.readChunk(from).length % 1000).toBe(0)
  })
})

describe('a number that was closed behind our back', () => {
  it('is read as the file that it names now, and the iterator of the old one fails', async () => {
    const [old, peer] = socketpair()
    const iterator = promise.chunks(old)
    const stale = failure(iterator.next())
    await expectQuiet(stale)
    for (const end of [old, peer]) closeSync(end)
    const [near, far] = datagrams()
    expect(near).toBe(old)
    const fresh = promise.read(near)
    await promise.write(far, '')
    expect([await fresh, (await stale).code]).toEqual([Buffer.alloc(0), 'EBADF'])
  })

  it('is written at once, although writes to the old file were waiting', async () => {
    const [old, peer] = socketpair()
    const stale = failure(promise.write(old, Buffer.alloc(1 << 22)))
    for (const end of [old, peer]) closeSync(end)
    const [near, far] = socketpair()
    await promise.write(near, 'fresh')
    expect([near, String(fd.readChunk(far)), (await stale).code]).toEqual([old, 'fresh', 'EBADF'])
  })
})

it.each(['chunks', 'toReadable', 'toDuplex'])(
  'an idle %s hears of a close, and leaves the next file alone',
  async (name) => {
    const [old, peer] = socketpair()
    const reader = READERS[name].open(old)
    fd.write(peer, Buffer.from('x'))
    await reader.next()
    for (const end of [old, peer]) fd.close(end)
    const [near, far] = socketpair()
    fd.write(far, Buffer.from('new'))
    expect([near, (await failure(reader.next())).code, String(fd.readChunk(near))]).toEqual([old, 'EBADF', 'new'])
  },
)

it('readChunk reports the end only where it is one', () => {
  const [, side] = terminal('MIN 0, TIME 0')
  expect(fd.readChunk(side)).toBe(undefined)
  for (const type of ['datagram', 'seqpacket']) {
    const [near, far] = datagrams(type)
    fd.write(far, Buffer.alloc(0))
    expect(fd.readChunk(near)).toEqual(Buffer.alloc(0))
  }
  const [controller, other] = pty()
  fd.close(other)
  ready(controller, READ)
  expect(fd.readChunk(controller)).toBe(null)
})
