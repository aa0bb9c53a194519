import { Timer } from '@node-libev/ev'
import { choose } from './measure.js'

interface TimerKind<T> {
  start(ms: number, callback: () => void): T
  restart(timer: T, ms: number): void
  stop(timer: T): void
}

const ev: TimerKind<Timer> = {
  start: (ms, callback) => new Timer().set(callback).start(ms / 1000),
  restart: (timer, ms) => timer.start(ms / 1000),
  stop: (timer) => timer.stop(),
}

const node: TimerKind<NodeJS.Timeout> = {
  start: (ms, callback) => setTimeout(callback, ms),
  restart: (timer) => timer.refresh(),
  stop: clearTimeout,
}

export const kind = choose<TimerKind<unknown>>({ ev, node })
