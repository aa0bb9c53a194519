import { type Descriptor, Io, READ } from '@node-libev/ev'
import { readChunk } from '@node-libev/ev/fd'
import type { Observable, Subscriber } from 'rxjs'
import { observe, type SourceOptions } from './observe.js'

function emitChunk(subscriber: Subscriber<Buffer>, io: Io): void {
  const chunk = readChunk(io.fd)
  if (chunk === null) subscriber.complete()
  else if (chunk) subscriber.next(chunk)
}

/**
 * Emits the bytes of `fd`, in buffers that are yours to keep, and completes at the end of input. It reads for as
 * long as it is subscribed; to slow the writer, unsubscribe, which loses nothing. The descriptor stays yours.
 */
export function fromFd(fd: Descriptor, options?: SourceOptions): Observable<Buffer> {
  return observe(options, (loop) => new Io(loop).start(fd, READ), emitChunk)
}
