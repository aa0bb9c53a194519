import { READ } from '@node-libev/ev-native'
import { accept } from '../../fd.js'
import type { Connection } from '../../proactor/connection.js'
import type { Link } from '../../proactor/owned-fd.js'
import type { FdState } from '../fd-state.js'
import { BLOCKED, DONE, Operation, type Step } from '../operation.js'

/** Seconds before the next `accept` after one failed, which for want of descriptors it would do again at once. */
const PAUSE = 0.1

const pausedUntil = new WeakMap<FdState, number>()

/** Takes a connection from a listening socket. */
export class Accept extends Operation {
  accepted: Connection | undefined = undefined

  get direction(): number {
    return READ
  }

  attempt(state: FdState): Step {
    const { home } = this.watcher as Link
    const until = pausedUntil.get(state)
    if (until !== undefined && until > home.loop.monotonic()) return this.pause(until - home.loop.monotonic())
    try {
      const fd = accept(state.fd)
      if (fd < 0) return BLOCKED
      this.accepted = home.connectionFor(fd)
      return DONE
    } catch (error) {
      pausedUntil.set(state, home.loop.monotonic() + PAUSE)
      throw error
    }
  }
}
