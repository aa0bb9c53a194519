import * as ev from '@node-libev/ev-native'
import { Watcher } from './watcher.js'

/**
 * Fires at times of the wall clock, in seconds since 1970, and follows that clock when it jumps: once at `offset`,
 * at each `offset + N * interval`, or whenever `reschedule(now)` says. `offset` may be a `Date`.
 *
 * @example
 * new Periodic().set(() => console.log('a full hour, UTC')).start(0, 3600)
 */
export class Periodic extends Watcher<'periodic', ev.PeriodicArgs> {
  get kind(): 'periodic' {
    return 'periodic'
  }

  /** Starts the watcher, or with arguments restarts it. Numbers are seconds, not the milliseconds of `Date.now()`. */
  override start(...args: ev.PeriodicArgs | []): this {
    return super.start(...args)
  }

  /** Stops and starts the watcher, so that a new `offset` or `interval` counts at once. */
  again(): this {
    ev.periodicAgain(this.loopHandle, this)
    return this
  }

  /** When an active watcher fires next, in seconds since 1970. */
  get at(): number {
    return ev.periodicAt(this)
  }

  /** In seconds since 1970; a `Date` can be assigned. A new value counts from the next event, or from `again()`. */
  get offset(): number {
    return ev.periodicArgs(this)[0]
  }

  set offset(time: number | Date) {
    ev.periodicModify(this, time, this.interval)
  }

  /** In seconds. A new value counts from the next event, or from `again()`. */
  get interval(): number {
    return ev.periodicArgs(this)[1]
  }

  set interval(seconds: number) {
    ev.periodicModify(this, this.offset, seconds)
  }

  /** Chooses each next time. Assigning restarts an active watcher. */
  get reschedule(): ev.Reschedule | undefined {
    return ev.periodicArgs(this)[2]
  }

  set reschedule(reschedule: ev.PeriodicArgs[2]) {
    ev.periodicSet(this, this.offset, this.interval, reschedule)
  }

  /**
   * What a repeating watcher does when the wall clock is set, or the machine or the loop is suspended. With false, the
   * default and libev's rule, it waits for the next occurrence from the new time, and so can miss one or fire for one
   * twice. With true, the occurrences that were passed fire once, at once, and one that has fired does not fire again
   * after a step back of up to three hours. It can be set at any time.
   */
  get catchUp(): boolean {
    return ev.periodicCatchUp(this)
  }

  set catchUp(on: boolean) {
    ev.setPeriodicCatchUp(this, on)
  }

  /** @internal */
  protected override takesAsArgument(value: object): boolean {
    return 'getTime' in value
  }

  /** @internal */
  protected override describe(): object {
    return { at: new Date(this.at * 1000), offset: this.offset, interval: this.interval, reschedule: this.reschedule }
  }
}
