// timers VARIANT COUNT DELAY SPREAD: starts COUNT timers, restarts them all and stops half, each in a shuffled order
// and in a turn of its own, so that no command cancels another. The rest fire. Times in whole milliseconds.
import { setImmediate } from 'node:timers/promises'
import { countdown, stopwatch } from './laps.js'
import { numbers, random } from './measure.js'
import { kind } from './timer-kinds.js'

const [count = 0, delay = 0, spread = 1] = numbers

function shuffled(): Int32Array {
  const order = new Int32Array(count)
  for (let index = 0; index < count; index++) {
    const other = random(index + 1)
    order[index] = order[other] as number
    order[other] = index
  }
  return order
}

const delays = Int32Array.from({ length: count }, () => delay + random(spread))
const [restarts, stops] = [shuffled(), shuffled()]
const timers = new Array<unknown>(count).fill(null)
const { figures, lap } = stopwatch(count)
const fired = countdown(count / 2, figures, () => lap('fire'))

function onTimer(): void {
  if (figures.stop === undefined) throw new Error('a timer fired before the stops were over: raise the delay')
  fired()
}

async function phase(name: string, steps: number, step: (index: number) => void): Promise<void> {
  for (let index = 0; index < steps; index++) step(index)
  await setImmediate()
  await setImmediate()
  lap(name)
}

await phase('start', count, (index) => {
  timers[index] = kind.start(delays[index] as number, onTimer)
})
await phase('restart', count, (index) => {
  const which = restarts[index] as number
  kind.restart(timers[which], delays[which] as number)
})
await phase('stop', count / 2, (index) => kind.stop(timers[stops[index] as number]))
kind.expire?.()
