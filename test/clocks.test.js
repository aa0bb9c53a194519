// In every layer, a duration follows the monotonic clock and a date the wall clock. To a process, a sleep of the
// machine is a jump of the wall clock forwards.

import { createRequire } from 'node:module'
import { describe, expect, it } from 'vitest'
import { child, defer, pipe } from '#support'
import { Async, NONE, Periodic, Timer } from '../packages/ev/dist/index.js'
import { TestClock } from '../packages/ev/dist/testing.js'
import * as promise from '../packages/ev-promise/dist/index.js'
import * as evRx from '../packages/ev-rx/dist/index.js'

const rx = createRequire(new URL('../packages/ev-rx/package.json', import.meta.url))('rxjs')

const NOON = Date.UTC(2030, 0, 1, 12)
const HOUR = 3_600_000

/** Sets the wall clock by `jump` ms, 40 ms after `begin`. Resolves with the ms that passed until `begin`'s result. */
async function elapsed(begin, jump) {
  const clock = new TestClock({ wallTime: new Date(NOON) })
  const { loop } = clock
  defer(() => loop.destroy())
  const began = loop.monotonic()
  let ms
  const result = begin(loop, evRx.createScheduler({ loop }))
  Promise.resolve(rx.isObservable(result) ? rx.firstValueFrom(result) : result).then(() => {
    ms = Math.round((loop.monotonic() - began) * 1000)
  })
  await clock.advance(0.04)
  clock.setWallTime(new Date(NOON + 40 + jump))
  await clock.advance((4 * HOUR) / 1000)
  return ms
}

const fired = (watcher) => new Promise((resolve) => watcher.set(() => resolve(watcher.stop())))
const timedOut = (wait) => expect(wait).rejects.toMatchObject({ code: 'ETIMEDOUT' })
const open = (...values) => rx.concat(values, rx.NEVER)
const second = rx.skip(1)

const durationsOf100 = {
  Timer: (loop) => fired(new Timer(loop).start(0.1)),
  'Timer.again': (loop) => fired(new Timer(loop).again(0.1)),
  'a repeating Timer': (loop) => evRx.fromWatcher(() => new Timer(loop).set(0.03, 0.07)).pipe(second),
  'loop.once': (loop) => new Promise((resolve) => loop.once(-1, NONE, 0.1, resolve)),
  sleep: (loop) => promise.sleep(100, { loop }),
  'a precise sleep': (loop) => promise.sleep(100, { loop, precise: true }),
  "ev-promise's interval": async (loop) => {
    for await (const tick of promise.interval(25, { loop })) if (tick === 3) return
  },
  'once of a descriptor': (loop) => promise.once(pipe()[0], promise.READ, 100, { loop }),
  'the timeout of once': (loop) => timedOut(promise.once(new Async(loop), { timeout: 100 })),
  'the timeout of events': (loop) => timedOut(promise.events(new Async(loop), { timeout: 100 }).next()),
  'the timeout of sleepUntil': (loop) => timedOut(promise.sleepUntil(NOON + 2 * HOUR, { loop, timeout: 100 })),
  'the timeout of signalled': (loop) => timedOut(promise.signalled('SIGUSR2', { loop, timeout: 100 })),
  'the timeout of exited': (loop) => timedOut(promise.exited(child('sleep', ['60']), { loop, timeout: 100 })),
  'the timeout of changed': (loop) => timedOut(promise.changed(import.meta.filename, { loop, timeout: 100 })),
  'the timeout of readable': (loop) => timedOut(promise.readable(pipe()[0], { loop, timeout: 100 })),
  "ev-rx's timer": (loop) => evRx.timer(100, { loop }),
  "ev-rx's interval": (loop) => evRx.interval(50, { loop }).pipe(second),
  'the period after a date': (loop) => evRx.timer(new Date(NOON + 10), 90, { loop }).pipe(second),
  "RxJS's timer": (_, s) => rx.timer(100, s),
  "RxJS's interval": (_, s) => rx.interval(50, s).pipe(second),
  delay: (_, s) => open(1).pipe(rx.delay(100, s)),
  debounceTime: (_, s) => open(1).pipe(rx.debounceTime(100, s)),
  'debounceTime, with a value before the jump': (_, s) =>
    rx.merge(open(1), rx.timer(30, s)).pipe(rx.debounceTime(70, s)),
  'debounceTime, with a value after it': (_, s) => rx.merge(open(1), rx.timer(45, s)).pipe(rx.debounceTime(55, s)),
  throttleTime: (_, s) => open(1).pipe(rx.throttleTime(100, s, { leading: false, trailing: true })),
  auditTime: (_, s) => open(1).pipe(rx.auditTime(100, s)),
  sampleTime: (_, s) => open(1).pipe(rx.sampleTime(100, s)),
  bufferTime: (_, s) => open(1).pipe(rx.bufferTime(100, s)),
  windowTime: (_, s) => open(1).pipe(rx.windowTime(100, s), second),
  timeout: (_, scheduler) => open().pipe(rx.timeout({ each: 100, with: () => [1], scheduler })),
}

const AT = NOON + 2 * HOUR
const datesInTwoHours = {
  Periodic: (loop) => fired(new Periodic(loop).start(AT / 1000)),
  'loop.periodic': (loop) => new Promise((resolve) => loop.periodic(new Date(AT), 0, resolve)),
  'Periodic with an interval': (loop) => fired(new Periodic(loop).start(AT / 1000, 86_400)),
  'Periodic with reschedule': (loop) =>
    fired(new Periodic(loop).start(0, 0, (now) => (now < AT / 1000 ? AT / 1000 : Infinity))),
  sleepUntil: (loop) => promise.sleepUntil(new Date(AT), { loop }),
  "ev-rx's timer": (loop) => evRx.timer(new Date(AT), { loop }),
  "ev-rx's precise timer": (loop) => evRx.timer(new Date(AT), { loop, precise: true }),
  "ev-rx's timer with a period": (loop) => evRx.timer(new Date(AT), 1000, { loop }),
  periodic: (loop) => evRx.periodic(new Date(AT), { loop }),
  'periodic with an interval': (loop) => evRx.periodic(new Date(AT), 24 * HOUR, { loop }),
  'periodic with a schedule': (loop) => evRx.periodic((now) => (now < AT ? new Date(AT) : Infinity), { loop }),
  'delayWhen over timer': (loop) => open(1).pipe(rx.delayWhen(() => evRx.timer(new Date(AT), { loop }))),
}

// RxJS makes a duration of the date at once, so these are begun after the jump, and after a debounce across it.
const afterTheJump = (s, source) =>
  open(1).pipe(
    rx.debounceTime(100, s),
    rx.switchMap(() => source),
  )
const datesOfRxjs = {
  "RxJS's timer": (_, s) => afterTheJump(s, rx.timer(new Date(AT), s)),
  delay: (_, s) => afterTheJump(s, open(1).pipe(rx.delay(new Date(AT), s))),
  timeout: (_, s) => afterTheJump(s, open().pipe(rx.timeout({ first: new Date(AT), with: () => [1], scheduler: s }))),
}

describe.each([
  ['forwards', HOUR],
  ['back', -HOUR],
])('with the wall clock set %s', (_, jump) => {
  it.each(Object.entries(durationsOf100))('%s takes as long as before', async (_, begin) => {
    expect(await elapsed(begin, jump)).toBe(100)
  })

  it.each([...Object.entries(datesInTwoHours), ...Object.entries(datesOfRxjs)])(
    '%s meets its date',
    async (_, begin) => {
      expect(await elapsed(begin, jump)).toBe(2 * HOUR - jump)
    },
  )
})

describe('after a sleep of the machine past its date', () => {
  it.each(['Periodic', 'sleepUntil', "ev-rx's timer", 'periodic'])('%s is due at once', async (name) => {
    expect(await elapsed(datesInTwoHours[name], 3 * HOUR)).toBe(40)
  })
})
