// The test clock's side of the scenarios that test/drivers runs on a clock that is really set.
import { it } from 'vitest'
import { defer } from '#support'
import { TestClock } from '../packages/ev/dist/testing.js'
import { scenarios } from './support/wall-clock.js'

it.each(Object.entries(scenarios))('%s', (_, scenario) => {
  const clock = new TestClock({ wallTime: new Date('2030-01-01T12:00:00Z') })
  const { loop } = clock
  defer(() => loop.destroy())
  const step = (seconds) => clock.setWallTime(new Date(Math.round((loop.time() + seconds) * 1000)))
  return scenario({ loop, step, suspend: step, pass: (seconds) => clock.advance(seconds), defer })
})
