import { inspect } from 'node:util'
import * as ev from '@node-libev/ev'
import { read, write } from '@node-libev/ev/fd'
import { describe, expect, it, vi } from 'vitest'
import { collectUntil, newLoop, now, openDescriptors, pipe, printed, readyFd, spin, turns, withCode } from '#support'

const { BREAK_ALL, BREAK_CANCEL, CUSTOM, Loop, READ, RUN_NOWAIT, RUN_ONCE, TIMER, Timer, WRITE } = ev
const detached = (options) => newLoop({ attach: false, ...options })

describe('making a loop', () => {
  it('begins with iteration 0 and depth 0', () => {
    const { iteration, depth, pendingCount, isDefault, backend, attached } = newLoop()
    expect([iteration, depth, pendingCount, isDefault, backend, attached]).toEqual([0, 0, 0, false, 'epoll', true])
  })

  it.each(ev.supportedBackends())('reports the backend that it was given: %s', (backend) => {
    expect(detached({ backend }).backend).toBe(backend)
  })

  it('tells the versions and backends of libev', () => {
    expect([ev.versionMajor(), ev.versionMinor() >= 31]).toEqual([4, true])
    expect(ev.recommendedBackends()).toEqual(['epoll', 'poll', 'select'])
    expect(ev.embeddableBackends()).toEqual(['epoll'])
  })

  it.each([
    [{ backend: 'poll' }, 'ERR_EV_BACKEND'],
    [{ backend: 'iouring', attach: false }, 'ERR_OUT_OF_RANGE'],
    [{ backend: 4 }, 'ERR_INVALID_ARG_TYPE'],
    [{ attach: 'no' }, 'ERR_INVALID_ARG_TYPE'],
    [{ noEnv: 1 }, 'ERR_INVALID_ARG_TYPE'],
    [null, 'ERR_INVALID_ARG_TYPE'],
  ])('refuses %o', (options, code) => {
    expect(() => new Loop(options)).toThrow(withCode(code))
  })

  it('obeys LIBEV_FLAGS, and says so when that cannot work', async () => {
    const output = await printed(() => {
      process.env.LIBEV_FLAGS = '2'
      assert.throws(() => Loop.default(), { code: 'ERR_EV_BACKEND', message: /LIBEV_FLAGS=2.*only epoll can attach/ })
      console.log(new Loop({ attach: false }).backend, new Loop({ noEnv: true }).backend)
      process.env.LIBEV_FLAGS = '128'
      assert.throws(() => new Loop({ attach: false }), { code: 'ERR_EV_BACKEND' })
    })
    expect(output).toBe('poll epoll')
  })

  it('has one default loop, and a new one after that is destroyed', () => {
    const first = Loop.default()
    expect([first.isDefault, Loop.default() === first, Loop.from(first.handle) === first]).toEqual([true, true, true])
    first.destroy()
    expect([first.isDefault, Loop.default().destroyed]).toEqual([false, false])
  })

  it('keeps user data, and shows itself', () => {
    const loop = Object.assign(detached(), { data: 42 })
    expect(loop.data).toBe(42)
    expect(inspect(loop)).toMatch(/^Loop \{.*backend: 'epoll'/s)
  })

  it('is closed by garbage collection once it has nothing to do', async () => {
    const before = openDescriptors()
    for (let count = 0; count < 20; count++) new Loop().timer(0, 0, () => {})
    expect(openDescriptors()).toBe(before + 20)
    await collectUntil(() => openDescriptors() <= before)
  })
})

describe('run', () => {
  it('returns at once for a lone unreferenced watcher, which fires beside a referenced, later one', () => {
    const loop = detached()
    const daemon = vi.fn()
    loop.timer(3600, 0, daemon).unref()
    expect([loop.run(), daemon.mock.calls.length]).toEqual([false, 0])
    loop.timer(0.01, 0, daemon).unref()
    loop.timer(0.02, 0, () => {})
    loop.run()
    expect(daemon).toHaveBeenCalledOnce()
  })

  it('fires once for start, stop, run, start, run', () => {
    const loop = detached()
    const timer = loop.timer(0.001, 0, vi.fn()).stop()
    loop.run()
    timer.start()
    loop.run()
    expect(timer.callback).toHaveBeenCalledOnce()
  })

  it.each(ev.supportedBackends())('with RUN_ONCE blocks for one event, with RUN_NOWAIT for none: %s', (backend) => {
    const loop = detached({ backend })
    const timer = loop.timer(3600, 0, vi.fn())
    expect([loop.run(RUN_NOWAIT), loop.iteration]).toEqual([true, 1])
    const began = now()
    timer.start(0.02)
    while (loop.run(RUN_ONCE));
    expect(now() - began).toBeGreaterThanOrEqual(0.02)
    expect(loop.iteration).toBeLessThan(5)
  })

  it('holds promises back, and leaves an attached loop attached', async () => {
    const loop = newLoop()
    const order = []
    loop.timer(0, 0, () => queueMicrotask(() => order.push('promise')))
    loop.timer(0.005, 0, () => order.push('timer'))
    loop.run()
    await turns(loop)
    expect(order).toEqual(['timer', 'promise'])
  })

  it('shows, of two timers due together, exactly one the other as pending', () => {
    const loop = detached()
    const seen = []
    const timers = [0, 1].map((index) => loop.timer(-1, 0, () => seen.push(timers[1 - index].pending)))
    loop.run()
    expect(seen).toEqual([true, false])
  })

  it('fires one of two timers that clear each other', () => {
    const loop = detached()
    const cleared = []
    const timers = [0, 1].map((index) => loop.timer(-1, 0, () => cleared.push(timers[1 - index].clearPending())))
    loop.run()
    expect(cleared).toEqual([TIMER])
  })

  it('nests, and delivers the rest of the outer batch in the inner run, once', () => {
    const loop = detached()
    const order = []
    loop.timer(-2, 0, () => order.push(`outer ${loop.depth}`, loop.run()))
    loop.timer(-1, 0, () => order.push(`inner ${loop.depth}`))
    loop.run()
    expect(order).toEqual(['inner 2', 'outer 1', false])
  })

  it.each([
    [undefined, ['inner ended', 'last']],
    [BREAK_ALL, ['inner ended']],
  ])('break(%o) ends the innermost run, or all', (how, expected) => {
    const loop = detached()
    const order = []
    const last = new Timer(loop).set(() => order.push('last')).start(3600)
    loop.timer(0, 0, () => {
      loop.timer(0, 0, () => loop.break(how))
      loop.run()
      order.push('inner ended')
      last.start(0)
    })
    loop.run()
    expect(order).toEqual(expected)
  })

  it('goes on after a break that was cancelled, or that came outside a run', () => {
    const loop = detached()
    const later = vi.fn()
    loop.break(BREAK_ALL)
    loop.timer(0, 0, () => {
      loop.break()
      loop.break(BREAK_CANCEL)
      loop.timer(0, 0, later)
    })
    loop.run()
    expect(later).toHaveBeenCalledOnce()
  })

  it('counts loop.unref() against its watchers', () => {
    const loop = detached()
    loop.timer(3600, 0, () => {})
    expect([loop.unref().run(), loop.ref().run(RUN_NOWAIT)]).toEqual([false, true])
    for (let count = 0; count < 5; count++) loop.unref()
    expect(loop.run()).toBe(false)
    loop.verify()
  })

  it('refuses flags and ways to break that libev does not have', () => {
    expect(() => detached().run(8)).toThrow(withCode('ERR_OUT_OF_RANGE'))
    expect(() => detached().break(0x80)).toThrow(withCode('ERR_OUT_OF_RANGE'))
  })
})

describe('the phases of an iteration', () => {
  it("come in libev's order", () => {
    const loop = detached()
    const order = []
    const note = (watcher) => order.push(watcher.kind)
    loop.idle(note).priority = 1
    loop.timer(0, 0, note)
    loop.io(readyFd(), READ, note)
    loop.check(note)
    loop.prepare(note)
    loop.fork(note)
    loop.fork()
    loop.run(RUN_NOWAIT)
    expect(order).toEqual(['fork', 'prepare', 'idle', 'check', 'timer', 'io'])
    loop.run(RUN_NOWAIT)
    expect(order.slice(6)).toEqual(['prepare', 'idle', 'check', 'io'])
  })

  it('let the highest idle watcher starve the others until it stops', () => {
    const loop = detached()
    const order = []
    loop.idle((idle) => order.push('low', idle.stop().active))
    loop.idle((idle) => order.push('high') === 3 && idle.stop()).priority = ev.MAXPRI
    loop.run()
    expect(order).toEqual(['high', 'high', 'high', 'low', false])
  })

  it('keep an idle watcher quiet while there are events of its priority', () => {
    const loop = detached()
    const idle = loop.idle(vi.fn())
    loop.io(readyFd(), READ, () => {})
    loop.run(RUN_ONCE)
    expect(idle.callback).not.toHaveBeenCalled()
  })
})

describe('time', () => {
  it('now() stands still until nowUpdate(), and time() does not', () => {
    const loop = detached()
    const before = loop.now()
    ev.sleep(0.02)
    expect(loop.now()).toBe(before)
    expect(ev.time() - before).toBeGreaterThanOrEqual(0.019)
    loop.nowUpdate()
    expect(loop.now() - before).toBeGreaterThanOrEqual(0.019)
    expect(Math.abs(loop.now() - Date.now() / 1000)).toBeLessThan(5)
  })

  it('sleep() is never short', () => {
    const began = now()
    ev.sleep(0.0123)
    expect(now() - began).toBeGreaterThanOrEqual(0.0123)
    expect(() => ev.sleep(-1)).toThrow(withCode('ERR_OUT_OF_RANGE'))
  })

  it('does not pass for timers between suspend() and resume()', () => {
    const loop = detached()
    loop.suspend()
    const timer = loop.timer(0.03, 0, vi.fn())
    spin(0.05)
    loop.run(RUN_NOWAIT)
    expect(timer.remaining).toBeCloseTo(0.03, 6)
    const resumed = [now(), ev.time()]
    loop.resume()
    loop.run()
    expect(now() - resumed[0]).toBeGreaterThanOrEqual(0.03)
    expect(loop.now()).toBeGreaterThan(resumed[1] + 0.02)
    expect(timer.callback).toHaveBeenCalledOnce()
  })

  it.each([true, false])('is left between polls by the I/O collect interval (attached: %s)', async (attach) => {
    const began = now()
    const loop = newLoop({ attach })
    let calls = 0
    const done = new Promise((resolve) => loop.io(readyFd(), READ, (io) => ++calls === 5 && resolve(io.stop())))
    loop.setIoCollectInterval(0.02)
    if (!attach) loop.run()
    await done
    expect(now() - began).toBeGreaterThanOrEqual(5 * 0.02)
    expect(loop.iteration).toBe(5)
  })

  it('is waited out for timers by the timeout collect interval', () => {
    const loop = detached()
    loop.setTimeoutCollectInterval(0.05)
    const began = now()
    for (const after of [0.001, 0.01, 0.02]) loop.timer(after, 0, () => {})
    loop.run()
    expect([now() - began >= 0.05, loop.iteration]).toEqual([true, 1])
    expect(() => loop.setTimeoutCollectInterval(1e9)).toThrow(withCode('ERR_OUT_OF_RANGE'))
  })
})

describe('pending events', () => {
  it('are delivered by invokePending(), the newest of the highest priority first', () => {
    const loop = detached()
    const order = []
    for (const [index, priority] of [0, 0, 2, -1].entries()) {
      Object.assign(new Timer(loop), { priority })
        .set(() => order.push(index))
        .feedEvent(CUSTOM)
    }
    expect(loop.pendingCount).toBe(4)
    loop.invokePending()
    expect([order, loop.pendingCount]).toEqual([[2, 1, 0, 3], 0])
  })

  it.each([true, false])('wait for a hook to invoke them (attached: %s)', async (attach) => {
    const loop = newLoop({ attach })
    const timer = loop.timer(0, 0, vi.fn())
    const counted = new Promise((resolve) => loop.setInvokePendingCb((own) => resolve(own.pendingCount)))
    if (!attach) loop.run()
    expect([await counted, timer.pending, timer.callback.mock.calls.length]).toEqual([1, true, 0])
    loop.setInvokePendingCb(undefined)
    if (attach) await turns(loop)
    else loop.run()
    expect(timer.callback).toHaveBeenCalledOnce()
  })

  it('can be fed for a descriptor and for a signal', () => {
    const [loop, other] = [detached(), detached()]
    const [fd] = pipe()
    const seen = []
    const note = (_, revents) => seen.push(revents)
    loop.io(fd, READ, note)
    loop.signal('SIGUSR2', note)
    other.signal('SIGUSR2', note)
    loop.feedFdEvent(fd, READ | WRITE)
    loop.feedFdEvent(1_000_000, READ)
    loop.feedSignalEvent('SIGUSR2')
    loop.invokePending()
    expect([seen, other.pendingCount]).toEqual([[ev.SIGNAL, READ], 0])
    ev.feedSignal('SIGUSR2')
    expect([loop.pendingCount, other.pendingCount]).toEqual([1, 1])
  })
})

describe('once', () => {
  it('reports the descriptor, the timeout or both, once, and leaves nothing behind', () => {
    const loop = detached()
    const [from, to] = pipe()
    const outcome = (...args) => {
      const seen = []
      loop.once(...args, (revents) => seen.push(revents))
      loop.run()
      return seen
    }
    expect(outcome(from, READ, 0.001)).toEqual([TIMER])
    expect(outcome(-1, 0, 0)).toEqual([TIMER])
    write(to, Buffer.from('x'))
    expect(outcome(from, READ, 3600)).toEqual([READ])
    expect(outcome(from, READ, -1)).toEqual([READ])
    expect(outcome(from, READ, 0)).toEqual([READ | TIMER])
    expect(read(from, Buffer.alloc(1))).toBe(1)
    expect(() => outcome(from, 99, 1)).toThrow(withCode('ERR_OUT_OF_RANGE'))
    expect(loop.watchers()).toEqual([])
  })
})

describe('destroy', () => {
  it('runs cleanup watchers first, last started first, on a loop that still works', () => {
    const loop = detached()
    const order = []
    const timer = loop.timer(1, 0, () => {})
    loop.cleanup(() => order.push('first'))
    loop.cleanup((_, revents) => order.push(revents, timer.active, loop.backend, loop.destroy()))
    loop.cleanup(() => order.push('stopped')).stop()
    loop.destroy()
    loop.destroy()
    expect(order).toEqual([ev.CLEANUP, true, 'epoll', undefined, 'first'])
  })

  it.each([true, false])('inside a callback stops the rest of the batch (attached: %s)', async (attach) => {
    const before = openDescriptors()
    const loop = newLoop({ attach })
    const later = loop.timer(-1, 0, vi.fn())
    const destroyed = new Promise((resolve) => loop.timer(-2, 1, () => resolve(loop.destroy())))
    if (!attach) loop.run()
    await destroyed
    await turns()
    expect([later.callback.mock.calls.length, openDescriptors()]).toEqual([0, before])
  })

  it('makes every other method throw', () => {
    const loop = detached()
    loop.destroy()
    const noop = () => {}
    const calls = {
      run: [],
      break: [],
      now: [],
      nowUpdate: [],
      time: [],
      monotonic: [],
      suspend: [],
      resume: [],
      ref: [],
      unref: [],
      invokePending: [],
      verify: [],
      watchers: [],
      fork: [],
      setIoCollectInterval: [1],
      setTimeoutCollectInterval: [1],
      setInvokePendingCb: [noop],
      feedFdEvent: [0, READ],
      feedSignalEvent: [1],
      once: [-1, 0, 0, noop],
      timer: [1, 0, noop],
    }
    for (const [name, args] of Object.entries(calls)) {
      expect(() => loop[name](...args), name).toThrow(withCode('ERR_EV_LOOP_DESTROYED'))
    }
    for (const name of ['iteration', 'depth', 'backend', 'pendingCount']) {
      expect(() => loop[name], name).toThrow(withCode('ERR_EV_LOOP_DESTROYED'))
    }
  })
})
