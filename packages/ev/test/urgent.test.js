// POLLPRI, from each kind of descriptor that raises it and each that never does.
import { spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { closeSync, openSync } from 'node:fs'
import { inspect } from 'node:util'
import { ERROR, Io, READ, RUN_NOWAIT, TIMER, URGENT, WRITE } from '@node-libev/ev'
import { accept, close, listen, localAddress, read } from '@node-libev/ev/fd'
import { describe, expect, it } from 'vitest'
import {
  child,
  commandOf,
  newLoop,
  openDescriptors,
  outputOf,
  owned,
  pipe,
  pty,
  socketpair,
  start,
  turns,
  withCode,
} from '#support'
import * as waits from '../../ev-promise/dist/index.js'
import { fromIo } from '../../ev-rx/dist/index.js'

const SENDER = `
import socket, sys
peer = socket.create_connection(('127.0.0.1', int(sys.argv[1])))
for line in sys.stdin:
    peer.send(b'!', socket.MSG_OOB)
    peer.send(b'x')
    print(flush=True)`

/** A TCP connection, and a function that has Python send it a byte out of band and one in band. */
async function connection() {
  const listener = owned(listen({ host: '127.0.0.1', port: 0 }))
  const python = child('python3', ['-c', SENDER, localAddress(listener).port], { stdio: 'pipe' })
  await waits.readable(listener)
  const send = () => {
    python.stdin.write('\n')
    return once(python.stdout, 'data')
  }
  return [owned(accept(listener)), send]
}

describe.each(['epoll', 'poll', 'select'])('on %s', (backend) => {
  it('out-of-band data is URGENT in each iteration until it is passed, in one event with READ', async () => {
    const loop = newLoop({ backend, attach: false })
    const [fd, send] = await connection()
    let seen = []
    for (const events of [URGENT, READ | URGENT, READ])
      loop.io(fd, events, (_, revents) => seen.push([events, revents]))
    const iterate = () => {
      seen = []
      loop.run(RUN_NOWAIT)
      return seen.sort()
    }
    expect(iterate()).toEqual([])
    await send()
    await waits.readable(fd)
    for (let round = 0; round < 3; round++) {
      expect(iterate()).toEqual([READ, URGENT, READ | URGENT].map((events) => [events, events]).sort())
    }
    read(fd, Buffer.alloc(8))
    expect(iterate()).toEqual([])
  })

  const hungUp = (make) => () => {
    const [kept, other] = make()
    closeSync(other)
    return kept
  }
  const opened = (path) => () => owned(openSync(path))
  it.each([
    ['a file of sysfs that has been read', () => readThrough(opened('/sys/devices/system/cpu/possible')())],
    ['the mount table', opened('/proc/self/mounts')],
    ['a sysctl', opened('/proc/sys/kernel/ostype')],
    ['a regular file', opened(import.meta.filename)],
    ['/dev/null', opened('/dev/null')],
    ['a pipe with no writer', hungUp(pipe)],
    ['a pipe with no reader', hungUp(() => pipe().reverse())],
    ['a socket with no peer', hungUp(socketpair)],
    ['a terminal that is hung up', hungUp(pty)],
  ])('the loop sleeps on %s', (_, open) => {
    const loop = newLoop({ backend, attach: false })
    const seen = []
    const io = loop.io(open(), URGENT, (_, revents) => seen.push(revents))
    loop.timer(0.02, 0, () => seen.push(io.active) && io.stop())
    loop.run()
    expect(seen).toEqual([true])
    expect(loop.iteration).toBeLessThan(5)
  })
})

function readThrough(fd) {
  read(fd, Buffer.alloc(4096))
  return fd
}

it('reaches every layer of an attached loop', async () => {
  const [fd, send] = await connection()
  const loop = newLoop()
  const iterator = waits.events(new Io().set(fd, URGENT))
  const all = [
    waits.urgent(fd),
    waits.once(fd, URGENT),
    iterator.next().then(({ value }) => value),
    new Promise((resolve) => loop.once(fd, URGENT, -1, resolve)),
    new Promise((resolve) => fromIo(fd, URGENT, { loop }).subscribe({ next: resolve, error() {} })),
  ]
  expect(await waits.once(fd, URGENT, 10)).toBe(TIMER)
  await send()
  expect(await Promise.all(all)).toEqual([undefined, URGENT, URGENT, URGENT, URGENT])
  await iterator.return()
})

// In namespaces of the test's own, where the machine allows them.
const UNSHARE = ['unshare', '--user', '--map-root-user', '--mount']
const canUnshare = spawnSync(UNSHARE[0], [...UNSHARE.slice(1), 'mount', '-t', 'tmpfs', 'none', '/mnt']).status === 0

it.runIf(canUnshare)('each change of the mount table is one event, though it tells only the first poll', async () => {
  const command = commandOf(async () => {
    const { execSync } = await import('node:child_process')
    const mount = () => execSync('mount -t tmpfs none /mnt')
    const file = fs.openSync('/proc/self/mounts')
    const next = (ms) => promise.once(file, ev.URGENT, ms)
    const seen = [await next(10)]
    setTimeout(mount, 10)
    seen.push(await next(), await next(10))
    mount()
    seen.push(await next(), await next(10))
    console.log(seen.join())
  })
  expect(await outputOf(start([...UNSHARE, ...command]).ended)).toBe([TIMER, URGENT, TIMER, URGENT, TIMER].join())
})

it('a watcher hears of a close, and leaves no descriptor behind', async () => {
  const loop = newLoop()
  const [from] = pipe()
  const before = openDescriptors()
  const waiting = waits.urgent(from, { loop })
  const io = new Io(loop).start(from, WRITE | URGENT).start(from, URGENT)
  await turns(loop)
  close(from)
  expect([io.active, io.clearPending()]).toEqual([false, ERROR | READ | WRITE])
  await expect(waiting).rejects.toEqual(withCode('EBADF'))
  expect(openDescriptors()).toBe(before - 1)
})

it('can be fed, and is shown by name', () => {
  const loop = newLoop({ attach: false })
  const [from] = pipe()
  const seen = []
  const io = loop.io(from, READ | URGENT, (_, revents) => seen.push(revents))
  loop.io(from, READ, () => seen.push('other'))
  loop.feedFdEvent(from, URGENT)
  loop.run(RUN_NOWAIT)
  expect(seen).toEqual([URGENT])
  expect(inspect(io)).toContain("events: 'READ | URGENT'")
  expect(() => io.set(8)).toThrow(withCode('ERR_OUT_OF_RANGE'))
})
