import { TestClock } from '@node-libev/ev/testing'
import { interval, Loop, sleep, sleepUntil } from '@node-libev/ev-promise'
import { describe, expect, it } from 'vitest'
import { defer, now, turns, withCode } from '#support'

const DAY = 86_400
const NOON = Date.UTC(2030, 0, 1, 12)

function newClock() {
  const clock = new TestClock({ wallTime: new Date(NOON) })
  defer(() => clock.loop.destroy())
  return clock
}

function track(promise) {
  const state = { done: false }
  promise.then(
    () => Object.assign(state, { done: true }),
    (error) => Object.assign(state, { error }),
  )
  return state
}

describe('sleep', () => {
  it.each([
    [[], undefined],
    [[-1], undefined],
    [[1, 'value'], 'value'],
    [[1, null], null],
    [[undefined, 0], 0],
    [[1, { id: 7 }], { id: 7 }],
    [[1, { ref: true }], undefined],
    [[1, 'value', { ref: true }], 'value'],
    [[1, { timeout: 0 }, {}], { timeout: 0 }],
  ])('given %j resolves with %j', async (args, value) => {
    expect(await sleep(...args)).toEqual(value)
  })

  it.each([undefined, { ref: true }, { precise: true }])('never ends early, with options %j', async (options) => {
    const chain = async (_, index) => {
      const ms = 0.25 + index / 25
      for (let round = 0; round < 20; round++) {
        const began = now()
        await sleep(ms, options)
        expect(now() - began).toBeGreaterThanOrEqual(ms / 1000)
      }
    }
    await Promise.all(Array.from({ length: 50 }, chain))
  })

  it('passes precise on to its timer', async () => {
    const sleeping = sleep(1, { precise: true })
    expect(Loop.default().watchers()).toMatchObject([{ precise: true }])
    await sleeping
  })

  it('has no limit at 24.8 days', async () => {
    const clock = newClock()
    const [month, ever] = [30 * DAY * 1000, Infinity].map((ms) => track(sleep(ms, { loop: clock.loop })))
    await clock.advance(30 * DAY - 1)
    expect(month).toEqual({ done: false })
    await clock.advance(1)
    expect([month, ever]).toEqual([{ done: true }, { done: false }])
  })

  it('wins against a timeout that is due at the same time', async () => {
    const clock = newClock()
    const state = track(sleep(1000, { loop: clock.loop, timeout: 1000 }))
    await clock.advance(1)
    expect(state).toEqual({ done: true })
  })
})

describe('sleepUntil', () => {
  it('takes a date or a number, and never ends early', async () => {
    for (const form of [(ms) => new Date(ms), (ms) => ms, () => 0]) {
      const date = form(Date.now() + 10)
      await sleepUntil(date)
      expect(Date.now()).toBeGreaterThanOrEqual(Number(date))
    }
  })

  it('ends when the wall clock is set past its date, which a sleep does not notice', async () => {
    const clock = newClock()
    const { loop } = clock
    const states = [track(sleepUntil(NOON + 60_000, { loop })), track(sleep(60_000, { loop }))]
    clock.setWallTime(new Date(NOON + 61_000))
    await clock.advance(0)
    expect(states).toEqual([{ done: true }, { done: false }])
  })

  it('waits longer when the wall clock is set back', async () => {
    const clock = newClock()
    const state = track(sleepUntil(new Date(NOON + 60_000), { loop: clock.loop }))
    clock.setWallTime(new Date(NOON - 60_000))
    await clock.advance(119)
    expect(state).toEqual({ done: false })
    await clock.advance(1)
    expect(state).toEqual({ done: true })
  })
})

describe('interval', () => {
  /** When the first `count` ticks of 100 ms come, for a consumer that takes `work(tick)` ms over each. */
  async function tickTimes(count, missed, work) {
    const clock = newClock()
    const { loop } = clock
    const began = loop.monotonic()
    const times = []
    const consume = async () => {
      for await (const tick of interval(100, { loop, missed })) {
        expect(tick).toBe(times.length)
        if (times.push(Math.round((loop.monotonic() - began) * 1000)) === count) break
        await sleep(work(tick), { loop })
      }
    }
    await Promise.all([consume(), clock.advance(count)])
    expect(loop.watchers()).toEqual([])
    return times
  }

  it.each([
    [undefined, [100, 450, 500, 600, 700, 800]],
    ['skip', [100, 450, 500, 600, 700, 800]],
    ['burst', [100, 450, 450, 450, 500, 600]],
    ['delay', [100, 450, 550, 650, 750, 850]],
  ])('after a stall, with missed: %s, ticks at %j', async (missed, times) => {
    expect(await tickTimes(6, missed, (tick) => (tick === 0 ? 350 : 0))).toEqual(times)
  })

  it.each(['skip', 'burst', 'delay'])('does not drift by the work of its consumer, with missed: %s', async (missed) => {
    const expected = Array.from({ length: 200 }, (_, tick) => (tick + 1) * 100)
    expect(await tickTimes(200, missed, () => 70)).toEqual(expected)
  })

  it.each([0, 2])('never ticks early, every %d ms', async (ms) => {
    const began = now()
    for await (const tick of interval(ms)) {
      expect(now() - began).toBeGreaterThanOrEqual(((tick + 1) * ms) / 1000)
      if (tick === 20) break
    }
  })

  it('has no timer while nobody asks', async () => {
    const ticks = interval(1)
    await ticks.next()
    await turns()
    expect(Loop.default().watchers()).toEqual([])
  })

  it('answers overlapping calls of next in order', async () => {
    const ticks = interval(1)
    const results = await Promise.all([ticks.next(), ticks.next(), ticks.next()])
    expect(results.map(({ value }) => value)).toEqual([0, 1, 2])
  })

  it('ends the steps under way on return, and stays ended after a failure', async () => {
    const done = { done: true, value: undefined }
    const ticks = interval(3_600_000)
    expect(await Promise.all([ticks.next(), ticks.next(), ticks.return()])).toEqual([done, done, done])
    const failing = interval(3_600_000, { timeout: 1 })
    await expect(failing.next()).rejects.toEqual(withCode('ETIMEDOUT'))
    expect(await failing.next()).toEqual(done)
  })
})
