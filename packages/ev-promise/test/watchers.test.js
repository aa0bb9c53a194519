import { once as emitted } from 'node:events'
import { rmSync, symlinkSync, writeFileSync, writeSync } from 'node:fs'
import { join } from 'node:path'
import { ASYNC, Async, IDLE, Idle, Io, Loop, Timer } from '@node-libev/ev'
import { changed, close, events, exited, idle, once, READ, signalled, TIMER, WRITE } from '@node-libev/ev-promise'
import { describe, expect, it, vi } from 'vitest'
import { child, folder, newLoop, now, pipe, readyFd, socketpair, turns, withCode } from '#support'

describe('once of a watcher', () => {
  it('starts it, gives its revents to every waiter, and leaves it as it was', async () => {
    const timer = new Timer().set(0.001, 0.001)
    expect(await Promise.all([once(timer, { ref: false }), once(timer)])).toEqual([TIMER, TIMER])
    expect([timer.active, timer.callback, timer.hasRef(), timer.errorOnDestroy]).toEqual([
      false,
      undefined,
      true,
      false,
    ])
  })

  it('does not disturb one that is at work with its own callback', async () => {
    const owner = { onSend: vi.fn() }
    const watcher = new Async().set(owner, 'onSend').start()
    const waiting = once(watcher)
    watcher.send()
    expect(await waiting).toBe(ASYNC)
    expect(owner.onSend.mock.contexts).toEqual([owner])
    expect([watcher.active, watcher.callback, watcher.receiver]).toEqual([true, owner.onSend, owner])
    watcher.stop()
  })

  it('goes on for one waiter when another gives up', async () => {
    const watcher = new Async()
    const patient = once(watcher)
    await expect(once(watcher, { timeout: 1 })).rejects.toEqual(withCode('ETIMEDOUT'))
    watcher.send()
    expect(await patient).toBe(ASYNC)
  })

  it('keeps it referenced for as long as one waiter asks for that', async () => {
    const watcher = new Async()
    const controller = new AbortController()
    const waits = [once(watcher, { ref: false }), once(watcher, { signal: controller.signal })]
    expect(watcher.hasRef()).toBe(true)
    controller.abort()
    await expect(waits[1]).rejects.toEqual(withCode('ABORT_ERR'))
    expect(watcher.hasRef()).toBe(false)
    watcher.send()
    expect(await waits[0]).toBe(ASYNC)
  })

  it("times out on the watcher's own loop", async () => {
    const waiting = once(new Async(newLoop()), { timeout: 1 })
    expect(Loop.default().watchers()).toEqual([])
    await expect(waiting).rejects.toEqual(withCode('ETIMEDOUT'))
  })
})

describe('once of a descriptor', () => {
  it('resolves with the events that it has', async () => {
    expect(await once(readyFd(), READ)).toBe(READ)
    expect(await once(socketpair()[0], READ | WRITE, 3_600_000)).toBe(WRITE)
  })

  it('resolves with TIMER when time runs out, never early', async () => {
    for (const fd of [pipe()[0], null, -1]) {
      const began = now()
      expect(await once(fd, READ, 5)).toBe(TIMER)
      expect(now() - began).toBeGreaterThanOrEqual(0.005)
    }
  })

  it('does not hide a ready descriptor behind a time of 0', async () => {
    expect((await once(readyFd(), READ, 0)) & READ).toBe(READ)
  })
})

describe('events', () => {
  it('ends when the watcher stops by itself', async () => {
    const seen = []
    for await (const revents of events(new Timer().set(0.001))) seen.push(revents)
    expect(seen).toEqual([TIMER])
  })

  it('merges the events that come while the consumer is busy', async () => {
    const watcher = new Async()
    const iterator = events(watcher)
    const first = iterator.next()
    for (let sends = 0; sends < 4; sends++) {
      watcher.send()
      await turns()
    }
    expect([(await first).value, (await iterator.next()).value]).toEqual([ASYNC, ASYNC])
    const third = iterator.next()
    await turns()
    await iterator.return()
    expect(await third).toMatchObject({ done: true })
  })

  it.each([
    ['Io', () => new Io().set(readyFd(), READ), READ],
    ['Idle', () => new Idle(), IDLE],
  ])('pauses an %s for a busy consumer, and stops it on break', async (kind, make, expected) => {
    const watcher = make()
    let count = 0
    for await (const revents of events(watcher)) {
      expect(revents).toBe(expected)
      await turns()
      expect(kind === 'Io' ? watcher.events : watcher.active).toBeFalsy()
      if (++count === 3) break
    }
    expect([count, watcher.active, watcher.callback]).toEqual([3, false, undefined])
    if (kind === 'Io') expect(watcher.events).toBe(READ)
  })

  it.each([
    ['a close', 'EBADF', (fd) => close(fd)],
    ['an abort', 'ABORT_ERR', (_, controller) => controller.abort()],
    ['the end of the loop', 'ERR_EV_LOOP_DESTROYED', (_, __, loop) => loop.destroy()],
  ])('reports %s that came while the consumer was busy', async (_, code, end) => {
    const [fd, controller, loop] = [readyFd(), new AbortController(), newLoop()]
    const io = new Io(loop).set(fd, READ)
    const iterator = events(io, { signal: controller.signal })
    await iterator.next()
    await turns(loop)
    end(fd, controller, loop)
    await turns()
    expect(io.active).toBe(false)
    await expect(iterator.next()).rejects.toEqual(withCode(code))
  })
})

describe('signalled', () => {
  it('resolves every waiter with the name', async () => {
    const waits = Promise.all([signalled('SIGUSR2'), signalled(12)])
    process.kill(process.pid, 'SIGUSR2')
    expect(await waits).toEqual(['SIGUSR2', 'SIGUSR2'])
  })
})

describe('exited', () => {
  it('gives a real-time signal, which Node takes for an exit with 0', async () => {
    const process = child('sh', ['-c', 'kill -40 $$'])
    const [before] = await Promise.all([exited(process), emitted(process, 'exit')])
    expect([before, await exited(process)]).toMatchObject(Array(2).fill({ exited: false, termSignal: 'SIG40' }))
  })

  it('gives the exit code, which Node sees too, even afterwards', async () => {
    const shell = child('sh', ['-c', 'exit 7'])
    const [status, [code]] = await Promise.all([exited(shell), emitted(shell, 'exit')])
    expect([status, code]).toMatchObject([{ exited: true, exitCode: 7, signaled: false }, 7])
    expect(await exited(shell)).toEqual(status)
  })

  it('gives the signal that ended a process, by its id', async () => {
    const sleeper = child('sleep', ['600'])
    const waiting = exited(sleeper.pid)
    sleeper.kill('SIGTERM')
    expect(await waiting).toMatchObject({ exited: false, signaled: true, termSignal: 'SIGTERM' })
  })
})

describe('changed', () => {
  it('sees through a link with followLinks', async () => {
    const path = join(folder(), 'file')
    symlinkSync(path, `${path}.link`)
    const change = changed(`${path}.link`, { followLinks: true })
    writeFileSync(path, 'one')
    expect(await change).toMatchObject({ attr: { size: 3 }, prev: null })
  })

  it('polls at its interval, in milliseconds', async () => {
    const loop = newLoop()
    changed('.', { loop, interval: 250 }).catch(() => {})
    expect(loop.watchers()).toMatchObject([{ interval: 0.25, followLinks: false }])
  })

  it.each([{ followLinks: 1 }, { interval: -1 }])('refuses %j', async (options) => {
    await expect(changed('.', options)).rejects.toThrow(`options.${Object.keys(options)}`)
  })

  it('sees a file appear and disappear, counted from the call', async () => {
    const path = join(folder(), 'file')
    const made = changed(path)
    writeFileSync(path, 'abc')
    expect(await made).toMatchObject({ attr: { size: 3 }, prev: null })
    const removed = changed(path)
    rmSync(path)
    expect(await removed).toMatchObject({ attr: null, prev: { size: 3 } })
  })
})

describe('idle', () => {
  it('waits until the loop has nothing else to do', async () => {
    const [from, to] = pipe()
    writeSync(to, 'x')
    let calls = 0
    new Io().set((io) => ++calls === 5 && io.stop()).start(from, READ)
    await idle()
    expect(calls).toBe(5)
  })
})
