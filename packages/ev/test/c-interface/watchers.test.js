// libev's calls, made from C through node_ev.h.
import { appendFileSync, closeSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import * as ev from '@node-libev/ev'
import * as fd from '@node-libev/ev/fd'
import { TestClock } from '@node-libev/ev/testing'
import { beforeAll, describe, expect, it } from 'vitest'
import { defer, folder, newLoop, nextEvent, now, pipe, readyFd, turns } from '#support'
import { BACKEND_EPOLL } from '../../../ev-native/dist/index.js'
import { clientSource, compileClient } from './build.js'
import { acquire, ONCE } from './load.js'

const { READ, WRITE, ERROR, TIMER, PERIODIC, CUSTOM, PREPARE, CHECK } = ev
const IO_ERROR = ERROR | READ | WRITE

let addon
beforeAll(() => {
  addon = compileClient('-std=c99', clientSource)
})

function client(loop = newLoop()) {
  return { c: acquire(addon, loop), loop }
}

/** Resolves once the loop has fallen asleep in Node's. */
const asleep = (loop) => turns(loop).then(() => delay(5))

function onTestClock() {
  const clock = new TestClock({ wallTime: new Date(1_000_000_000_000) })
  defer(() => clock.loop.destroy())
  const c = acquire(addon, clock.loop)
  const times = []
  c.on = (watcher) => watcher >= 0 && times.push([watcher, Math.round(c('now') - 1e9)])
  return { clock, c, times }
}

describe('ev_io', () => {
  it('is noticed when started on a sleeping loop', async () => {
    const { c, loop } = client()
    await asleep(loop)
    c.start('io', 0, readyFd(), READ)
    expect(await c.next()).toEqual([0, READ])
  })

  it("shares a descriptor with JavaScript's, and does not fire inside the start of one", async () => {
    const { c, loop } = client()
    const from = readyFd()
    c.start('io', 0, from, READ)
    c('feed_event', 1, CUSTOM)
    const io = new ev.Io(loop).start(from, READ)
    expect(c.events).toEqual([])
    expect(await nextEvent(io)).toBe(READ)
    expect(c.events).toEqual([
      [1, CUSTOM],
      [0, READ],
    ])
  })

  it('follows a number to a new file after ev_io_set', async () => {
    const { c, loop } = client()
    const [from] = pipe()
    c.start('io', 0, from, READ)
    await turns(loop)
    c('io_stop', 0)
    closeSync(from)
    expect(readyFd()).toBe(from)
    c.start('io', 0, from, READ)
    expect(await c.next()).toEqual([0, READ])
  })

  it('stops with an error when JavaScript closes its descriptor', async () => {
    const { c, loop } = client()
    const [from] = pipe()
    c.start('io', 0, from, READ)
    c.start('io', 1, from, READ)
    await asleep(loop)
    fd.close(from)
    await turns(loop)
    expect(c.events.sort()).toEqual([
      [0, IO_ERROR],
      [1, IO_ERROR],
    ])
    expect(c('is_active', 0)).toBe(0)
  })

  it.each(['epoll', 'poll', 'select'])('stops with an error when its descriptor is gone, on %s', (backend) => {
    const { c, loop } = client(newLoop({ backend, attach: false }))
    const [from] = pipe()
    c.start('io', 0, from, READ)
    closeSync(from)
    expect(loop.run()).toBe(false)
    expect(c.events).toEqual([[0, IO_ERROR]])
  })
})

it.each([
  ['io', -1, READ, IO_ERROR],
  ['io', 2 ** 30, READ, IO_ERROR],
  ['io', 0, TIMER, IO_ERROR],
  ['timer', Number.NaN, 0, ERROR],
  ['timer', 1, -1, ERROR],
  ['periodic', 0, -1, ERROR],
  ['periodic', Number.NaN, 0, ERROR],
  ['stat', -1, '/', ERROR],
])('gives an ev_%s set to (%s, %s) an error, where libev would abort or hang', async (type, a, b, revents) => {
  const { c } = client()
  c.start(type, 0, a, b)
  expect(c('is_active', 0)).toBe(0)
  expect(await c.next()).toEqual([0, revents])
})

describe('time', () => {
  it('counts from the call, however long the loop has slept', async () => {
    const { c, loop } = client()
    await turns(loop)
    await delay(40)
    const [began, wall] = [now(), Date.now() / 1000]
    c.start('timer', 0, 0.03, 0)
    expect(c('now')).toBeGreaterThan(wall - 0.005)
    expect(await c.next()).toEqual([0, TIMER])
    expect(now() - began).toBeGreaterThanOrEqual(0.03)
    expect(c('is_active', 0)).toBe(0)
  })

  it('is the real one for ev_time, and the test clock for ev_now', () => {
    const { c } = onTestClock()
    const before = Date.now() / 1000
    expect(c('time')).toBeGreaterThanOrEqual(before - 0.001)
    expect(c('now')).toBeCloseTo(1e9, 3)
  })

  it('fires timers by the test clock', async () => {
    const { clock, c, times } = onTestClock()
    c.start('timer', 0, 100, 1000)
    c.start('timer', 1, 1500, 0)
    await clock.advance(2500)
    expect(times.join(' ')).toBe('0,100 0,1100 1,1500 0,2100')
  })

  it("keeps libev's rules for a stopped timer, for ev_timer_again and for a changed repeat", async () => {
    const { clock, c, times } = onTestClock()
    c.start('timer', 0, 100, 0)
    await clock.advance(30)
    c('timer_stop', 0)
    await clock.advance(1000)
    expect(c('timer_remaining', 0)).toBeCloseTo(70)
    c('timer_start', 0)
    await clock.advance(70)
    c('set_repeat', 0, 50)
    c('timer_again', 0)
    await clock.advance(40)
    c('timer_again', 0)
    c('set_repeat', 0, 20)
    expect(c('timer_remaining', 0)).toBeCloseTo(50)
    await clock.advance(75)
    c('set_repeat', 0, 0)
    c('timer_again', 0)
    await clock.advance(100)
    expect(times.join(' ')).toBe('0,1100 0,1190 0,1210')
  })

  it('fires periodics of each mode by the test clock', async () => {
    const { clock, c, times } = onTestClock()
    c.start('periodic', 0, 1e9 + 150, 0)
    c.start('periodic', 1, 10, 100)
    c('periodic_set_step', 2, 90)
    c('periodic_start', 2)
    expect(c('periodic_at', 1)).toBe(1e9 + 10)
    await clock.advance(200)
    expect(times.splice(0).join(' ')).toBe('1,10 2,90 1,110 0,150 2,180')
    expect([c('is_active', 0), c('periodic_at', 1)]).toEqual([0, 1e9 + 210])
    c('periodic_stop', 2)
    c('set_interval', 1, 1000)
    await clock.advance(1000)
    expect(times.join(' ')).toBe('1,210 1,1010')
    clock.setWallTime(new Date(2e12))
    await clock.advance(1)
    expect(c('periodic_at', 1)).toBe(2e9 + 10)
    c('set_interval', 1, 8)
    c('periodic_again', 1)
    expect(c('periodic_at', 1)).toBe(2e9 + 2)
  })

  it('fires a periodic by the real clock', async () => {
    const { c } = client()
    const at = c('time') + 0.02
    c.start('periodic', 0, at, 0)
    expect(await c.next()).toEqual([0, PERIODIC])
    expect(c('time')).toBeGreaterThan(at - 0.001)
  })

  it('lets a reschedule callback start a prepare watcher', async () => {
    const { c } = client()
    c('periodic_set_step', 0, 0)
    c('periodic_start', 0)
    expect(await c.next()).toEqual([7, PREPARE])
  })

  it('stands still while the loop is suspended', async () => {
    const { c, loop } = client()
    loop.suspend()
    c.start('timer', 0, 0.005, 0)
    await delay(20)
    expect(c.events).toEqual([])
    loop.resume()
    expect(await c.next()).toEqual([0, TIMER])
  })
})

describe('the phases of an iteration', () => {
  it("come once each, as for JavaScript's watchers, and let the loop sleep", async () => {
    const { c, loop } = client()
    const ours = []
    loop.prepare(() => ours.push(PREPARE))
    loop.check(() => ours.push(CHECK))
    c.start('prepare', 0)
    c.start('check', 1)
    for (let round = 0; round < 3; round++) await nextEvent(new ev.Timer(loop).start(0.01))
    const theirs = c.events.map(([, revents]) => revents)
    expect(theirs).toEqual(ours)
    expect(theirs).toEqual(theirs.map((_, index) => (index % 2 ? CHECK : PREPARE)))
    expect(theirs.length).toBeGreaterThanOrEqual(6)
    expect(theirs.length).toBeLessThan(20)
  })

  it('call an idle watcher only while nothing else is pending', async () => {
    const { c, loop } = client()
    c.start('idle', 0)
    const io = loop.io(readyFd(), READ, () => {})
    await turns(loop)
    expect(c.events).toEqual([])
    io.stop()
    expect(await c.next()).toEqual([0, ev.IDLE])
  })
})

describe('ev_async', () => {
  it('wakes a sleeping loop from another thread', async () => {
    const { c, loop } = client()
    c.start('async', 0)
    c.start('async', 1)
    await asleep(loop)
    c('send_often', 1)
    for (let round = 0; round < 3; round++) expect(await c.next()).toEqual([1, ev.ASYNC])
    c('stop_sending')
  })

  it('joins sends, and forgets those from before its start', async () => {
    const { c, loop } = client()
    c('async_send', 1)
    c.start('async', 0)
    c.start('async', 1)
    c('async_send', 0)
    c('async_send', 0)
    expect(c('async_pending', 0)).toBe(1)
    await turns(loop)
    expect([c.events, c('async_pending', 0)]).toEqual([[[0, ev.ASYNC]], 0])
  })
})

describe('ev_stat', () => {
  it('reports a change, unless ev_stat_stat has seen it', async () => {
    const { c, loop } = client()
    const path = join(folder(), 'file')
    writeFileSync(path, 'a')
    c.start('stat', 0, 0.11, path)
    expect(c('size', 0)).toBe(1)
    appendFileSync(path, 'b')
    c('stat_stat', 0)
    await turns(loop)
    expect([c.events, c('size', 0)]).toEqual([[], 2])
    appendFileSync(path, 'c')
    expect(await c.next()).toEqual([0, ev.STAT])
    expect([c('previous_size', 0), c('size', 0)]).toEqual([2, 3])
  })
})

describe('pending events', () => {
  it('can be fed, joined, cleared and invoked', async () => {
    const { c, loop } = client()
    const [from] = pipe()
    c.start('io', 3, from, READ)
    await asleep(loop)
    for (const watcher of [0, 1, 2]) c('feed_event', watcher, CUSTOM)
    c('feed_event', 0, READ)
    c('feed_fd_event', 0, from, READ)
    expect([c('pending_count'), c('is_pending', 1), c('clear_pending', 1), c('is_pending', 1)]).toEqual([
      4,
      1,
      CUSTOM,
      0,
    ])
    c('timer_stop', 2)
    c('invoke', 4, WRITE)
    await turns(loop)
    expect(c.events).toEqual([
      [4, WRITE],
      [0, CUSTOM | READ],
      [3, READ],
    ])
  })

  it('are withdrawn by a stop in the same batch', async () => {
    const { c, loop } = client()
    const fired = []
    c.on = (watcher) => {
      fired.push(watcher)
      for (const each of [0, 1]) c('io_stop', each)
    }
    for (const watcher of [0, 1]) c.start('io', watcher, readyFd(), READ)
    await turns(loop)
    expect(fired).toHaveLength(1)
  })

  it("come by priority, around JavaScript's", () => {
    const { c, loop } = client(newLoop({ attach: false }))
    const order = []
    c.on = (watcher) => order.push(watcher)
    loop.timer(0, 0, () => order.push('js'))
    for (const [watcher, priority] of [-9, 0, 1, 9].entries()) {
      c('set_priority', watcher, priority)
      c.start('timer', watcher, 0, 0)
    }
    loop.run()
    expect(order).toEqual([3, 2, 1, 'js', 0])
  })

  it('leave Node its turn when a watcher feeds itself for ever', async () => {
    const { c } = client()
    let calls = 0
    c.on = () => c('feed_event', 0, CUSTOM, calls++)
    c.on()
    while (calls < 2) await delay(1)
    expect(c('clear_pending', 0)).toBe(CUSTOM)
  })

  it('are followed by the promises that they resolve, once for a batch', async () => {
    const { c, loop } = client()
    const order = []
    c.on = (watcher) => {
      order.push(watcher)
      Promise.resolve().then(() => order.push('promise'))
    }
    for (const watcher of [0, 1]) c('feed_event', watcher, CUSTOM)
    await new Promise((resolve) => loop.timer(0, 0, () => resolve(order.push('timer'))))
    expect(order).toEqual([0, 1, 'promise', 'promise', 'timer'])
  })
})

describe('the calls on a loop', () => {
  it('ev_once waits for a descriptor or a timeout, and calls back once', async () => {
    const { c, loop } = client()
    c('once', 0, readyFd(), 60)
    c('once', 0, pipe()[0], 0)
    c('once', 0, pipe()[0], -1)
    await turns(loop)
    expect(c.events.sort((a, b) => a[1] - b[1])).toEqual([
      [ONCE, READ],
      [ONCE, TIMER],
    ])
  })

  it("run() lasts while C's watchers are active, until ev_break or ev_unref", () => {
    const { c, loop } = client(newLoop({ attach: false }))
    c.start('timer', 0, 0.001, 0.001)
    c.on = (watcher) => watcher === 0 && c.events.push(c('depth')) === 3 && c('break')
    expect(loop.run()).toBe(true)
    expect(c.events).toEqual([1, 1, 1])
    c('unref')
    expect(loop.run()).toBe(false)
    c('ref')
    expect(loop.run(ev.RUN_NOWAIT)).toBe(true)
  })

  it("an ev_unref too many leaves JavaScript's watchers their references", () => {
    const { c, loop } = client(newLoop({ attach: false }))
    c('unref')
    const timer = loop.timer(0.005, 0, () => {})
    loop.run()
    expect(timer.active).toBe(false)
  })

  it('agree with JavaScript', async () => {
    const { c, loop } = client()
    await turns(loop)
    c('set_userdata', 5)
    c('verify')
    expect([c('iteration'), c('backend'), c('userdata', 5)]).toEqual([loop.iteration, BACKEND_EPOLL, 1])
    expect(c('version')).toBe(ev.versionMajor() * 100 + ev.versionMinor())
  })

  it('work on an embedded loop', async () => {
    const outer = newLoop()
    const { c, loop } = client(newLoop({ attach: false }))
    outer.embed(loop)
    await asleep(outer)
    c.start('timer', 0, 0.005, 0)
    expect(await c.next()).toEqual([0, TIMER])
    await asleep(outer)
    c('feed_event', 1, CUSTOM)
    expect(await c.next()).toEqual([1, CUSTOM])
  })
})
