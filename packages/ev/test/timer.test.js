import { setTimeout } from 'node:timers/promises'
import { Loop, RUN_NOWAIT, TIMER, Timer } from '@node-libev/ev'
import { describe, expect, it } from 'vitest'
import { newLoop, nextEvent, now, spin, turns, withCode } from '#support'

async function elapsed(seconds, timer = new Timer()) {
  const began = now()
  await nextEvent(timer.start(seconds))
  return now() - began
}

describe('Timer', () => {
  it('fires once with TIMER, and is stopped by then', async () => {
    const seen = await new Promise((resolve) => {
      new Timer().set((timer, revents) => resolve([revents, timer.active, timer.pending])).start(0.001)
    })
    expect(seen).toEqual([TIMER, false, false])
  })

  it('counts from the call after long work in a callback', async () => {
    const took = await new Promise((resolve) => {
      Loop.default().timer(0, 0, () => {
        spin(0.2)
        resolve(elapsed(0.1))
      })
    })
    expect(took).toBeGreaterThanOrEqual(0.1)
  })

  it('counts from the call after the loop has slept', async () => {
    const keeper = new Timer().start(100)
    await setTimeout(50)
    expect(await elapsed(0.03)).toBeGreaterThanOrEqual(0.03)
    keeper.stop()
  })

  it('is not made late by work between the call and the next turn', () => {
    const loop = newLoop({ attach: false })
    let fired = false
    loop.timer(0.05, 0, () => {
      fired = true
    })
    spin(0.06)
    loop.run(RUN_NOWAIT)
    expect(fired).toBe(true)
  })

  it('never fires early, in 10,000 waits of 1 ms', async () => {
    const chain = async () => {
      let least = Number.POSITIVE_INFINITY
      for (let round = 0; round < 100; round++) least = Math.min(least, await elapsed(0.001))
      return least
    }
    expect(Math.min(...(await Promise.all(Array.from({ length: 100 }, chain))))).toBeGreaterThanOrEqual(0.001)
  })

  it('keeps to its first rhythm through 500 ticks and a stall', async () => {
    const period = 0.004
    const before = now()
    const timer = new Timer().start(period, period)
    const origin = now()
    const ticks = []
    const phases = []
    await new Promise((resolve) => {
      timer.set(() => {
        ticks.push(now())
        // The deadline lies between these two estimates, however long we are preempted.
        phases.push([now() + timer.remaining, timer.remaining + now()])
        if (ticks.length === 100) spin(period * 2.5)
        if (ticks.length === 500) resolve(timer.stop())
      })
    })
    expect(ticks.filter((time, index) => time < before + (index + 1) * period)).toEqual([])
    const onGrid = ([low, high]) => Math.floor((high + 1e-6 - before) / period) * period >= low - 1e-6 - origin
    expect(phases.filter((bounds) => !onGrid(bounds))).toEqual([])
  })

  it.each([0, -1, Number.NEGATIVE_INFINITY])('fires once for after = %d', async (after) => {
    let calls = 0
    new Timer().set(() => calls++).start(after)
    await turns()
    expect(calls).toBe(1)
  })

  it.each([31 * 86400, 1e300, Number.POSITIVE_INFINITY])('takes a delay of %d seconds', async (after) => {
    const timer = new Timer().start(after)
    await turns()
    expect(timer.active).toBe(true)
    expect(timer.remaining).toBeGreaterThanOrEqual(after - 60)
    timer.stop()
  })

  it.each([0.001, 1 / 3, 1.5e-7, 3600, 86400 * 365, 2.5e6])('gives %d back unchanged', (seconds) => {
    const timer = new Timer().set(seconds, seconds)
    expect([timer.remaining, timer.repeat]).toEqual([seconds, seconds])
  })

  it('starts again with its own delay after it has fired', async () => {
    const timer = new Timer()
    await elapsed(0.02, timer)
    const began = now()
    await nextEvent(timer.start())
    expect(now() - began).toBeGreaterThanOrEqual(0.02)
  })

  it('ignores start() while active, but restarts with arguments or set()', () => {
    const timer = new Timer().start(100)
    spin(0.002)
    expect(timer.start().remaining).toBeLessThan(99.999)
    expect(timer.start(200).remaining).toBeGreaterThan(150)
    expect(timer.set(10).remaining).toBeLessThanOrEqual(10)
    expect(timer.active).toBe(true)
    timer.stop()
  })

  it('follows the rules of again()', async () => {
    const timer = new Timer().start(100)
    expect(timer.again().active).toBe(false)
    expect(timer.again().active).toBe(false)
    timer.repeat = 50
    expect(timer.again().remaining).toBeGreaterThan(40)
    const began = now()
    await nextEvent(timer.again(0.02))
    expect(now() - began).toBeGreaterThanOrEqual(0.02)
    expect(timer.repeat).toBe(0.02)
  })

  it('takes a new repeat from the next event on, without a restart', async () => {
    const timer = new Timer().start(0.001)
    timer.repeat = 100
    const left = await new Promise((resolve) => timer.set(() => resolve(timer.remaining)))
    expect(left).toBeGreaterThan(50)
    timer.stop()
  })

  it('drops a pending event when it is put off', () => {
    const loop = newLoop({ attach: false })
    const calls = []
    const putOff = [loop.timer(-2, 100, () => calls.push('again')), loop.timer(-1, 0, () => calls.push('start'))]
    loop.timer(-3, 0, () => {
      putOff[0].again()
      putOff[1].start(100)
    })
    loop.run(RUN_NOWAIT)
    expect(calls).toEqual([])
    expect(loop.watchers()).toHaveLength(2)
  })

  it.each([
    [['1'], 'ERR_INVALID_ARG_TYPE', /after/],
    [[undefined], 'ERR_INVALID_ARG_TYPE', /after/],
    [[null], 'ERR_INVALID_ARG_TYPE', /after/],
    [[Number.NaN], 'ERR_OUT_OF_RANGE', /after/],
    [[1, -1], 'ERR_OUT_OF_RANGE', /repeat must be a finite number of seconds, 0 or more; received -1/],
    [[1, Number.POSITIVE_INFINITY], 'ERR_OUT_OF_RANGE', /repeat/],
    [[1, 1n], 'ERR_INVALID_ARG_TYPE', /repeat/],
  ])('refuses start(%o) and stays as it was', (args, code, message) => {
    const timer = new Timer().start(100, 7)
    expect(() => timer.start(...args)).toThrow(withCode(code))
    expect(() => timer.start(...args)).toThrow(message)
    expect([timer.active, timer.repeat, timer.remaining > 50]).toEqual([true, 7, true])
    timer.stop()
  })

  it('is never early when precise', async () => {
    const timer = new Timer()
    timer.precise = true
    const took = []
    for (let round = 0; round < 500; round++) took.push(await elapsed(250e-6, timer))
    expect(Math.min(...took)).toBeGreaterThanOrEqual(250e-6)
  })

  it('is woken by its timerfd when precise, whatever timeout the poll has', async () => {
    const loop = newLoop()
    loop.setTimeoutCollectInterval(3600)
    const timer = new Timer(loop).start(0.05)
    timer.precise = true
    expect(await nextEvent(timer)).toBe(TIMER)
  })
})

describe('more timers than the heap takes', () => {
  it('fire in the order of their deadlines, never early, through restarts and stops', async () => {
    const count = 20_000
    const fired = []
    const bounds = new Map()
    const start = (timer, seconds) => {
      const low = now() + seconds
      timer.start(seconds)
      bounds.set(timer, [low, now() + seconds])
    }
    const timers = Array.from({ length: count }, () => new Timer().set((timer) => fired.push([timer, now()])))
    for (const [index, timer] of timers.entries()) start(timer, 1000 + ((index * 7919) % 5000))
    await turns()
    for (const [index, timer] of timers.entries()) start(timer, ((index * 104729) % 300) / 1000)
    for (const [index, timer] of timers.entries()) {
      if (index % 4 === 0) timer.stop()
      if (index % 4 === 1) start(timer, 0.3)
    }
    await nextEvent(new Timer().start(0.3))

    expect(new Set(fired.map(([timer]) => timer))).toEqual(new Set(timers.filter((_, index) => index % 4 !== 0)))
    expect(fired).toHaveLength(count * 0.75)
    expect(fired.filter(([timer, time]) => time < bounds.get(timer)[0])).toHaveLength(0)
    const outOfOrder = fired.filter(
      ([timer], index) => index > 0 && bounds.get(timer)[1] < bounds.get(fired[index - 1][0])[0],
    )
    expect(outOfOrder).toHaveLength(0)
  })

  it('fire exactly once after being brought forward over and over', () => {
    const loop = newLoop({ attach: false })
    let calls = 0
    const timers = Array.from({ length: 3000 }, () => new Timer(loop).set(() => calls++))
    for (let round = 20; round >= 0; round--) for (const timer of timers) timer.start(round * 1000 + 0.02)
    loop.run()
    expect(calls).toBe(3000)
  })

  it('all come in one iteration if all are due', () => {
    const loop = newLoop({ attach: false })
    let calls = 0
    for (let index = 0; index < 100_000; index++) loop.timer(0.05, 0, () => calls++)
    spin(0.06)
    loop.run(RUN_NOWAIT)
    expect(calls).toBe(100_000)
  })
})
