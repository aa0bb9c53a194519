import { type Descriptor, Io, READ } from '@node-libev/ev'
import { readChunk } from '@node-libev/ev/fd'
import type { Observable, Subscriber } from 'rxjs'
import { observe, type SourceOptions } from './observe.js'

const FULL_CHUNK = 65536
/** After a full chunk there is likely another, but other watchers need their turn too. */
const CHUNKS_PER_EVENT = 16

function emitChunks(subscriber: Subscriber<Buffer>, io: Io): void {
  for (let left = CHUNKS_PER_EVENT; left > 0 && io.active; left--) {
    const chunk = readChunk(io.fd)
    if (chunk === null) subscriber.complete()
    if (!chunk) return
    const full = chunk.length === FULL_CHUNK
    subscriber.next(chunk)
    if (!full) return
  }
}

/**
 * Emits the bytes of `fd`, in buffers that are yours to keep, and completes at the end of input. It reads for as
 * long as it is subscribed; to slow the writer, unsubscribe, which loses nothing. The descriptor stays yours.
 */
export function fromFd(fd: Descriptor, options?: SourceOptions): Observable<Buffer> {
  return observe(options, (loop) => new Io(loop).start(fd, READ), emitChunks)
}
