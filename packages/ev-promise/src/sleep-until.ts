import { Periodic } from '@node-libev/ev'
import { checkDate, checkTime } from '@node-libev/ev/errors'
import { done, Wait, type WaitOptions } from './wait.js'

/** Resolves when the wall clock reaches `date` (or milliseconds since 1970), even if that clock is set meanwhile. */
export function sleepUntil(date: Date | number, options?: WaitOptions): Promise<void> {
  return new Wait<void>(options, (wait) => {
    const ms = typeof date === 'number' ? checkTime('date', date, 'milliseconds') : checkDate('date', date).getTime()
    wait.watch(new Periodic(wait.loop), done).start(ms / 1000)
  }).named('sleepUntil').promise
}
