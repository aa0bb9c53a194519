import { type Descriptor, Io, URGENT } from '@node-libev/ev'
import { done, Wait, type WaitOptions } from './wait.js'

/**
 * Resolves once `fd` has something urgent (`POLLPRI`): out-of-band data, or a change in a file of sysfs or /proc.
 * A hang-up is not that, and does not end the wait.
 */
export function urgent(fd: Descriptor, options?: WaitOptions): Promise<void> {
  return new Wait<void>(options, (wait) => wait.watch(new Io(wait.loop), done).start(fd, URGENT)).named('urgent')
    .promise
}
