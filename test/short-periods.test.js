// A loop wakes at whole milliseconds. That must not cost a short period any ticks, in any layer.
import * as rx from 'rxjs'
import { expect, it } from 'vitest'
import { now } from '#support'
import { Periodic, Timer } from '../packages/ev/dist/index.js'
import * as promise from '../packages/ev-promise/dist/index.js'
import * as evRx from '../packages/ev-rx/dist/index.js'

const MS = 0.125
const TICKS = 80

const iterating = (missed) => rx.defer(() => promise.interval(MS, { missed }))

it.each(
  Object.entries({
    Timer: evRx.fromWatcher(() => new Timer().set(MS / 1000, MS / 1000)),
    Periodic: evRx.fromWatcher(() => new Periodic().set(0, MS / 1000)),
    "ev-promise's interval": iterating('skip'),
    "ev-promise's interval with missed: 'delay'": iterating('delay'),
    "ev-rx's interval": evRx.interval(MS),
    "ev-rx's timer": evRx.timer(MS, MS),
    "ev-rx's periodic": evRx.periodic(0, MS),
    "RxJS's interval on evScheduler": rx.interval(MS, evRx.evScheduler),
  }),
)('%s gives every tick of a period below a millisecond', async (_, ticks) => {
  // A real stall does drop ticks, so this waits for a round without one. At two ticks a millisecond, none would do.
  for (let periods = Number.POSITIVE_INFINITY; periods > 2 * TICKS; ) {
    const began = now()
    await rx.lastValueFrom(ticks.pipe(rx.take(TICKS)))
    periods = ((now() - began) * 1000) / MS
    expect(periods).toBeGreaterThan(TICKS - 1)
  }
})
