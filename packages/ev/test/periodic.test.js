import { join } from 'node:path'
import { PERIODIC, Periodic, time } from '@node-libev/ev'
import { TestClock } from '@node-libev/ev/testing'
import { describe, expect, it, vi } from 'vitest'
import { commandOf, compile, defer, newLoop, nextEvent, outputOf, start, withCode } from '#support'

function clockAt(iso) {
  const clock = new TestClock({ wallTime: new Date(iso) })
  defer(() => clock.loop.destroy())
  const fired = []
  const periodic = new Periodic(clock.loop).set(() =>
    fired.push(new Date(Math.round(clock.loop.now() * 1000)).toISOString()),
  )
  return { clock, periodic, fired }
}

describe('Periodic', () => {
  it('fires once at an absolute time, never early', async () => {
    const at = time() + 0.03
    const periodic = new Periodic().start(at)
    expect(periodic.at).toBe(at)
    const seen = await new Promise((resolve) =>
      periodic.set((_, revents) => resolve([revents, periodic.active, time() >= at])),
    )
    expect(seen).toEqual([PERIODIC, false, true])
  })

  it('fires at once for a time in the past', async () => {
    expect(await nextEvent(new Periodic().start(0))).toBe(PERIODIC)
  })

  it.each([0.25, -1e18 + 1024, 1e300])('finds its next time from offset %d', (offset) => {
    const before = time()
    const periodic = new Periodic(newLoop()).start(offset, 1)
    expect(periodic.at % 1).toBe(offset === 0.25 ? 0.25 : 0)
    expect([periodic.at > before - 0.001, periodic.at <= time() + 1]).toEqual([true, true])
  })

  it('survives an interval below the resolution of the clock', async () => {
    expect(await nextEvent(new Periodic().start(0, 1e-300))).toBe(PERIODIC)
  })

  it('asks reschedule for each time, in a blocking run too', () => {
    const loop = newLoop({ attach: false })
    const asked = []
    const fired = []
    const reschedule = (now) => asked[asked.push(now + 0.01) - 1]
    loop.periodic(0, 0, reschedule, (periodic) => {
      fired.push([time() >= asked.at(-2), periodic.at === asked.at(-1)])
      if (fired.length === 3) periodic.stop()
    })
    loop.run()
    expect(fired).toEqual(Array(3).fill([true, true]))
  })

  const faults = [
    ['returns the past', (now) => now - 1, withCode('ERR_OUT_OF_RANGE')],
    ['returns NaN', () => Number.NaN, withCode('ERR_OUT_OF_RANGE')],
    ['returns nothing', () => {}, withCode('ERR_INVALID_ARG_TYPE')],
    ['throws', () => JSON.parse('{'), expect.any(SyntaxError)],
  ]

  it.each(faults)('goes on as it was if a new reschedule %s', (_, reschedule, error) => {
    const periodic = new Periodic(newLoop()).start(1e12)
    expect(() => periodic.start(0, 0, reschedule)).toThrow(error)
    expect([periodic.active, periodic.at]).toEqual([true, 1e12])
  })

  it.each(faults)(
    'stops, with the event delivered and the error reported, if reschedule later %s',
    (_, fault, error) => {
      const loop = newLoop({ attach: false })
      loop.onError = vi.fn()
      const periodic = loop.periodic(
        0,
        0,
        vi.fn(fault).mockImplementationOnce((now) => now),
        vi.fn(),
      )
      loop.run()
      expect(loop.onError.mock.calls).toEqual([[error, periodic]])
      expect([periodic.active, periodic.callback.mock.calls.length]).toEqual([false, 1])
    },
  )

  it.each(['stop', 'destroy'])('lets reschedule call %s', (how) => {
    const loop = newLoop({ attach: false })
    const reschedule = vi.fn((now) => {
      if (reschedule.mock.calls.length > 1) (how === 'stop' ? periodic : loop)[how]()
      return now
    })
    const periodic = loop.periodic(0, 0, reschedule, vi.fn())
    loop.run()
    expect([reschedule.mock.calls.length, periodic.callback.mock.calls.length]).toEqual([2, 0])
  })

  it.each([
    [[Number.NaN], 'ERR_OUT_OF_RANGE'],
    [[0, -1], 'ERR_OUT_OF_RANGE'],
    [[Number.POSITIVE_INFINITY, 1], 'ERR_OUT_OF_RANGE'],
    [[0, 0, 'daily'], 'ERR_INVALID_ARG_TYPE'],
  ])('refuses %o', (args, code) => {
    expect(() => new Periodic().start(...args)).toThrow(withCode(code))
  })

  it('takes a new interval at its next event, or at again()', async () => {
    const { clock, periodic, fired } = clockAt('2030-01-01T00:00:30Z')
    periodic.start(0, 60).interval = 600
    periodic.priority = 1
    await clock.advance(600)
    periodic.offset = 45
    periodic.again()
    await clock.advance(60)
    expect(fired.map((iso) => iso.slice(11, 19))).toEqual(['00:01:00', '00:10:00', '00:10:45'])
  })
})

describe('when the wall clock jumps', () => {
  it("a real loop follows the C library's clock in its very next iteration", async () => {
    const shim = compile(join(import.meta.dirname, 'programs/shifted-clock.cc'), '-shared', '-fPIC')
    const command = commandOf(() => {
      const loop = new Loop({ attach: false })
      loop.periodic(ev.time() + 3000, 0, null, () => console.log('absolute'))
      const daily = loop.periodic(ev.time() + 3500, 86400, null, () => console.log('daily'))
      const { at } = daily
      loop.run(ev.RUN_NOWAIT)
      process.env.SHIFT_SECONDS = '3600'
      loop.run(ev.RUN_NOWAIT)
      console.log(Math.round(daily.at - at))
    })
    const env = { ...process.env, LD_PRELOAD: `${process.env.LD_PRELOAD ?? ''} ${shim}` }
    expect(await outputOf(start(command, { env }).ended)).toBe('absolute\n86400')
  })

  it('an absolute periodic fires as soon as its time is past, and a timer does not notice', async () => {
    const { clock, periodic, fired } = clockAt('2030-01-01T00:00:00Z')
    const timer = clock.loop.timer(100, 0, vi.fn())
    periodic.start(Date.parse('2030-06-01T00:00:00Z') / 1000)
    clock.setWallTime(new Date('2031-01-01T00:00:00Z'))
    await clock.advance(0)
    expect([fired, timer.remaining]).toEqual([['2031-01-01T00:00:00.000Z'], 100])
    await clock.advance(99.9)
    expect(timer.callback).not.toHaveBeenCalled()
    await clock.advance(0.1)
    expect(timer.callback).toHaveBeenCalledOnce()
  })

  it.each([
    ['an interval', [0, 3600]],
    ['reschedule', [0, 0, (now) => (Math.floor(now / 3600) + 1) * 3600]],
  ])('one with %s follows it back and forth', async (_, args) => {
    const { clock, periodic, fired } = clockAt('2030-01-01T12:30:00Z')
    periodic.start(...args)
    clock.setWallTime(new Date('2030-01-01T03:59:00Z'))
    await clock.advance(120)
    clock.setWallTime(new Date('2030-01-01T20:59:00Z'))
    await clock.advance(120)
    expect(fired).toEqual(['2030-01-01T04:00:00.000Z', '2030-01-01T21:00:00.000Z'])
  })
})

describe('catchUp', () => {
  const modes = [
    ['an interval', [0, 3600]],
    ['reschedule', [0, 0, (now) => (Math.floor(now / 3600) + 1) * 3600]],
  ]
  const timesOf = (fired) => fired.map((iso) => iso.slice(11, 16))

  /** An hourly periodic that has fired at 13:00, and whose clock was then set back to 12:50. */
  async function setBack(args, catchUp) {
    const { clock, periodic, fired } = clockAt('2030-01-01T12:30:00Z')
    periodic.start(...args).catchUp = catchUp
    await clock.advance(2000)
    clock.setWallTime(new Date('2030-01-01T12:50:00Z'))
    await clock.advance(0)
    return { clock, periodic, fired }
  }

  it('is off at first, and outlasts stop, set and start', () => {
    const periodic = new Periodic(newLoop())
    expect(periodic.catchUp).toBe(false)
    periodic.catchUp = true
    expect(periodic.start(0, 60).stop().set(0, 30).start().catchUp).toBe(true)
  })

  it.each([undefined, null, 1, 'true', {}])('refuses %o, and stays as it was', (value) => {
    const periodic = new Periodic(newLoop()).start(1e12, 1e12)
    periodic.catchUp = true
    const refusal = expect.objectContaining({
      code: 'ERR_INVALID_ARG_TYPE',
      message: expect.stringMatching(/^catchUp/),
    })
    expect(() => Object.assign(periodic, { catchUp: value })).toThrow(refusal)
    expect([periodic.catchUp, periodic.active, periodic.at]).toEqual([true, true, 1e12])
  })

  describe.each(modes)('with %s', (_, args) => {
    it.each([
      [true, ['13:00', '14:00']],
      [false, ['13:00', '13:00', '14:00']],
    ])('can be made %s after a step back', async (catchUp, times) => {
      const { clock, periodic, fired } = await setBack(args, !catchUp)
      periodic.catchUp = catchUp
      await clock.advance(4500)
      expect(timesOf(fired)).toEqual(times)
    })

    it('remembers what has fired through again() and a new priority', async () => {
      const { clock, periodic, fired } = await setBack(args, true)
      periodic.again().priority = 1
      await clock.advance(4500)
      expect(timesOf(fired)).toEqual(['13:00', '14:00'])
    })

    it('fires after a step back for a time that came before its start', async () => {
      const { clock, periodic, fired } = clockAt('2030-01-01T13:01:00Z')
      periodic.start(...args).catchUp = true
      clock.setWallTime(new Date('2030-01-01T12:59:00Z'))
      await clock.advance(120)
      expect(timesOf(fired)).toEqual(['13:00'])
    })

    it('does not fire again for a time that it has caught up with', async () => {
      const { clock, periodic, fired } = clockAt('2030-01-01T12:30:00Z')
      periodic.start(...args).catchUp = true
      for (const time of ['15:10', '13:50']) {
        clock.setWallTime(new Date(`2030-01-01T${time}:00Z`))
        await clock.advance(0)
      }
      await clock.advance(8000)
      expect(timesOf(fired)).toEqual(['15:10', '16:00'])
    })
  })
})

it('a job at local midnight has a day of 23 hours when daylight-saving time begins', async () => {
  vi.stubEnv('TZ', 'Europe/Berlin')
  defer(() => vi.unstubAllEnvs())
  const { clock, periodic, fired } = clockAt('2030-03-29T12:00:00Z')
  periodic.start(0, 0, (now) => new Date(now * 1000).setHours(24, 0, 0, 0) / 1000)
  await clock.advance(3 * 86400)
  expect(fired).toEqual(['2030-03-29T23:00:00.000Z', '2030-03-30T23:00:00.000Z', '2030-03-31T22:00:00.000Z'])
})
