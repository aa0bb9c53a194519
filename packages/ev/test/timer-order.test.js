// The queues in front of libev's heap, against a plain sort.
import { RUN_NOWAIT, RUN_ONCE, Timer } from '@node-libev/ev'
import { TestClock } from '@node-libev/ev/testing'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { defer, newLoop, printed, runs, spin } from '#support'

it('each iteration fires just the timers that are due, by priority and then by deadline', () => {
  const check = (count, random) => {
    const loop = newLoop({ attach: false })
    const next = (limit) => random.next().value % limit
    const deadlines = new Map()
    let fired = []
    const timers = Array.from({ length: count }, () => new Timer(loop).set((timer) => fired.push(timer)))
    const start = (timer) => {
      const after = [next(8000) / 1e6 - 0.002, next(100_000) / 1e6, 1000][next(3)]
      deadlines.set(timer, loop.monotonic() + timer.start(after).remaining)
    }
    const stop = (timer) => deadlines.delete(timer.stop())
    const move = (timer) => Object.assign(timer, { priority: next(2) })

    // While the clock stands still, the deadlines and the time of the iteration are known exactly.
    loop.suspend()
    timers.forEach(start)
    for (let round = 0; round < 12; round++) {
      for (let step = 0; step < count / 8; step++) [start, start, stop, move][next(4)](timers[next(count)])
      loop.resume()
      spin(next(8) / 1000)
      loop.suspend()
      const now = loop.monotonic()
      fired = []
      loop.run(RUN_NOWAIT)

      const keys = fired.map((timer) => [-timer.priority, Math.round(deadlines.get(timer) * 1e7)])
      const backwards = keys.filter(([rank, time], index) => {
        const [lastRank, lastTime] = keys[index - 1] ?? [rank, time]
        return rank < lastRank || (rank === lastRank && time < lastTime - 1)
      })
      // A clock that stands still is read three microseconds ahead.
      const wrong = fired.filter((timer) => !(deadlines.get(timer) < now + 4e-6 && deadlines.delete(timer)))
      const missed = [...deadlines.values()].filter((deadline) => deadline < now)
      expect([backwards, wrong, missed]).toEqual([[], [], []])
    }
    expect(loop.watchers()).toHaveLength(deadlines.size)
    loop.destroy()
  }
  fc.assert(
    fc.property(fc.constantFrom(20, 1500, 8000), fc.noShrink(fc.noBias(fc.infiniteStream(fc.nat()))), check),
    runs(8),
  )
})

it('a restart, or a new timer in the place of a stopped one, goes behind those with the same deadline', async () => {
  const clock = new TestClock()
  defer(() => clock.loop.destroy())
  const order = []
  const named = (name) => clock.loop.timer(1, 0, () => order.push(name))
  const [restarted, stopped] = [named('restarted'), named('stopped'), named('left')]
  await clock.advance(0)
  restarted.start(1)
  stopped.stop()
  named('new')
  await clock.advance(1)
  expect(order).toEqual(['left', 'restarted', 'new'])
})

it('a stopped timer neither wakes the loop nor keeps an idle watcher from firing', () => {
  const loop = newLoop({ attach: false })
  const seen = []
  const stopped = [0.01, 0.02].map((after) => loop.timer(after, 0, () => seen.push('stopped')))
  loop.verify()
  stopped[0].stop()
  stopped[1].start(-1)
  loop.verify()
  stopped[1].stop()
  loop.idle((idle) => seen.push(idle.stop().kind))
  loop.run(RUN_NOWAIT)
  loop.timer(0.03, 0, () => seen.push('last'))
  loop.run(RUN_ONCE)
  expect(seen).toEqual(['idle', 'last'])
})

it('thousands of repeating timers that have fallen behind fire once in an iteration', () => {
  const loop = newLoop({ attach: false })
  let calls = 0
  for (let index = 0; index < 5000; index++) loop.timer(0, 1e-6, () => calls++)
  for (let round = 1; round <= 3; round++) {
    spin(0.001)
    loop.run(RUN_NOWAIT)
    expect(calls).toBe(round * 5000)
  }
})

it('restarts leave nothing behind', async () => {
  const output = await printed(() => {
    const loop = new Loop({ attach: false })
    loop.timer(100, 0, () => {})
    const timer = new Timer(loop)
    const growthOf = (count) => {
      const before = process.memoryUsage.rss()
      for (let index = 0; index < count; index++) timer.start(1000)
      return process.memoryUsage.rss() - before
    }
    growthOf(2e6)
    console.log(growthOf(4e6) / 4e6)
  })
  // An entry is sixteen bytes.
  expect(Number(output)).toBeLessThan(8)
})
