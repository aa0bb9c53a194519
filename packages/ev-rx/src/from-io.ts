import { type Descriptor, Io } from '@node-libev/ev'
import type { Observable } from 'rxjs'
import { emitEvents, observe, type SourceOptions } from './observe.js'

/** Emits `revents` in every iteration in which `fd` is ready, so read or write in the handler. A close is an error. */
export function fromIo(fd: Descriptor, events: number, options?: SourceOptions): Observable<number> {
  return observe(options, (loop) => new Io(loop).start(fd, events), emitEvents)
}
