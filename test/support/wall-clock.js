// What every wait for a date must do when the wall clock is set. test/wall-clock.test.js runs these scenarios on the
// test clock, and test/drivers/wall-clock.test.js on a real one.
//
// A scenario is given a `clock` with a `loop`, `step(seconds)` to set it, `suspend(seconds)` for a sleep of the
// machine, `pass(seconds)` to wait, and `defer(cleanUp)`.
import assert from 'node:assert/strict'
import { close, socketpair } from '../../packages/ev/dist/fd.js'
import { Periodic } from '../../packages/ev/dist/index.js'
import { Proactor } from '../../packages/ev/dist/proactor.js'
import { sleep, sleepUntil } from '../../packages/ev-promise/dist/index.js'
import { periodic, timer } from '../../packages/ev-rx/dist/index.js'

const HOUR = 3600
const DAY = 24 * HOUR
/** Seconds that are enough for a slow machine to start the waits, or to notice a step. */
const MARGIN = 2

const dateOf = (seconds) => new Date(seconds * 1000)
const nextDaily = (at, now) => at + (Math.floor((now - at) / DAY) + 1) * DAY

// Each of these starts to wait for the whole second `at`, and returns a function that ends the wait.
const watching = (watcher, fire) => watcher.set(fire).stop.bind(watcher)

function subscribing(source, fire) {
  const subscription = source.subscribe(fire)
  return () => subscription.unsubscribe()
}

const ONCE = {
  Periodic: (loop, at, fire) => watching(new Periodic(loop).start(at), fire),
  sleepUntil(loop, at, fire) {
    const controller = new AbortController()
    const { signal } = controller
    sleepUntil(dateOf(at), { loop, signal }).then(fire, (error) => assert.equal(error.name, 'AbortError'))
    return () => controller.abort()
  },
  "a proactor's deadline"(loop, at, fire) {
    const proactor = new Proactor({ loop })
    const [near, far] = socketpair()
    proactor.read(null, proactor.adopt(near), null, { deadline: dateOf(at) })
    proactor.waitIO().then(
      ([{ error }]) => error.code === 'ERR_EV_DEADLINE' && fire(),
      () => {},
    )
    return () => {
      proactor.close()
      close(far)
    }
  },
  "Rx's timer": (loop, at, fire) => subscribing(timer(dateOf(at), { loop }), fire),
  "Rx's precise timer": (loop, at, fire) => subscribing(timer(dateOf(at), { loop, precise: true }), fire),
  "Rx's timer with a period": (loop, at, fire) => subscribing(timer(dateOf(at), DAY * 1000, { loop }), fire),
  "Rx's periodic": (loop, at, fire) => subscribing(periodic(dateOf(at), { loop }), fire),
}

const daily = (catchUp) => ({
  'Periodic with an interval': (loop, at, fire) =>
    watching(Object.assign(new Periodic(loop), { catchUp }).start(at, DAY), fire),
  'Periodic with reschedule': (loop, at, fire) =>
    watching(
      Object.assign(
        new Periodic(loop).start(0, 0, (now) => nextDaily(at, now)),
        { catchUp },
      ),
      fire,
    ),
  "Rx's periodic with an interval": (loop, at, fire) =>
    subscribing(periodic(dateOf(at), DAY * 1000, { loop, catchUp }), fire),
  "Rx's periodic with a schedule": (loop, at, fire) =>
    subscribing(
      periodic((now) => dateOf(nextDaily(at, now / 1000)), { loop, catchUp }),
      fire,
    ),
})

const GROUPS = { once: ONCE, daily: daily(false), catchUp: daily(true) }

/** Every kind of wait, all for the same time, which is `seconds` from now or up to a second more. */
class Waits {
  constructor(clock, seconds) {
    const { loop } = clock
    this.clock = clock
    this.at = Math.ceil(loop.time() + seconds)
    this.all = Object.entries(GROUPS).flatMap(([group, kinds]) =>
      Object.entries(kinds).map(([kind, begin]) => {
        const times = []
        clock.defer(begin(loop, this.at, () => times.push(loop.time())))
        return { name: `${kind} (${group})`, group, times }
      }),
    )
  }

  /** Sets the clock to `seconds` after the time. */
  stepTo(seconds) {
    this.clock.step(this.at + seconds - this.clock.loop.time())
  }

  /** Waits until the clock is `seconds` past the time. */
  async passTo(seconds) {
    await this.clock.pass(Math.max(0, this.at + seconds - this.clock.loop.time()))
  }

  /** Waits until each has fired as often as `counts` says for its group, and checks that none did more, or early. */
  async expect(counts) {
    const lacking = () => this.all.some(({ group, times }) => times.length < counts[group])
    for (let tries = 0; tries < 200 && lacking(); tries++) await this.clock.pass(0.05)
    await this.clock.pass(0.2)
    const byName = (value) => Object.fromEntries(this.all.map((wait) => [wait.name, value(wait)]))
    assert.deepEqual(
      byName(({ times }) => times.length),
      byName(({ group }) => counts[group]),
    )
    this.expectNoneEarly()
  }

  expectNoneEarly() {
    // A time since 1970 is exact to a fraction of a microsecond.
    assert.deepEqual(
      this.all.filter(({ times }) => times.some((time) => time < this.at - 1e-6)),
      [],
    )
  }
}

const NONE = { once: 0, daily: 0, catchUp: 0 }
const ALL = { once: 1, daily: 1, catchUp: 1 }
const SKIPPED = { once: 1, daily: 0, catchUp: 1 }

/** Steps the clock just after libev has read it, which it then does not do again for half a second. */
async function stepAfterReading(clock, seconds) {
  await clock.pass(0.5)
  clock.loop.nowUpdate()
  clock.step(seconds)
}

async function stepBackAfterFiring(clock, seconds, counts) {
  const waits = new Waits(clock, MARGIN)
  await waits.expect(ALL)
  clock.step(-seconds)
  await clock.pass(0.1)
  waits.stepTo(-MARGIN)
  await waits.passTo(0)
  await waits.expect(counts)
}

export const scenarios = {
  // This comes first since it runs all the code once. Cold, an emulator is too slow for the next to show anything.
  async 'a duration is not cut short by steps in either direction'(clock) {
    const { loop } = clock
    const waits = new Waits(clock, 10 * HOUR)
    const began = loop.monotonic()
    let took
    sleep(1000, { loop }).then(() => {
      took = loop.monotonic() - began
    })
    for (let steps = 0; steps < 200 && took === undefined; steps++) {
      clock.step(steps % 2 ? HOUR : -HOUR)
      await clock.pass(0.05)
    }
    assert(took >= 1 - 1e-6, `it took ${took} s`)
    await waits.expect(NONE)
  },

  async 'a wait that begins right after a step back meets its date'(clock) {
    await stepAfterReading(clock, -HOUR)
    const waits = new Waits(clock, HOUR / 2)
    await waits.expect(NONE)
    waits.stepTo(-MARGIN)
    await waits.expect(ALL)
  },

  async 'a wait that begins right after a step forwards finds a date past that the step has passed'(clock) {
    await stepAfterReading(clock, HOUR)
    await new Waits(clock, -HOUR / 2).expect({ once: 1, daily: 0, catchUp: 0 })
  },

  async "a loop's now() follows a step at once"(clock) {
    for (const seconds of [-HOUR, HOUR]) {
      await stepAfterReading(clock, seconds)
      const behind = clock.loop.time() - clock.loop.now()
      assert(Math.abs(behind) < 60, `it is ${behind} s behind`)
    }
  },

  async 'no step back, however small, makes a wait end early'(clock) {
    const waits = new Waits(clock, MARGIN)
    for (const seconds of [0.7, 0.05, 0.002, 0.0005]) {
      await waits.passTo(-0.2)
      clock.loop.nowUpdate()
      clock.step(-seconds)
    }
    await waits.passTo(0)
    while (waits.all.some(({ times }) => times.length === 0)) await clock.pass(0.05)
    waits.expectNoneEarly()
  },

  async 'a short step over a daily time skips it, unless with catchUp'(clock) {
    const waits = new Waits(clock, 2 * MARGIN)
    waits.stepTo(0.5)
    await waits.expect(SKIPPED)
  },

  async 'a step over three daily times gives one event with catchUp, and the next is on time'(clock) {
    const waits = new Waits(clock, HOUR)
    waits.stepTo(2.5 * DAY)
    await waits.expect(SKIPPED)
    waits.stepTo(3 * DAY - MARGIN)
    await waits.expect({ once: 1, daily: 1, catchUp: 2 })
  },

  'a short step back repeats a daily time, unless with catchUp': (clock) =>
    stepBackAfterFiring(clock, 0, { once: 1, daily: 2, catchUp: 1 }),

  'so does one of three hours': (clock) => stepBackAfterFiring(clock, 3 * HOUR, { once: 1, daily: 2, catchUp: 1 }),

  'a longer one repeats it with catchUp too': (clock) =>
    stepBackAfterFiring(clock, 3 * HOUR + 1, { once: 1, daily: 2, catchUp: 2 }),

  async 'a sleep of the machine over a daily time skips it, unless with catchUp'(clock) {
    const waits = new Waits(clock, 2 * MARGIN)
    clock.suspend(4 * MARGIN)
    await waits.expect(SKIPPED)
  },

  async 'so does a suspension of the loop'(clock) {
    const waits = new Waits(clock, MARGIN)
    clock.loop.suspend()
    await waits.passTo(0.1)
    await waits.expect(NONE)
    clock.loop.resume()
    await waits.expect(SKIPPED)
  },

  async 'a step while the loop is suspended counts when it resumes'(clock) {
    const waits = new Waits(clock, HOUR)
    clock.loop.suspend()
    waits.stepTo(HOUR)
    await waits.expect(NONE)
    clock.loop.resume()
    await waits.expect(SKIPPED)
  },
}
