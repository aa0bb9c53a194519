import { Idle } from '@node-libev/ev'
import { done, Wait, type WaitOptions } from './wait.js'

/** Resolves in the first iteration in which the loop has no other event of normal priority. */
export function idle(options?: WaitOptions): Promise<void> {
  return new Wait<void>(options, (wait) => wait.watch(new Idle(wait.loop), done).start()).named('idle').promise
}
