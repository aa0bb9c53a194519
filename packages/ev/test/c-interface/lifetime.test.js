// What keeps a client's loop and the process alive, and how each ends.
import { once } from 'node:events'
import { setImmediate } from 'node:timers/promises'
import { Worker } from 'node:worker_threads'
import * as ev from '@node-libev/ev'
import { beforeAll, describe, expect, it } from 'vitest'
import { collectUntil, newLoop, openDescriptors, printed, readyFd, run, turns, urlOf, withCode } from '#support'
import { clientSource, compileClient } from './build.js'
import { acquire, CLOSING } from './load.js'

const loader = new URL('load.js', import.meta.url).href
const testing = new URL('../../dist/testing.js', import.meta.url).href

let addon
beforeAll(() => {
  addon = compileClient('-std=c99', clientSource)
})

describe('node_ev_acquire', () => {
  it('throws for anything but an external of a loop', () => {
    const c = acquire(addon)
    const loop = newLoop()
    for (const value of [undefined, null, 1, {}, loop, loop.handle]) {
      expect(() => c.acquire(value)).toThrow(withCode('ERR_INVALID_ARG_TYPE'))
    }
  })

  it('throws for a destroyed loop, also while it closes', () => {
    const loop = newLoop()
    const external = loop.external()
    expect(loop.external()).toBe(external)
    const c = acquire(addon, loop)
    const errors = []
    loop.onError = (error) => errors.push(error.code)
    c.on = () => c.acquire(external)
    loop.destroy()
    expect(errors).toEqual(['ERR_EV_LOOP_DESTROYED'])
    expect(() => c.acquire(external)).toThrow(withCode('ERR_EV_LOOP_DESTROYED'))
    expect(() => loop.external()).toThrow(withCode('ERR_EV_LOOP_DESTROYED'))
  })

  it('keeps a loop from the collector until the release', async () => {
    const c = acquire(addon)
    const handle = (() => {
      const loop = new ev.Loop()
      c.acquire(loop.external())
      return new WeakRef(loop.handle)
    })()
    let rounds = 0
    await collectUntil(() => ++rounds > 3)
    c.start('timer', 0, 0, 0)
    expect(await c.next()).toEqual([0, ev.TIMER])
    c('release')
    await collectUntil(() => !handle.deref())
    expect(c.events).toEqual([])
  })
})

describe('destroying the loop', () => {
  it('tells each client that has not released it, once, while its watchers are active', () => {
    const loop = newLoop()
    const [first, second, gone] = [0, 1, 2].map(() => acquire(addon, loop))
    const seen = []
    first.start('timer', 0, 60, 0)
    first.on = (event) => {
      seen.push(event, first('is_active', 0), first('timer_stop', 0), first('is_active', 0))
      first('release')
    }
    gone('release')
    loop.destroy()
    loop.destroy()
    expect([seen, second.events, gone.events]).toEqual([[CLOSING, 1, 0, 0], [[CLOSING, 0]], []])
  })

  it('leaves no descriptor, and lets a late client stop its watchers', async () => {
    await turns(ev.Loop.default())
    const ready = readyFd()
    const before = openDescriptors()
    const loop = new ev.Loop()
    const c = acquire(addon, loop)
    c.start('async', 0)
    c.start('stat', 1, 1, '/')
    c.start('periodic', 2, 0, 3600)
    c('once', 0, -1, 60)
    await turns(loop)
    c.start('io', 3, ready, ev.READ)
    c('feed_event', 3, ev.READ)
    loop.destroy()
    c('async_send', 0)
    c('io_stop', 3)
    c.start('timer', 4, 0, 0)
    expect([c('is_active', 3), c('is_pending', 3), c('is_active', 4)]).toEqual([0, 0, 0])
    c('release')
    await setImmediate()
    expect([c.events, openDescriptors()]).toEqual([[[CLOSING, 0]], before])
  })

  it.each([true, false])("may be done in a client's callback (attached: %s)", async (attach) => {
    const loop = newLoop({ attach })
    const c = acquire(addon, loop)
    const seen = []
    c.on = (watcher) => {
      seen.push(watcher)
      if (watcher === CLOSING) c('release')
      else loop.destroy()
    }
    for (const watcher of [0, 1]) c('feed_event', watcher, ev.CUSTOM)
    if (!attach) loop.run()
    await turns(ev.Loop.default())
    expect(seen).toEqual([0, CLOSING])
  })
})

describe('an exception that a callback leaves pending', () => {
  it('goes to onError, and the batch goes on', async () => {
    const loop = newLoop()
    const c = acquire(addon, loop)
    const errors = []
    loop.onError = (error, watcher) => errors.push([error.message, watcher])
    c.on = (watcher) => {
      if (watcher !== CLOSING) throw new Error(`from ${watcher}`)
    }
    for (const watcher of [0, 1]) c('feed_event', watcher, ev.CUSTOM)
    await turns(loop)
    expect(errors).toEqual([
      ['from 0', undefined],
      ['from 1', undefined],
    ])
  })

  it('is otherwise uncaught, as is that of a tick', async () => {
    const main = async (loader, addon) => {
      const c = (await import(loader)).acquire(addon, Loop.default())
      const fail = (message) => assert.fail(message)
      process.on('uncaughtException', (error) => console.log(error.message))
      c.on = () => {
        process.nextTick(fail, 'tick')
        process.nextTick(console.log, 'next tick')
        c.on = () => process.removeAllListeners('uncaughtException') && fail('fatal')
        c.start('timer', 0, 0.001, 0)
        fail('callback')
      }
      c.start('timer', 0, 0, 0)
    }
    const { code, stdout, stderr } = await run(main, loader, addon)
    expect([code, stdout]).toEqual([1, 'callback\ntick\nnext tick\n'])
    expect(stderr).toMatch(/fatal/)
  })
})

describe('the process', () => {
  it("lives while C's watchers are active, and closes the client before its finalizers", async () => {
    const main = async (loader, addon) => {
      const c = (await import(loader)).acquire(addon, Loop.default())
      c('trace')
      c.start('io', 1, fd.pipe()[0], READ)
      c('unref')
      c.start('timer', 0, 0.03, 0)
      await c.next()
      c.start('timer', 0, 600, 0)
      setTimeout(() => console.log('stopping', c('timer_stop', 0)), 30).unref()
    }
    expect(await printed(main, loader, addon)).toBe('stopping 0\nclosing\nfinalized')
  })

  it('does not wait for timers on a test clock', async () => {
    const main = async (loader, addon, testing) => {
      const c = (await import(loader)).acquire(addon, new (await import(testing)).TestClock().loop)
      c.start('timer', 0, 1, 1)
      c.start('periodic', 1, 0, 1)
      console.log(c('is_active', 0), c('is_active', 1))
    }
    expect(await printed(main, loader, addon, testing)).toBe('1 1')
  })
})

it.each([
  ['attached', true],
  ['in run()', false],
])('a worker can be terminated while its client is busy, %s', async (_, attach) => {
  const main = async (loader, addon, attach) => {
    const loop = new Loop({ attach })
    const c = (await import(loader)).acquire(addon, loop)
    c.start('idle', 0)
    c.start('async', 1)
    c.start('timer', 2, 0, 0.001)
    c('send_often', 1)
    c.on = (watcher) => watcher === 1 && parentPort.postMessage('busy')
    if (!attach) loop.run()
  }
  const worker = new Worker(new URL(urlOf(main, loader, addon, attach)))
  await once(worker, 'message')
  expect(await worker.terminate()).toBe(1)
})
