import type { Descriptor } from '@node-libev/ev'
import { checkKeys } from '@node-libev/ev/errors'
import { type Owner, PatientAccept } from '@node-libev/ev/internal'
import { defer, type Observable } from 'rxjs'
import { SOURCE_OPTIONS, type SourceOptions } from './observe.js'
import { readAll } from './read-all.js'

const newAccept = (owner: Owner) => new PatientAccept(owner)
const descriptorOf = (accept: PatientAccept) => accept.accepted as number

/**
 * Emits the descriptor of each connection that comes to a listening socket. It is yours to close, even if an operator
 * drops it. Unsubscribing leaves the rest in the listener's queue. While the process is out of descriptors it tries
 * again ten times a second, and does not fail.
 *
 * @example
 * fromConnections(listen({ port: 8000 })).subscribe((client) => {
 *   of('hello\n').pipe(writeTo(client), finalize(() => close(client))).subscribe({ error: console.error })
 * })
 */
export function fromConnections(listener: Descriptor, options: SourceOptions = {}): Observable<number> {
  return defer(() => readAll(listener, checkKeys('options', options, SOURCE_OPTIONS), newAccept, descriptorOf))
}
