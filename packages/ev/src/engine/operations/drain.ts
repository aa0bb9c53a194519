import { WRITE } from '@node-libev/ev-native'
import { AdapterDrain, Errno, unsentBytes } from '@node-libev/ev-native/internal'
import { systemError } from '../../errors.js'
import { terminalSettings } from '../../fd.js'
import type { FdState } from '../fd-state.js'
import { DONE, Operation, type Owner, type Step } from '../operation.js'

// In seconds.
const SHORTEST_PAUSE = 0.001
const LONGEST_PAUSE = 0.05
/** How long after an unplug a USB hub may take to report it. */
const UNPLUG_DELAY = 0.25

/**
 * Waits until the writes ahead of it have left a serial port. No event tells that, and `tcdrain` cannot be
 * interrupted, so it asks the driver at intervals.
 */
export class Drain extends Operation {
  #baudRate: number | undefined
  #unsent = 0
  /** When `#unsent` last changed, in milliseconds. */
  #movedAt = 0
  /** The output has stood still for longer than its rate explains. */
  #held = false
  #adapter: AdapterDrain | undefined

  constructor(owner: Owner) {
    super({
      settled(operation: Drain, error) {
        operation.#adapter?.close()
        owner.settled(operation, error)
      },
    })
  }

  get direction(): number {
    return WRITE
  }

  attempt({ fd, kind }: FdState): Step {
    if (kind !== 'terminal') throw systemError(Errno.ENOTTY, 'tcdrain', `fd ${fd}`)
    const unsent = unsentBytes(fd)
    if (unsent > 0) return this.pause(this.#pauseFor(fd, unsent))
    if (this.#held) {
      // It has gone all at once. A driver also drops the output of an unplugged adapter, just before it hangs up.
      this.#held = false
      return this.pause(UNPLUG_DELAY)
    }
    this.#adapter ??= AdapterDrain.start(fd)
    return this.#adapter?.isDone() === false ? this.pause(SHORTEST_PAUSE) : DONE
  }

  /** Half the time that the bytes need, so that the end is seen soon. Output that stands still is looked at less. */
  #pauseFor(fd: number, unsent: number): number {
    const now = performance.now()
    if (unsent !== this.#unsent) this.#movedAt = now
    this.#unsent = unsent
    this.#baudRate ??= terminalSettings(fd).baudRate
    const needed = (unsent * 10) / this.#baudRate
    const stalled = (now - this.#movedAt) / 1000
    this.#held = stalled > needed + LONGEST_PAUSE
    return Math.min(LONGEST_PAUSE, Math.max(SHORTEST_PAUSE, needed / 2, stalled / 8))
  }
}
