import { WRITE } from '@node-libev/ev-native'
import { Condition, conditionsOf } from '@node-libev/ev-native/internal'
import type { Channel } from '../engine/channel.js'
import { BLOCKED, DONE, Operation, type Step } from '../engine/operation.js'
import { checkConnected } from '../fd.js'

/** Waits until a socket has connected. Reads wait too, since one could take the error that belongs to it. */
export class Connect extends Operation {
  get direction(): number {
    return WRITE
  }

  override get connects(): boolean {
    return true
  }

  attempt(channel: Channel): Step {
    if (!(conditionsOf(channel.fd) & (Condition.Writable | Condition.Failed | Condition.HungUp))) return BLOCKED
    checkConnected(channel.fd)
    return DONE
  }
}
