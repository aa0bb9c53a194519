import { checkKeys } from '@node-libev/ev/errors'
import type { GpioEdge, GpioRequest } from '@node-libev/ev/fd'
import { EdgeRead } from '@node-libev/ev/internal'
import { defer, type Observable } from 'rxjs'
import { SOURCE_OPTIONS, type SourceOptions } from './observe.js'
import { readAll } from './read-all.js'

/**
 * Emits the edges of GPIO lines that were requested with the setting `edges`. While nobody is subscribed they wait in
 * a queue; if that overflows, the next edge says how many were `missed`. The request stays yours to close.
 */
export function fromGpioEdges(request: GpioRequest, options?: SourceOptions): Observable<GpioEdge> {
  return defer(() => {
    if (options !== undefined) checkKeys('options', options, SOURCE_OPTIONS)
    return readAll(
      EdgeRead.descriptorOf(request),
      options,
      (owner) => new EdgeRead(owner, request),
      (read) => read.edge as GpioEdge,
    )
  })
}
