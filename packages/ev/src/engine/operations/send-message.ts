import { WRITE } from '@node-libev/ev-native'
import { type Endpoint, Errno, identityOf, passedBy, receiverOf, sendNow } from '@node-libev/ev-native/internal'
import { systemError } from '../../errors.js'
import type { SendMessageOptions } from '../../fd.js'
import { isSpent, spend } from '../budget.js'
import { FdState } from '../fd-state.js'
import { BLOCKED, DONE, Operation, type Owner, type Step, WAIT } from '../operation.js'

/** A message to send, checked. */
export interface OutgoingMessage {
  readonly bytes: Uint8Array
  readonly to: Endpoint | undefined
  readonly fds: Int32Array | undefined
}

export function outgoingMessage(
  fd: number,
  bytes: Uint8Array,
  options: SendMessageOptions | undefined,
): OutgoingMessage {
  return { bytes, to: receiverOf(options?.to), fds: passedBy(fd, bytes.length, options?.fds) }
}

/** Sends one message, in its turn among the writes. A stream socket gets all the bytes, the descriptors with the first. */
export class MessageSend extends Operation {
  readonly #message: OutgoingMessage
  readonly #identities: Int32Array | undefined

  /** `sent` bytes have gone out already. */
  constructor(owner: Owner, message: OutgoingMessage, sent: number) {
    super(owner, message.bytes)
    this.size = sent
    this.#message = message
    this.#identities = message.fds?.map(identityOf)
  }

  get direction(): number {
    return WRITE
  }

  attempt({ fd }: FdState): Step {
    const bytes = this.intact()
    const size =
      this.size > 0 ? sendNow(fd, bytes.subarray(this.size)) : sendNow(fd, bytes, this.#message.to, this.#sameFds())
    if (size < 0) return BLOCKED
    this.size += size
    return this.size === this.length ? DONE : WAIT
  }

  /** A number that was closed and used again would give the peer a file that was never meant for it. */
  #sameFds(): Int32Array | undefined {
    const { fds } = this.#message
    const gone = fds?.find((fd, index) => identityOf(fd) !== this.#identities?.[index])
    if (gone !== undefined)
      throw systemError(Errno.EBADF, 'sendmsg', `fd ${gone} of fds was closed before it could be sent`)
    return fds
  }
}

/** Tries a send for which nothing has been set up. Returns the byte count, or -1 if it has to be submitted. */
export function sendAtOnce(fd: number, { bytes, to, fds }: OutgoingMessage): number {
  if (isSpent(fd, WRITE) || FdState.lastOf(fd)?.hasWrites) return -1
  spend(fd, WRITE, bytes.length)
  return sendNow(fd, bytes, to, fds)
}
