// Guesses that users make, and set-ups that they bring.
import { runInNewContext } from 'node:vm'
import { Periodic, sleepSync } from '@node-libev/ev'
import { TestClock } from '@node-libev/ev/testing'
import { describe, expect, it, vi } from 'vitest'
import { defer, now, printed, run, withCode } from '#support'

it('sleepSync blocks for seconds', () => {
  const began = now()
  sleepSync(0.02)
  expect(now() - began).toBeGreaterThanOrEqual(0.02)
})

function newClock() {
  const clock = new TestClock({ wallTime: new Date(1_000_000) })
  defer(() => clock.loop.destroy())
  return clock
}

describe('Periodic', () => {
  const date = new Date(1_060_000)

  it.each([
    ['start', (loop, callback) => new Periodic(loop).set(callback).start(date)],
    ['set', (loop, callback) => new Periodic(loop).set(callback).set(date, undefined).start()],
    ['offset', (loop, callback) => Object.assign(new Periodic(loop).set(callback), { offset: date }).start()],
    ['an interval', (loop, callback) => loop.periodic(date, 3600, null, callback)],
    ['another realm', (loop, callback) => loop.periodic(runInNewContext('new Date(1060000)'), 0, null, callback)],
    ['reschedule', (loop, callback) => loop.periodic(0, 0, (time) => (time < 1060 ? date : 1e30), callback)],
    ['a reschedule of 0', (loop, callback) => loop.periodic(date, 0, 0, callback)],
    ['no reschedule', (loop, callback) => loop.periodic(date, 0, callback)],
  ])('takes a Date, with %s', async (_, make) => {
    const clock = newClock()
    const times = []
    make(clock.loop, () => times.push(Math.round(clock.loop.time())))
    await clock.advance(100)
    expect(times).toEqual([1060])
  })

  it('refuses an invalid Date, and a missing callback', () => {
    const { loop } = newClock()
    expect(() => new Periodic(loop).start(new Date(Number.NaN))).toThrow(withCode('ERR_OUT_OF_RANGE'))
    expect(() => loop.periodic(0, 0, null)).toThrow(/callback/)
    expect(() => loop.periodic(0, 0, 1, () => {})).toThrow(/reschedule/)
  })

  it('warns once of milliseconds, and takes them as seconds all the same', async () => {
    const { stdout, stderr } = await run(() => {
      for (const never of [1e30, new Date('9999-12-31'), new Date(8.64e15)]) new ev.Periodic().start(never).stop()
      for (const time of [1.7e12, 1.8e12]) console.log(new ev.Periodic().start(time).unref().at)
    })
    expect(stdout).toBe('1700000000000\n1800000000000\n')
    expect(stderr.match(/offset \S+ looks like milliseconds/g)).toEqual([
      'offset 1700000000000 looks like milliseconds',
    ])
  })
})

it('TestClock advances under fake timers', async () => {
  const clock = newClock()
  const callback = vi.fn()
  clock.loop.timer(5, 0, callback)
  vi.useFakeTimers({ toFake: ['queueMicrotask', 'setImmediate', 'setTimeout', 'hrtime', 'Date'] })
  defer(() => vi.useRealTimers())
  await clock.advance(10)
  vi.useRealTimers()
  expect(callback).toHaveBeenCalledOnce()
})

describe('an uncaught exception in a callback', () => {
  it.each(['run', 'invokePending', 'destroy'])('leaves the caller of %s() its async context', async (method) => {
    const output = await printed(async (method) => {
      const storage = new (await import('node:async_hooks')).AsyncLocalStorage()
      process.on('uncaughtExceptionMonitor', (_, origin) => console.log(origin))
      process.on('uncaughtException', (error) => console.log(error.message, storage.getStore()))
      const loop = new Loop({ attach: false })
      const watcher = storage.run('callback', () => loop.cleanup(() => assert.fail('thrown')))
      if (method !== 'destroy') watcher.feedEvent(ev.CUSTOM)
      await storage.run('caller', async () => {
        await null
        loop[method]()
        console.log(storage.getStore())
        await null
        console.log(storage.getStore())
      })
      console.log(storage.getStore())
    }, method)
    expect(output.split('\n')).toEqual(['uncaughtException', 'thrown callback', 'caller', 'caller', 'undefined'])
  })

  it('ends the process as Node does if the listener throws too', async () => {
    const { code, stdout, stderr } = await run(() => {
      process.on('uncaughtException', () => assert.fail(`listener ${console.log('once')}`))
      Loop.default().timer(0, 0, () => assert.fail('first'))
    })
    expect([code, stdout]).toEqual([7, 'once\n'])
    expect(stderr).toMatch(/listener undefined/)
  })
})
