import { checkKeys } from '@node-libev/ev/errors'
import type { GpioEdge, GpioRequest } from '@node-libev/ev/fd'
import { EdgeRead } from '@node-libev/ev/internal'
import type { CallType } from './call.js'
import { WAIT_OPTIONS, type WaitOptions } from './options.js'
import { pull } from './pull.js'

/**
 * Yields the edges of GPIO lines that were requested with the setting `edges`. They wait in a queue until you ask, so
 * leaving the loop loses none. If that overflows, the next edge says how many were `missed`.
 *
 * @example
 * const button = requestGpio('GPIO17', { bias: 'pull-up', edges: 'falling', debounceMs: 10 })
 * for await (const { timestamp } of gpioEdges(button)) console.log('pressed at', timestamp)
 */
export function gpioEdges(request: GpioRequest, options?: WaitOptions): AsyncIterableIterator<GpioEdge> {
  const edges: CallType<GpioEdge, EdgeRead> = {
    name: 'gpioEdges',
    make(owner) {
      if (options) checkKeys('options', options, WAIT_OPTIONS)
      return new EdgeRead(owner, request)
    },
    resultOf: ({ edge }) => edge as GpioEdge,
  }
  return pull(edges, EdgeRead.descriptorOf(request), options)
}
