import type { Descriptor } from '@node-libev/ev'
import { ChunkRead, type Owner } from '@node-libev/ev/internal'
import type { Observable } from 'rxjs'
import type { SourceOptions } from './observe.js'
import { readAll } from './read-all.js'

const newRead = (owner: Owner) => new ChunkRead(owner)
const bytesOf = (read: ChunkRead) => read.buffer as Buffer

/**
 * Emits the bytes of `fd`, a datagram at a time if it has those, in buffers that are yours to keep, and completes at
 * the end of input. It reads for as long as it is subscribed; to slow the writer, unsubscribe, which loses nothing.
 * The descriptor stays yours.
 */
export function fromFd(fd: Descriptor, options?: SourceOptions): Observable<Buffer> {
  return readAll(fd, options, newRead, bytesOf)
}
