import type { Descriptor } from '@node-libev/ev'
import { localPath, type Message, type ReceiveMessageOptions, type UdpPeer, type UnixAddress } from '@node-libev/ev/fd'
import { limitsOf, MessageRead } from '@node-libev/ev/internal'
import { defer, type Observable } from 'rxjs'
import type { SourceOptions } from './observe.js'
import { readAll } from './read-all.js'

/** What `fromMessages` takes last. */
export interface MessagesOptions extends ReceiveMessageOptions, SourceOptions {}

/**
 * Emits the messages of a socket, and completes at the end of input. Unsubscribing loses none. The descriptors in a
 * message are yours to close, even if an operator drops it.
 */
export function fromMessages<Sender = UdpPeer | UnixAddress>(
  fd: Descriptor,
  options?: MessagesOptions,
): Observable<Message<Sender>> {
  return defer(() => {
    const limits = limitsOf(options)
    // It throws for what is no socket, which the first receive would do only once there is input.
    localPath(fd)
    return readAll(
      fd,
      options,
      (owner) => new MessageRead(owner, limits),
      (read) => read.message as Message<Sender>,
    )
  })
}
