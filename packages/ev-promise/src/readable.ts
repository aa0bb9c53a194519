import { type Descriptor, Io, READ } from '@node-libev/ev'
import { reportReadAhead } from '@node-libev/ev/internal'
import { done, Wait, type WaitOptions } from './wait.js'

/** Resolves once `fd` can be read without blocking, which includes the end of input and bytes that a line reader left. */
export function readable(fd: Descriptor, options?: WaitOptions): Promise<void> {
  function begin(wait: Wait<void>): void {
    wait.onEnd = reportReadAhead(wait.watch(new Io(wait.loop), done).start(fd, READ))
  }
  return new Wait(options, begin).named('readable').promise
}
