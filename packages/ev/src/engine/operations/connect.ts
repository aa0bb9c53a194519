import { WRITE } from '@node-libev/ev-native'
import { Condition, conditionsOf, type Dialer } from '@node-libev/ev-native/internal'
import { checkConnected } from '../../fd.js'
import type { FdState } from '../fd-state.js'
import { BLOCKED, DONE, Operation, type Owner, type Step } from '../operation.js'

/** Waits until a socket has connected. Reads wait too, since one could take the error that belongs to it. */
export class Connect extends Operation {
  readonly #dialer: Dialer | undefined

  /** `dialer` has made the socket, if that is known. */
  constructor(owner: Owner, dialer: Dialer | undefined) {
    super(owner)
    this.#dialer = dialer
  }

  /** The address, as errors name it. */
  get label(): string | undefined {
    return this.#dialer?.label
  }

  get direction(): number {
    return WRITE
  }

  override get connects(): boolean {
    return true
  }

  attempt(state: FdState): Step {
    // No event tells when the listener has room.
    if (this.#dialer?.deferred) return this.#dialer.dial() ? DONE : this.backOff()
    if (!(conditionsOf(state.fd) & (Condition.Writable | Condition.Failed | Condition.HungUp))) return BLOCKED
    checkConnected(state.fd)
    return DONE
  }
}
