// One descriptor with several users: layers, processes, or a later file with the same number.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { closeSync, fstatSync } from 'node:fs'
import { ERROR, Io, READ, WRITE } from '@node-libev/ev'
import * as descriptors from '@node-libev/ev/fd'
import { of } from 'rxjs'
import { describe, expect, it } from 'vitest'
import { collect, commandOf, defer, newProactor, owned, pipe, pty, socketpair, turns, withCode } from '#support'
import { fill, isBlocking } from '../../../../test/support/sockets.js'
import * as promises from '../../../ev-promise/dist/index.js'
import { writeTo } from '../../../ev-rx/dist/index.js'
import { failure } from './cells.js'
import { eventfd } from './kinds.js'

// Under plain names, which the programs that run in another process share.
const [fd, promise] = [descriptors, promises]

describe('writes go out in the order made', () => {
  /** Each makes a function that writes to the socket. */
  const LAYERS = {
    proactor: (_, proactor, conn) => (text) => proactor.write(null, conn, Buffer.from(text)),
    'proactor with a limit': (_, proactor, conn) => (text) =>
      proactor.write(null, conn, Buffer.from(text), { signal: new AbortController().signal }),
    write: (socket) => (text) => promise.write(socket, text),
    send: (socket) => (text) => promise.send(socket, text),
    writeTo: (socket) => (text) => of(text).pipe(writeTo(socket)).subscribe(),
    toWritable(socket) {
      const stream = promise.toWritable(socket)
      defer(() => stream.destroy())
      return (text) => stream.write(text)
    },
  }
  const names = Object.keys(LAYERS)

  it.each(names)('between two of %s and one of each other layer', async (first) => {
    for (const second of names) {
      const [near, far] = socketpair()
      const proactor = newProactor()
      const conn = proactor.adopt(near)
      const [one, other] = [first, second].map((name) => LAYERS[name](near, proactor, conn))
      one('A')
      one('B')
      other('C')
      expect(String(await promise.readFull(far, 3)), second).toBe('ABC')
    }
  })

  it('between the proactor and a promise, on many connections of one batch', async () => {
    const proactor = newProactor()
    const pairs = [socketpair(), socketpair(), socketpair()]
    for (const [near] of pairs) {
      const conn = proactor.adopt(near)
      proactor.write(null, conn, Buffer.from('A'))
      promise.write(near, 'B')
      proactor.write(null, conn, Buffer.from('C'))
    }
    await collect(proactor, 6)
    expect(pairs.map(([, far]) => String(fd.readChunk(far)))).toEqual(['ABC', 'ABC', 'ABC'])
  })
})

describe.each([
  ["a pty's controller", () => pty()],
  ['an eventfd', eventfd],
  ['a device', () => [owned(fd.open('/dev/zero'))]],
])('%s, whose inode the next file with its number shares,', (_, open) => {
  it.each([
    ['close', fd.close],
    ['fs.closeSync', closeSync],
  ])('is not replaced by that in a waiting send, after %s', async (_, close) => {
    const [near, far] = socketpair()
    const [passed] = open()
    const [spare] = open()
    const filled = fill(near)
    const sending = failure(promise.send(near, 'x', { fds: [passed] }))
    const { ino } = fstatSync(passed)
    close(passed)
    const taken = []
    while (taken.at(-1) !== passed) taken.push(owned(fd.duplicate(spare)))
    expect(fstatSync(passed).ino).toBe(ino)
    await promise.readFull(far, filled)
    expect(await sending).toEqual(withCode('EBADF'))
    expect(fd.receiveMessage(far)).toBe(undefined)
  })
})

it("a read of a pty that was closed behind our back fails, and leaves the next pty's output alone", async () => {
  const [old, oldTerminal] = fd.pty({ raw: true })
  const stale = failure(promise.read(old))
  for (const end of [old, oldTerminal]) closeSync(end)
  const [controller, terminal] = pty({ raw: true })
  const fresh = promise.read(controller)
  fd.write(terminal, Buffer.from('new'))
  expect([controller, String(await fresh), (await stale).code]).toEqual([old, 'new', 'EBADF'])
})

it.each([
  ['pipe', pipe],
  ['terminal', () => pty({ raw: true }).reverse()],
  ["pty's controller", () => pty({ raw: true })],
])('two processes that read one blocking %s never block', async (_, open) => {
  const [shared, feed] = open()
  const children = [0, 1].map(() => {
    const [file, ...args] = commandOf(async () => {
      let running = true
      promise.read(3).then(() => {
        running = false
      })
      console.log('ready')
      // Without a pause, so that the two are in each other's way all the time.
      while (running) {
        for (let count = 0; count < 100; count++) fd.readNow(0, Buffer.alloc(1))
        await promise.read(0, { timeout: 0 }).catch(() => {})
      }
    })
    const child = spawn(file, args, { stdio: [shared, 'pipe', 'inherit', 'pipe'] })
    defer(() => child.kill('SIGKILL'))
    return child
  })
  fd.setNonblocking(shared, false)
  await Promise.all(children.map(({ stdout }) => once(stdout, 'data')))
  for (let count = 0; count < 100; count++) {
    await promise.write(feed, 'x')
    await promise.sleep(1)
  }
  // One that sits in read(2) never hears this.
  for (const child of children) child.stdio[3].end('stop')
  const exits = children.map((child) => once(child, 'exit'))
  expect(await Promise.all(exits)).toEqual([
    [0, null],
    [0, null],
  ])
  expect(isBlocking(shared)).toBe(true)
})

describe('many watchers of one descriptor', () => {
  function watch(number, count, seen, eventsOf = () => WRITE) {
    return Array.from({ length: count }, (_, index) => {
      const io = new Io().set((_, revents) => {
        io.stop()
        seen.push([index, revents])
      })
      defer(() => io.stop())
      return io.start(number, eventsOf(index))
    })
  }

  it('each get their own events, by priority and then in the order of their starts', async () => {
    const seen = []
    const all = watch(socketpair()[0], 40, seen, (index) => (index % 2 ? READ : WRITE))
    all[20].stop()
    all[30].priority = 1
    await turns()
    const rest = [0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 22, 24, 26, 28, 32, 34, 36, 38]
    expect(seen).toEqual([30, ...rest].map((index) => [index, WRITE]))
  })

  it('all hear of a close', async () => {
    const [[near], seen] = [socketpair(), []]
    watch(near, 40, seen, () => READ)
    fd.close(near)
    await turns()
    expect(seen.filter(([, revents]) => revents & ERROR)).toHaveLength(40)
  })
})
