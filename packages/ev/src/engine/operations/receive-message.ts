import { READ } from '@node-libev/ev-native'
import { limitsOf, type MessageLimits, receiveNow } from '@node-libev/ev-native/internal'
import type { Message } from '../../fd.js'
import { isNearlySpent, spend } from '../budget.js'
import { FdState } from '../fd-state.js'
import type { FdWatcher } from '../fd-watcher.js'
import { BLOCKED, DONE, ENDED, Operation, type Owner, type Step, WAIT } from '../operation.js'

export { limitsOf, type MessageLimits }

/**
 * Receives one message. It takes that only in the step that completes it, and never reads ahead, so that an abort or
 * a timeout finds no descriptor to leak.
 */
export class MessageRead extends Operation {
  declare message: Message | undefined
  declare readonly limits: MessageLimits

  constructor(owner: Owner, limits: MessageLimits) {
    super(owner)
    this.message = undefined
    this.limits = limits
  }

  get direction(): number {
    return READ
  }

  attempt(state: FdState): Step {
    if (state.drained && !state.readAhead) return WAIT
    const message = state.readAhead
      ? { bytes: state.takeReadAhead(this.limits.maxBytes), from: undefined, fds: [], truncated: false }
      : receiveNow(state.fd, state.kind, this.limits)
    if (!message) return message === null ? ENDED : BLOCKED
    this.message = message
    this.size = message.bytes.length
    return DONE
  }
}

/** Takes a message without an operation, if there is one and no read is ahead. Otherwise the caller submits one. */
export function receiveAtOnce({ descriptor: fd }: FdWatcher, limits: MessageLimits): Message | undefined {
  const state = FdState.lastOf(fd)
  if (state === undefined || state.reads !== undefined || state.drained || state.readAhead) return undefined
  // Waiting for the descriptor's next event is much cheaper than the pause that follows a spent budget.
  const message = isNearlySpent(fd, READ) ? undefined : receiveNow(fd, state.kind, limits)
  if (message) spend(fd, READ, message.bytes.length)
  else if (message === undefined) state.drained = true
  return message ?? undefined
}
