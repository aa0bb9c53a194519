import { TestClock } from '@node-libev/ev/testing'
import { createScheduler, evScheduler, interval, Loop, periodic, timer } from '@node-libev/ev-rx'
import * as rx from 'rxjs'
import { describe, expect, it, vi } from 'vitest'
import { defer, now, spin } from '#support'

const NOON = Date.UTC(2030, 0, 1, 12)
const all = (source) => rx.lastValueFrom(source.pipe(rx.toArray()))

function newClock() {
  const clock = new TestClock({ wallTime: new Date(NOON) })
  defer(() => clock.loop.destroy())
  return clock
}

/** Each notification with its time, while `advance` runs. */
async function record(source, time, advance) {
  const log = []
  const note = (what) => log.push([Math.round(time() - NOON), what])
  const subscription = source.subscribe({ next: note, error: ({ name }) => note(name), complete: () => note('end') })
  await advance()
  subscription.unsubscribe()
  return log
}

function onTestClock(make, seconds = 2) {
  const clock = newClock()
  const { loop } = clock
  return record(
    make({ loop }),
    () => loop.time() * 1000,
    () => clock.advance(seconds),
  )
}

async function onFakeTimers(source) {
  vi.useFakeTimers({ now: NOON, toFake: ['Date', 'setInterval', 'clearInterval'] })
  try {
    return await record(source, Date.now, () => vi.advanceTimersByTime(2000))
  } finally {
    vi.useRealTimers()
  }
}

describe('timer and interval', () => {
  it.each([
    ['timer', [100]],
    ['timer', [0]],
    ['timer', [-5]],
    ['timer', [new Date(NOON + 250)]],
    ['timer', [new Date(NOON - 250)]],
    ['timer', [100, 30]],
    ['timer', [100, -1]],
    ['timer', [100, undefined]],
    ['timer', [new Date(NOON + 250), 40]],
    ['interval', [70]],
    ['interval', [0]],
    ['interval', [-1]],
  ])("%s%j emits what RxJS's own does, at the same times", async (name, args) => {
    const expected = await onFakeTimers({ timer: rx.timer, interval: rx.interval }[name](...args).pipe(rx.take(5)))
    expect(await onTestClock((options) => ({ timer, interval })[name](...args, options).pipe(rx.take(5)))).toEqual(
      expected,
    )
  })

  it('take a period of 0 to mean as often as can be', async () => {
    expect(await all(timer(1, 0).pipe(rx.take(5)))).toEqual(await all(rx.timer(1, 0).pipe(rx.take(5))))
  })

  it.each([false, true])('never emit early, with precise: %s', async (precise) => {
    const began = now()
    const times = all(interval(1.5, { precise }).pipe(rx.take(30), rx.map(now)))
    expect(Loop.default().watchers()).toMatchObject([{ precise }])
    expect((await times).filter((time, tick) => time - began < (tick + 1) * 0.0015)).toEqual([])
  })

  it('meet a date although the clock is set back in the last millisecond, which a precise timer covers', async () => {
    const clock = newClock()
    const { loop } = clock
    const source = timer(new Date(NOON + 500), 100, { loop, precise: true }).pipe(rx.take(2))
    const log = await record(
      source,
      () => loop.time() * 1000,
      async () => {
        await clock.advance(0.499)
        clock.setWallTime(new Date(NOON))
        await clock.advance(1)
      },
    )
    expect(log).toEqual([
      [500, 0],
      [600, 1],
      [600, 'end'],
    ])
  })

  it('have no limit at 24.8 days', async () => {
    const month = 30 * 86_400
    expect(await onTestClock((options) => interval(month * 1000, options), 2.5 * month)).toEqual([
      [month * 1000, 0],
      [month * 2000, 1],
    ])
  })
})

describe('periodic', () => {
  it.each([
    ['a date', [new Date(NOON + 500)], [500, 'end']],
    ['an offset and an interval', [250, 1000], [250, 1250]],
    ['a schedule', [(time) => new Date(Math.round(time) + 750)], [750, 1500]],
    ["libev's three arguments", [0, 0, (time) => time + 750], [750, 1500]],
  ])('emits the times of %s', async (_, args, expected) => {
    const sinceNoon = rx.map((time) => Math.round(time - NOON))
    const log = await onTestClock((options) => periodic(...args, options).pipe(sinceNoon))
    expect(log.map(([, what]) => what)).toEqual(expected)
  })

  it('follows the wall clock when it is set, which a timer does not notice', async () => {
    const clock = newClock()
    const { loop } = clock
    const named = { periodic: periodic(NOON + 60_000, { loop }), timer: timer(60_000, { loop }) }
    const first = rx.firstValueFrom(rx.merge(...Object.keys(named).map((name) => named[name].pipe(rx.map(() => name)))))
    clock.setWallTime(new Date(NOON + 59_000))
    await clock.advance(1)
    expect(await first).toBe('periodic')
  })

  it('refuses a catchUp that is no boolean', async () => {
    await expect(all(periodic(0, 1000, { catchUp: 1 }))).rejects.toMatchObject({
      code: 'ERR_INVALID_ARG_TYPE',
      message: expect.stringContaining('options.catchUp'),
    })
  })

  it('sends what a schedule throws to the error channel', async () => {
    const schedule = (time) => {
      if (time > NOON + 50) throw new SyntaxError('no more')
      return time + 100
    }
    const clock = newClock()
    const outcome = all(periodic(schedule, { loop: clock.loop })).catch((error) => error)
    await clock.advance(1)
    expect(await outcome).toBeInstanceOf(SyntaxError)
    expect(clock.loop.watchers()).toEqual([])
  })
})

describe('evScheduler', () => {
  const TIMES = [10, 23, 31, 140, 152, 400, 417, 433, 449, 800]
  const uneven = (scheduler) => rx.merge(...TIMES.map((ms) => rx.timer(ms, scheduler).pipe(rx.map(() => ms))))
  const burst = rx.range(0, 50)

  it.each(
    Object.entries({
      delay: (s) => uneven(s).pipe(rx.delay(55, s)),
      'delay until a date': (s) => rx.timer(23, s).pipe(rx.delay(new Date(NOON + 300), s)),
      'delay of a burst': (s) => burst.pipe(rx.delay(55, s)),
      debounceTime: (s) => uneven(s).pipe(rx.debounceTime(50, s)),
      throttleTime: (s) => uneven(s).pipe(rx.throttleTime(25, s)),
      'trailing throttleTime': (s) => uneven(s).pipe(rx.throttleTime(25, s, { leading: true, trailing: true })),
      timeout: (s) => uneven(s).pipe(rx.timeout({ each: 200, scheduler: s })),
      bufferTime: (s) => uneven(s).pipe(rx.bufferTime(111, s)),
      'overlapping bufferTime': (s) => uneven(s).pipe(rx.bufferTime(111, 67, s)),
      observeOn: (s) => uneven(s).pipe(rx.observeOn(s, 5)),
      'observeOn of a burst': (s) => burst.pipe(rx.observeOn(s)),
      interval: (s) => rx.interval(30, s).pipe(rx.take(5), rx.timestamp(s)),
    }),
  )('gives what asyncScheduler gives, at the same times, for %s', async (_, pipeline) => {
    const expected = await onFakeTimers(pipeline(rx.asyncScheduler))
    expect(await onTestClock((options) => pipeline(createScheduler(options)))).toEqual(expected)
  })

  it.each(
    Object.entries({
      delay: (s) => rx.range(0, 2000).pipe(rx.delay(2, s)),
      observeOn: (s) => rx.range(0, 2000).pipe(rx.observeOn(s)),
      debounceTime: (s) => rx.concat(burst, rx.NEVER).pipe(rx.debounceTime(2, s), rx.take(1)),
      throttleTime: (s) => burst.pipe(rx.throttleTime(2, s, { leading: true, trailing: true })),
      timeout: (s) => rx.concat(burst, rx.NEVER).pipe(rx.timeout({ each: 2, with: () => ['late'], scheduler: s })),
      bufferTime: (s) => rx.concat(burst, rx.NEVER).pipe(rx.bufferTime(2, s), rx.take(3)),
    }),
  )('gives what asyncScheduler gives in real time, for %s', async (_, pipeline) => {
    expect(await all(pipeline(evScheduler))).toEqual(await all(pipeline(rx.asyncScheduler)))
  })

  it.each([
    ['the same delay counts from the start of the work, as an interval does', 50, true],
    ['another delay counts from the call', 51, false],
  ])('for work that schedules itself, %s', async (_, delay, counted) => {
    const loop = Loop.default()
    const due = await new Promise((resolve) => {
      evScheduler.schedule(function () {
        spin(0.03)
        // With the clock stopped, the load on the machine plays no part.
        loop.suspend()
        this.schedule(undefined, delay)
        resolve(loop.watchers()[0].remaining)
        loop.resume()
        this.unsubscribe()
      }, 50)
    })
    if (counted) expect(due).toBeLessThanOrEqual(0.02)
    else expect(due).toBeCloseTo(0.051, 5)
  })

  it('keeps the ticks of an interval a whole period apart, although their work counts towards it', async () => {
    const began = now()
    const times = await all(
      rx.interval(5, evScheduler).pipe(
        rx.take(5),
        rx.map(now),
        rx.tap(() => spin(0.003)),
      ),
    )
    expect(times.filter((time, tick) => time - began < (tick + 1) * 0.005)).toEqual([])
  })

  it.each([Number.NaN, -1, undefined])('takes a delay of %s for 0', async (delay) => {
    const source = (options) =>
      rx.timer(0, createScheduler(options)).pipe(rx.observeOn(createScheduler(options), delay))
    expect(await onTestClock(source)).toEqual([
      [0, 0],
      [0, 'end'],
    ])
  })

  it('never runs work early', async () => {
    const began = now()
    expect(await new Promise((resolve) => evScheduler.schedule(resolve, 5.5, 'state'))).toBe('state')
    expect(now() - began).toBeGreaterThanOrEqual(0.0055)
  })

  it('passes its options on, and stops the timer of cancelled work for good', () => {
    const action = createScheduler({ precise: true, priority: 1, ref: false }).schedule(() => {}, 1000)
    const [watcher] = Loop.default().watchers()
    expect([watcher.precise, watcher.priority, watcher.hasRef()]).toEqual([true, 1, false])
    action.unsubscribe()
    action.schedule(undefined, 1000)
    expect(watcher.active).toBe(false)
  })

  it('cancels work that throws, and passes the error to the loop', async () => {
    const clock = newClock()
    const errors = []
    clock.loop.onError = ({ message }) => errors.push(message)
    createScheduler({ loop: clock.loop }).schedule(function () {
      this.schedule(undefined, 10)
      throw new Error('broken')
    })
    await clock.advance(1)
    expect(errors).toEqual(['broken'])
  })
})
