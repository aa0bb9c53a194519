import { Timer } from '@node-libev/ev'
import { choose } from './measure.js'

interface TimerKind<T> {
  start(ms: number, callback: () => void): T
  restart(timer: T, ms: number): void
  stop(timer: T): void
  /** For a kind that has no clock: the time has come for all. */
  expire?(): void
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

interface StandIn {
  ms: number
  callback: (() => void) | undefined
}

const standIns: StandIn[] = []

/** What no timer can do without: an object that is kept until it fires. It reads no clock and keeps no order. */
const floor: TimerKind<StandIn> = {
  start(ms, callback) {
    const timer = { ms, callback }
    standIns.push(timer)
    return timer
  },
  restart(timer, ms) {
    timer.ms = ms
  },
  stop(timer) {
    timer.callback = undefined
  },
  expire() {
    for (const { callback } of standIns) callback?.()
  },
}

export const kind = choose<TimerKind<unknown>>({ ev, node, floor })
