import { READ } from '@node-libev/ev-native'
import { accept } from '../../fd.js'
import type { Connection } from '../../proactor/connection.js'
import type { Link } from '../../proactor/owned-fd.js'
import type { Channel } from '../fd-state.js'
import { BLOCKED, DONE, Operation, type Step } from '../operation.js'

/** Seconds before the next `accept` after one failed, which for want of descriptors it would do again at once. */
const PAUSE = 0.1

const pausedUntil = new WeakMap<Channel, number>()

/** Takes a connection from a listening socket. */
export class Accept extends Operation {
  accepted: Connection | undefined = undefined

  get direction(): number {
    return READ
  }

  attempt(channel: Channel): Step {
    const { home } = this.port as Link
    const until = pausedUntil.get(channel)
    if (until !== undefined && until > home.loop.monotonic()) return this.pause(until - home.loop.monotonic())
    try {
      const fd = accept(channel.fd)
      if (fd < 0) return BLOCKED
      this.accepted = home.connectionFor(fd)
      return DONE
    } catch (error) {
      pausedUntil.set(channel, home.loop.monotonic() + PAUSE)
      throw error
    }
  }
}
