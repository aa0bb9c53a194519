import { READ } from '@node-libev/ev-native'
import type { DescriptorKind } from '@node-libev/ev-native/internal'
import type { CodedError } from '../../errors.js'
import { accept } from '../../fd.js'
import { FdState } from '../fd-state.js'
import { BLOCKED, DONE, Operation, type Owner, type Step } from '../operation.js'

/** Seconds before the next `accept` after one failed, which for want of descriptors it would do again at once. */
const PAUSE = 0.1

/** The process or the system has no room for another socket at the moment. */
const SHORTAGES = ['EMFILE', 'ENFILE', 'ENOBUFS', 'ENOMEM']

const pausedUntil = new WeakMap<FdState, number>()

/** A connection is of its listener's kind, so the kernel need not be asked. */
type Wrap<T> = (fd: number, kind: DescriptorKind) => T

/** Takes a connection from a listening socket. */
export class Accept<T> extends Operation {
  declare accepted: T | undefined
  declare private readonly wrap: Wrap<T>

  /** `wrap` makes `accepted` of the new descriptor. If it throws, it must have closed that. */
  constructor(owner: Owner, wrap: Wrap<T>) {
    super(owner)
    this.accepted = undefined
    this.wrap = wrap
  }

  get direction(): number {
    return READ
  }

  attempt(state: FdState): Step {
    const { loop } = this.watcher
    const until = pausedUntil.get(state)
    if (until !== undefined && until > loop.monotonic()) return this.pause(until - loop.monotonic())
    try {
      const fd = accept(state.fd)
      if (fd < 0) return BLOCKED
      this.accepted = this.wrap(fd, state.kind)
      return DONE
    } catch (error) {
      pausedUntil.set(state, loop.monotonic() + PAUSE)
      throw error
    }
  }
}

const itself: Wrap<number> = (fd, kind) => FdState.of(fd, kind).fd

/** Gives the plain descriptor, and waits out a shortage of descriptors or memory instead of failing. */
export class PatientAccept extends Accept<number> {
  constructor(owner: Owner) {
    super(owner, itself)
  }

  override attempt(state: FdState): Step {
    try {
      return super.attempt(state)
    } catch (error) {
      if (SHORTAGES.includes((error as CodedError).code)) return this.pause(PAUSE)
      throw error
    }
  }
}
