import * as ev from '@node-libev/ev-native'
import { checkTime } from '../errors.js'
import { Watcher } from './watcher.js'

/**
 * Fires `after` seconds from the call that starts it, never earlier, and then every `repeat` seconds without
 * drift. `after` may be negative, or `Infinity`.
 *
 * @example
 * new Timer().set(() => console.log('tick')).start(0.5, 1)
 */
export class Timer extends Watcher<'timer', ev.TimerArgs> {
  get kind(): 'timer' {
    return 'timer'
  }

  /** Starts the timer, counting from now, or with arguments (seconds) restarts it. */
  override start(...args: ev.TimerArgs | []): this {
    // Spreading the arguments would allocate.
    if (args.length === 0) ev.timerStart(this.loopHandle, this)
    else ev.timerStart(this.loopHandle, this, args[0] ?? checkTime('after', args[0]), args[1])
    return this
  }

  /** Restarts the timer to fire in `repeat` seconds, or stops it if that is 0. The cheap way to put off a timeout. */
  again(repeatSeconds?: number): this {
    ev.timerAgain(this.loopHandle, this, repeatSeconds)
    return this
  }

  /** Seconds between events, or 0. A new value counts from the next event, or from `again()`. */
  get repeat(): number {
    return ev.timerRepeat(this)
  }

  set repeat(seconds: number) {
    ev.setTimerRepeat(this, seconds)
  }

  /** Seconds until an active timer fires. For a stopped one, its `after`. */
  get remaining(): number {
    return ev.timerRemaining(this)
  }

  /** Whether a timerfd wakes the loop on time, instead of at the next whole millisecond. Off unless set. */
  get precise(): boolean {
    return ev.timerPrecise(this)
  }

  set precise(on: boolean) {
    ev.setTimerPrecise(this, on)
  }

  /** @internal */
  protected override describe(): object {
    return { remaining: this.remaining, repeat: this.repeat }
  }
}
