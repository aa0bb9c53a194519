// lateness VARIANT MICROSECONDS TICKS: how long after its time each tick of a timer comes.
import { Timer } from '@node-libev/ev'
import { choose, finish, numbers } from './measure.js'

const [period = 0, ticks = 0] = numbers
const lateness = new Float64Array(ticks)
const now = () => performance.now() * 1000
let count = 0

function record(late: number): void {
  lateness[count++] = late
  if (count < ticks) return
  lateness.sort()
  finish({ lateness: lateness[ticks >> 1] as number, earliest: lateness[0] as number })
}

choose({
  ev() {
    const timer = new Timer()
    timer.precise = true
    // This reads the clock before `remaining` does, so it errs early, which counts against the timer.
    const nextDue = () => now() + timer.remaining * 1e6
    let due = 0
    timer.set(() => {
      record(now() - due)
      due = nextDue()
    })
    timer.start(period / 1e6, period / 1e6)
    due = nextDue()
  },
  node() {
    const wait = () => {
      const due = now() + period
      setTimeout(() => {
        record(now() - due)
        wait()
      }, period / 1000)
    }
    wait()
  },
})()
