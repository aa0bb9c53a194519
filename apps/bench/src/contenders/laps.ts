// Times the phases of a timer's life apart.
import { cpuTime, finish } from './measure.js'

type Figures = Record<string, number>

/** Each lap is the CPU time since the last, for each of `count` timers, and `cpu` is their sum. */
export function stopwatch(count: number): { figures: Figures; lap(name: string): void } {
  const figures: Figures = {}
  const began = cpuTime()
  let last = began
  return {
    figures,
    lap(name) {
      const now = cpuTime()
      figures[name] = (now - last) / count
      figures.cpu = (now - began) / count
      last = now
    },
  }
}

/** Returns a callback that must be called just `expected` times. The figures wait until no timer is left to call it. */
export function countdown(expected: number, figures: Figures, onLast: () => void): () => void {
  let calls = 0
  process.once('beforeExit', () => {
    if (calls !== expected) throw new Error(`${calls} timers fired, and ${expected} should have`)
    finish(figures)
  })
  return () => {
    if (++calls === expected) onLast()
  }
}
