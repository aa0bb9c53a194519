import { READ } from '@node-libev/ev-native'
import { accept } from '../../fd.js'
import type { Connection } from '../../proactor/connection.js'
import type { OwnedFd } from '../../proactor/owned-fd.js'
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
    const { table } = this.watcher as OwnedFd
    const until = pausedUntil.get(state)
    if (until !== undefined && until > table.loop.monotonic()) return this.pause(until - table.loop.monotonic())
    try {
      const fd = accept(state.fd)
      if (fd < 0) return BLOCKED
      this.accepted = table.connectionFor(fd)
      return DONE
    } catch (error) {
      pausedUntil.set(state, table.loop.monotonic() + PAUSE)
      throw error
    }
  }
}
