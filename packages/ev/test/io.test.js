import { closeSync, openSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ERROR, Io, Loop, READ, RUN_NOWAIT, RUN_ONCE, supportedBackends, WRITE } from '@node-libev/ev'
import { close, duplicate, write } from '@node-libev/ev/fd'
import { describe, expect, it } from 'vitest'
import { child, folder, newLoop, nextEvent, owned, pipe, pty, readyFd, socketpair, turns, withCode } from '#support'

const BYTE = Buffer.from('x')
const FAILED = ERROR | READ | WRITE

describe('Io', () => {
  it('fires when the descriptor becomes readable, and not before', async () => {
    const [from, to] = pipe()
    const seen = []
    const io = new Io().set((_, revents) => seen.push(revents)).start(from, READ)
    await turns()
    expect(seen).toEqual([])
    write(to, BYTE)
    expect(await nextEvent(io)).toBe(READ)
  })

  it('takes anything with an fd', async () => {
    const fd = readyFd()
    const io = new Io().start({ fd }, READ)
    expect([io.fd, io.events]).toEqual([fd, READ])
    await nextEvent(io)
  })

  it('goes on when another watcher of its descriptor stops', async () => {
    const [near, far] = socketpair()
    const reader = new Io().start(near, READ)
    expect(await nextEvent(new Io().start(near, WRITE))).toBe(WRITE)
    write(far, BYTE)
    expect(await nextEvent(reader)).toBe(READ)
  })

  it('does not fire a watcher that an earlier callback stopped', async () => {
    let calls = 0
    const stopBoth = () => {
      calls++
      for (const io of both) io.stop()
    }
    const both = [readyFd(), readyFd()].map((fd) => Loop.default().io(fd, READ, stopBoth))
    await turns()
    expect(calls).toBe(1)
  })

  it('does not give the event of a stopped watcher to one that was started in its place', async () => {
    const [quiet] = pipe()
    const wrong = []
    const successors = []
    const replaceBoth = () => {
      for (const io of both) successors.push(io.stop().loop.io(quiet, READ, (_, revents) => wrong.push(revents)))
    }
    const both = [readyFd(), readyFd()].map((fd) => Loop.default().io(fd, READ, replaceBoth))
    await turns()
    expect([successors.length, wrong]).toEqual([2, []])
    for (const io of successors) io.stop()
  })

  it('restarts when its descriptor or events are changed', async () => {
    const [near] = socketpair()
    const io = new Io().start(near, READ)
    io.events = WRITE
    expect(await nextEvent(io)).toBe(WRITE)
    io.start().set(READ).fd = readyFd()
    expect(await nextEvent(io)).toBe(READ)
  })

  it.each([
    [[-1, READ], 'ERR_OUT_OF_RANGE', /fd/],
    [[1.5, READ], 'ERR_OUT_OF_RANGE', /fd/],
    [[2 ** 31, READ], 'ERR_OUT_OF_RANGE', /fd/],
    [['0', READ], 'ERR_INVALID_ARG_TYPE', /fd/],
    [[{}, READ], 'ERR_INVALID_ARG_TYPE', /fd/],
    [[2 ** 31 - 1, READ], 'EBADF', /fd 2147483647/],
    [[0, 4], 'ERR_OUT_OF_RANGE', /events/],
    [[0, 0x80], 'ERR_OUT_OF_RANGE', /events/],
    [[0, undefined], 'ERR_INVALID_ARG_TYPE', /events/],
  ])('refuses %o and goes on as it was', async (args, code, message) => {
    const fd = readyFd()
    const io = new Io().start(fd, READ)
    expect(() => io.start(...args)).toThrow(withCode(code))
    expect(() => io.set(...args)).toThrow(message)
    expect([io.fd, await nextEvent(io)]).toEqual([fd, READ])
  })

  it('cannot start before it has arguments', () => {
    expect(() => new Io().start()).toThrow(withCode('ERR_EV_NOT_SET'))
  })

  it('gets ERROR on every loop when close() takes its descriptor', async () => {
    const [fd] = pipe()
    const watchers = [new Io().start(fd, READ), new Io().start(fd, READ), new Io(newLoop()).start(fd, READ)]
    close(fd)
    expect(watchers.map((io) => io.active)).toEqual([false, false, false])
    expect(await Promise.all(watchers.map(nextEvent))).toEqual([FAILED, FAILED, FAILED])
  })
})

describe.each(supportedBackends())('descriptors that misbehave, on %s', (backend) => {
  function watch(fd, events = READ, loop = newLoop({ backend, attach: false })) {
    const seen = []
    return { loop, seen, io: loop.io(fd, events, (_, revents) => seen.push(revents)) }
  }

  /** Iterations until one of them sleeps, which a spinning loop never does. */
  function iterationsUntilQuiet(loop) {
    const before = loop.iteration
    loop.timer(0.03, 0, () => loop.break())
    loop.run()
    return loop.iteration - before
  }

  it('closed before the start: EBADF', () => {
    const loop = newLoop({ backend, attach: false })
    const [fd] = pipe()
    closeSync(fd)
    expect(() => new Io(loop).start(fd, READ)).toThrow(withCode('EBADF'))
    expect(loop.watchers()).toEqual([])
  })

  it('closed between the start and the poll: ERROR', () => {
    const { loop, seen, io } = watch(pipe()[0])
    closeSync(io.fd)
    loop.run()
    expect([seen, io.active]).toEqual([[FAILED], false])
  })

  it('closed during the watch: no false event and no spin', () => {
    const { loop, seen, io } = watch(pipe()[0])
    loop.run(RUN_NOWAIT)
    closeSync(io.fd)
    expect(iterationsUntilQuiet(loop)).toBeLessThan(10)
    // epoll drops a closed descriptor without a word.
    expect(seen).toEqual(backend === 'epoll' ? [] : [FAILED])
  })

  it('closed during the watch while another process has it, and ready: ERROR soon', () => {
    const { loop, seen, io } = watch(readyFd())
    child('sleep', ['60'], { stdio: [io.fd, 'ignore', 'ignore'] })
    loop.run(RUN_ONCE)
    closeSync(io.fd)
    loop.run()
    expect(seen.at(-1)).toBe(FAILED)
    expect(seen.length).toBeLessThan(300)
    expect(iterationsUntilQuiet(loop)).toBeLessThan(10)
  })

  it('closed after the watch while a duplicate is ready: no spin, and other watchers go on', () => {
    const { loop, io } = watch(readyFd())
    const [from, to] = pipe()
    const other = watch(from, READ, loop)
    owned(duplicate(io.fd))
    loop.run(RUN_ONCE)
    closeSync(io.stop().fd)
    expect(iterationsUntilQuiet(loop)).toBeLessThan(10)
    write(to, BYTE)
    loop.run(RUN_ONCE)
    expect(other.seen).toEqual([READ])
  })

  it.each([true, false])('its number reused by a ready file (watched: %s): no event for the old watcher', (watched) => {
    const old = watch(pipe()[0])
    if (watched) old.loop.run(RUN_NOWAIT)
    closeSync(old.io.fd)
    const fd = readyFd()
    expect(fd).toBe(old.io.fd)
    const young = watched ? watch(fd, READ, old.loop) : undefined
    old.loop.run(RUN_ONCE)
    expect(old.seen).toEqual([FAILED])
    expect(young?.seen).toEqual(watched ? [READ] : undefined)
  })

  it('its number reused by a quiet file while the old one is ready elsewhere: no event for the new watcher', () => {
    const { loop, io } = watch(readyFd())
    owned(duplicate(io.fd))
    loop.run(RUN_ONCE)
    closeSync(io.stop().fd)
    const young = watch(pipe()[0], READ, loop)
    expect(young.io.fd).toBe(io.fd)
    expect(iterationsUntilQuiet(loop)).toBeLessThan(10)
    expect(young.seen).toEqual([])
  })

  it('a regular file, a folder and /dev/null are always ready, until closed', () => {
    const file = join(folder(), 'file')
    writeFileSync(file, 'x')
    for (const path of [file, folder(), '/dev/null']) {
      const { loop, seen, io } = watch(owned(openSync(path, 'r')))
      loop.run(RUN_ONCE)
      closeSync(io.fd)
      loop.run()
      expect(seen).toEqual([READ, FAILED])
      expect(iterationsUntilQuiet(loop)).toBeLessThan(10)
    }
  })

  it('a terminal is readable when it has a line, and when it is hung up', () => {
    const [controller, terminal] = pty()
    const { loop, seen, io } = watch(terminal)
    loop.run(RUN_NOWAIT)
    expect(seen).toEqual([])
    write(controller, Buffer.from('line\n'))
    loop.run(RUN_ONCE)
    close(controller)
    loop.run(RUN_ONCE)
    expect(seen).toEqual([READ, READ])
    io.stop()
    expect(iterationsUntilQuiet(loop)).toBeLessThan(10)
  })
})
