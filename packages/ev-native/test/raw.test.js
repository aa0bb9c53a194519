import * as ev from '@node-libev/ev-native'
import { describe, expect, it, vi } from 'vitest'
import { child, defer, folder, pipe, readyFd, socketpair, withCode } from '#support'

function newLoop(attach = false) {
  const loop = ev.loopNew(ev.FLAG_AUTO, attach)
  defer(() => ev.loopDestroy(loop))
  return loop
}

describe('raw handles', () => {
  it("watch a descriptor and a timer inside Node's loop", async () => {
    const loop = ev.defaultLoop()
    const io = await new Promise((resolve) =>
      ev.ioStart(
        loop,
        ev.ioInit((...args) => resolve(args), readyFd(), ev.READ),
      ),
    )
    ev.ioStop(loop, io[0])
    const timer = await new Promise((resolve) =>
      ev.timerStart(
        loop,
        ev.timerInit((...args) => resolve(args), 0.001),
      ),
    )
    expect([io[1], timer[1], ev.isActive(timer[0])]).toEqual([ev.READ, ev.TIMER, false])
  })

  it('come in all thirteen types', () => {
    const [loop, inner] = [newLoop(), newLoop()]
    const path = `${folder()}/..`
    const args = {
      io: [readyFd(), ev.READ],
      timer: [0],
      periodic: [0],
      signal: ['SIGUSR2'],
      child: [child('true')],
      stat: [path],
      idle: [],
      prepare: [],
      check: [],
      embed: [inner],
      fork: [],
      cleanup: [],
      async: [],
    }
    const seen = {}
    const watchers = {}
    for (const kind of Object.keys(args)) {
      watchers[kind] = ev[`${kind}Init`](
        (watcher, revents) => {
          seen[watcher.kind] = revents
          ev[`${kind}Stop`](loop, watcher)
        },
        ...args[kind],
      )
      ev[`${kind}Start`](loop, watchers[kind])
    }
    ev.once(inner, null, 0, 0, () => {})
    ev.asyncSend(watchers.async)
    ev.loopFork(loop)
    process.kill(process.pid, 'SIGUSR2')
    folder()
    ev.run(loop)
    ev.loopDestroy(loop)
    expect(seen).toEqual(Object.fromEntries(Object.keys(args).map((kind) => [kind, ev[kind.toUpperCase()] ?? ev.READ])))
  })

  it('are refused when stale, foreign, forged or of the wrong kind', () => {
    const [loop, other, gone] = [newLoop(), newLoop(), newLoop()]
    const timer = ev.timerInit(vi.fn(), 100)
    ev.timerStart(loop, timer)
    ev.loopDestroy(gone)
    // This takes the native id that `gone` had.
    newLoop()
    const cases = [
      [() => ev.run(gone), 'ERR_EV_LOOP_DESTROYED'],
      [() => ev.timerStart(gone, ev.timerInit(undefined, 1)), 'ERR_EV_LOOP_DESTROYED'],
      [() => ev.timerStart(other, timer), 'ERR_EV_WRONG_LOOP'],
      [() => ev.timerStart(other, timer, 1), 'ERR_EV_WRONG_LOOP'],
      [() => ev.timerAgain(other, timer, 1), 'ERR_EV_WRONG_LOOP'],
      [() => ev.timerStop(other, timer), 'ERR_EV_WRONG_LOOP'],
      [() => ev.feedEvent(other, timer, 1), 'ERR_EV_WRONG_LOOP'],
      [() => ev.ioStart(loop, timer), 'ERR_INVALID_ARG_TYPE'],
      [() => ev.timerStart(loop, { ...timer }, 1), 'ERR_INVALID_ARG_TYPE'],
      [() => ev.timerStart({ ...loop }, timer, 1), 'ERR_INVALID_ARG_TYPE'],
      [() => ev.timerStart(timer, loop), 'ERR_INVALID_ARG_TYPE'],
    ]
    for (const [call, code] of cases) expect(call, String(call)).toThrow(withCode(code))
    expect([ev.loopWatchers(loop), ev.timerRemaining(timer) > 50]).toEqual([[timer], true])
  })
})

it('every function answers any three arguments with a result or an error that has a code', () => {
  const blocking = ['run', 'sleep', 'setAffinity', 'WatcherHandle']
  const functions = Object.entries(ev).filter(
    ([name, value]) => typeof value === 'function' && !blocking.includes(name),
  )
  const uncoded = new Set()
  for (const [name, call] of functions) {
    const loop = newLoop()
    const own = ev[`${name.match(/^[a-z]+/)[0]}Init`]
    const plain = [ev.idleInit(undefined), ev.timerInit(undefined, 1)]
    const watcher = [[], [1, 1], ['SIGUSR2'], [process.pid], [newLoop()]].flatMap((args) => {
      try {
        return own?.(undefined, ...args) ?? []
      } catch {
        return []
      }
    })[0]
    const values = [undefined, null, -1, 3, Number.NaN, 2 ** 53, 'x', {}, Symbol('x'), loop, watcher, ...plain]
    for (const args of values.flatMap((a) => values.flatMap((b) => values.map((c) => [a, b, c])))) {
      try {
        const result = call(...args)
        if (/[lL]oopNew$/.test(name)) ev.loopDestroy(result)
      } catch (error) {
        if (!error.code) uncoded.add(`${name}: ${error.message}`)
      }
    }
    if (!ev.isDestroyed(loop)) ev.verify(loop)
    ev.loopDestroy(loop)
  }
  expect([...uncoded]).toEqual([])
  expect(functions.length).toBeGreaterThan(100)
})

describe('batches of reads and writes', () => {
  it('give each descriptor its outcome, and pack what is read', () => {
    const pairs = [socketpair(), pipe(), socketpair()]
    const texts = ['one', 'three'].map((text) => Buffer.from(text))
    expect(ev.writeEach([pairs[0][1], 1 << 30, pairs[1][1]], [texts[0], texts[0], texts[1]])).toEqual([
      3,
      withCode('EBADF'),
      5,
    ])
    const buffer = Buffer.alloc(12, '.')
    const [first, second, empty] = pairs.map(([from]) => from)
    expect(ev.readEach([empty, first, second, second], buffer, 2, 4)).toEqual([-1, 3, 4])
    expect(String(buffer)).toBe('..onethre...')
  })

  it('stop after 64', () => {
    const [from, to] = pipe()
    expect(ev.writeEach(Array(70).fill(to), Array(70).fill(Buffer.from('xx')))).toEqual(Array(64).fill(2))
    expect(ev.readEach(Array(70).fill(from), Buffer.alloc(99), 0, 1)).toEqual(Array(64).fill(1))
  })

  it('move no byte if an argument is bad', () => {
    const [from, to] = pipe()
    const byte = Buffer.from('x')
    const cases = [
      [() => ev.writeEach(to, [byte]), 'ERR_INVALID_ARG_TYPE'],
      [() => ev.writeEach([to], byte), 'ERR_INVALID_ARG_TYPE'],
      [() => ev.writeEach([to, to], [byte, 'text']), 'ERR_INVALID_ARG_TYPE'],
      [() => ev.writeEach([to, -1], [byte, byte]), 'ERR_OUT_OF_RANGE'],
      [() => ev.writeEach([to, to], [byte]), 'ERR_OUT_OF_RANGE'],
      [() => ev.readEach([from], null, 0, 1), 'ERR_INVALID_ARG_TYPE'],
      [() => ev.readEach([from], byte, 2, 1), 'ERR_OUT_OF_RANGE'],
      [() => ev.readEach([from], byte, 0, 0), 'ERR_OUT_OF_RANGE'],
    ]
    for (const [call, code] of cases) expect(call, String(call)).toThrow(withCode(code))
    expect(ev.readEach([from], byte, 0, 1)).toEqual([-1])
  })
})
