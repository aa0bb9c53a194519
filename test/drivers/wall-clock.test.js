// The wall clock, really set, and a machine that really sleeps.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import { setTimeout } from 'node:timers/promises'
import { Loop, time } from '../../packages/ev/dist/index.js'
import { scenarios } from '../support/wall-clock.js'
import { example, start, stepClock, stepClockLater, suspend } from './support/index.js'

// The first step starts a program, which takes too long for a scenario that follows a step at once.
stepClock(0)

for (const [name, scenario] of Object.entries(scenarios)) {
  test(name, async () => {
    const loop = new Loop()
    const cleanUps = [() => loop.destroy()]
    const pass = (seconds) => setTimeout(seconds * 1000)
    try {
      await scenario({ loop, step: stepClock, suspend, pass, defer: (cleanUp) => cleanUps.unshift(cleanUp) })
    } finally {
      for (const cleanUp of cleanUps) cleanUp()
    }
  })
}

for (const backend of ['epoll', 'poll', 'select']) {
  test(`a step ends the sleep of a blocking run on ${backend}`, () => {
    const loop = new Loop({ backend, attach: false })
    const at = time() + 3000
    let firedAt
    loop.periodic(at, 0, () => {
      firedAt = time()
    })
    const stepped = stepClockLater(0.3, 3600)
    loop.run()
    stepped()
    loop.destroy()
    assert(firedAt > at && firedAt < at + 630, `it fired ${firedAt - at} s after its time`)
  })
}

test('the midnight example runs its job once, though the clock is set across midnight both ways', async (t) => {
  const midnight = (Math.floor(time() / 86_400) + 2) * 86_400
  const stepTo = (seconds) => stepClock(midnight + seconds - time())
  stepTo(-3600)
  const program = start(t, example('midnight'), { env: { TZ: 'UTC' } })
  await program.until(/next run/)
  stepTo(1)
  await program.until(/running the job\nnext run/)
  stepTo(-2)
  await setTimeout(3000)
  program.child.kill('SIGINT')
  const { code, stdout } = await program.ended
  assert.deepEqual([code, stdout.match(/running the job/g).length], [0, 1])
})
