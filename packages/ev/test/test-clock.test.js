import { Io, READ, Timer } from '@node-libev/ev'
import { write } from '@node-libev/ev/fd'
import { Proactor } from '@node-libev/ev/proactor'
import { TestClock } from '@node-libev/ev/testing'
import { describe, expect, it, vi } from 'vitest'
import { defer, nextEvent, pipe, printed, socketpair, turns, withCode } from '#support'

function newClock() {
  const clock = new TestClock()
  defer(() => clock[Symbol.dispose]())
  return clock
}

describe('TestClock', () => {
  it('fires each timer at its own time, and none before advance()', async () => {
    const clock = newClock()
    const times = []
    for (const after of [3, 0.00025, 1]) clock.loop.timer(after, 0, () => times.push(clock.loop.monotonic()))
    await nextEvent(new Timer().start(0.01))
    expect(times).toEqual([])
    await clock.advance(1)
    expect(times).toEqual([0.00025, 1])
    await clock.advance(5)
    expect([times[2], clock.loop.monotonic()]).toEqual([3, 6])
  })

  it('fires timers with one deadline in the order of their starts', async () => {
    const clock = newClock()
    const order = []
    for (let index = 0; index < 50; index++) clock.loop.timer(1, 0, () => order.push(index))
    await clock.advance(1)
    expect(order).toEqual([...Array(50).keys()])
  })

  it('lets promises start further timers on the way', async () => {
    const clock = newClock()
    let steps = 0
    const walk = async () => {
      for (;;) steps += Number((await nextEvent(new Timer(clock.loop).start(0.1))) !== 0)
    }
    walk()
    await clock.advance(1)
    expect(steps).toBe(10)
  })

  it('passes a day of seconds', async () => {
    const clock = newClock()
    const began = clock.loop.time()
    let ticks = 0
    clock.loop.timer(1, 1, () => ticks++)
    await Promise.all([clock.advance(43200), clock.advance(43200)])
    expect(ticks).toBe(86400)
    expect(clock.loop.time() - began).toBeCloseTo(86400, 3)
  })

  it('leaves descriptors real, and other loops and clocks alone', async () => {
    const [clock, other] = [newClock(), newClock()]
    const bystanders = [other.loop.timer(100, 0, vi.fn()), new Timer().start(100)]
    const [from, to] = pipe()
    const io = new Io(clock.loop).start(from, READ)
    await clock.advance(1000)
    write(to, Buffer.from('x'))
    expect(await nextEvent(io)).toBe(READ)
    expect(bystanders.map((timer) => timer.active)).toEqual([true, true])
    bystanders[1].stop()
  })

  it('lets the wall clock, but not timers, go on during a suspension', async () => {
    const clock = newClock()
    const timer = clock.loop.timer(10, 0, vi.fn())
    const began = clock.loop.time()
    await clock.advance(4)
    clock.loop.suspend()
    await clock.advance(100)
    clock.loop.resume()
    await clock.advance(5)
    expect([timer.remaining, Math.round(clock.loop.time() - began)]).toEqual([1, 109])
  })

  it("governs a proactor's limits", async () => {
    const clock = newClock()
    const proactor = new Proactor({ loop: clock.loop })
    const conn = proactor.adopt(socketpair()[0])
    proactor.read('timeout', conn, null, { timeout: 60 })
    proactor.read('deadline', conn, null, { deadline: new Date(clock.loop.time() * 1000 + 3_600_000) })
    for (const [seconds, context] of [
      [60, 'timeout'],
      [3540, 'deadline'],
    ]) {
      await clock.advance(seconds)
      expect(await proactor.waitIO()).toMatchObject([{ context, error: { code: 'ERR_EV_DEADLINE' } }])
    }
  })

  it('ends an advance when its loop is destroyed, and refuses bad times', async () => {
    const clock = newClock()
    await expect(clock.advance(-1)).rejects.toEqual(withCode('ERR_OUT_OF_RANGE'))
    expect(() => clock.setWallTime(new Date('never'))).toThrow(withCode('ERR_OUT_OF_RANGE'))
    clock.loop.timer(1, 0, () => clock.loop.destroy())
    await clock.advance(10)
    await turns()
    await expect(clock.advance(1)).rejects.toEqual(withCode('ERR_EV_LOOP_DESTROYED'))
  })

  it('does not keep the process alive with its timers', async () => {
    const output = await printed(
      async (url) => {
        const clock = new (await import(url)).TestClock()
        clock.loop.timer(1, 1, () => console.log('tick'))
        await clock.advance(2)
      },
      new URL('../dist/testing.js', import.meta.url),
    )
    expect(output).toBe('tick\ntick')
  })
})
