import type { Descriptor } from '@node-libev/ev'
import { checkKeys } from '@node-libev/ev/errors'
import { PatientAccept } from '@node-libev/ev/internal'
import type { CallType } from './call.js'
import { WAIT_OPTIONS, type WaitOptions } from './options.js'
import { pull } from './pull.js'

/**
 * Yields the descriptor of each connection that comes to a listening socket. Those descriptors are yours to close, and
 * so is the listener. It accepts only when asked, so leaving the loop leaves the rest in the listener's queue. While the
 * process is out of descriptors it tries again ten times a second, and does not fail.
 *
 * @example
 * for await (const client of connections(listen({ port: 8000 }))) {
 *   write(client, 'hello\n').catch(console.error).finally(() => close(client))
 * }
 */
export function connections(listener: Descriptor, options?: WaitOptions): AsyncIterableIterator<number> {
  const accepting: CallType<number, PatientAccept> = {
    name: 'connections',
    make(owner) {
      if (options) checkKeys('options', options, WAIT_OPTIONS)
      return new PatientAccept(owner)
    },
    resultOf: ({ accepted }) => accepted as number,
  }
  return pull(accepting, listener, options)
}
