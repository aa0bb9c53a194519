import { type Descriptor, Io, READ } from '@node-libev/ev'
import { done, Wait, type WaitOptions } from './wait.js'

/** Resolves once `fd` can be read without blocking, which includes the end of input. */
export function readable(fd: Descriptor, options?: WaitOptions): Promise<void> {
  return new Wait<void>(options, (wait) => wait.watch(new Io(wait.loop), done).start(fd, READ)).promise
}
