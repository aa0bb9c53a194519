import { type Descriptor, Io, WRITE } from '@node-libev/ev'
import { done, Wait, type WaitOptions } from './wait.js'

/** Resolves once `fd` can be written without blocking, which includes a write that would fail. */
export function writable(fd: Descriptor, options?: WaitOptions): Promise<void> {
  return new Wait<void>(options, (wait) => wait.watch(new Io(wait.loop), done).start(fd, WRITE)).named('writable')
    .promise
}
