import type { DescriptorKind } from '@node-libev/ev-native/internal'
import { type CodedError, codedError } from '../errors.js'
import { close, setNoDelay } from '../fd.js'
import type { Loop } from '../loop.js'
import { Cleanup } from '../watchers/cleanup.js'
import { Completions } from './completions.js'
import { Connection } from './connection.js'
import { OwnedFd } from './owned-fd.js'
import type { Result } from './result.js'

/** By descriptor, the descriptors of all this thread's proactors. */
const byFd: (OwnedFd | undefined)[] = []

const abandoned = new FinalizationRegistry<OwnedFd>((owned) => owned.table.collect(owned))

export function proactorClosed(): CodedError {
  return codedError('ERR_EV_CLOSED', 'the proactor has been closed')
}

/** The connections of one proactor, from adoption to closing. */
export class ConnectionTable {
  readonly loop: Loop
  readonly completions: Completions
  readonly gc = { found: 0, closed: 0 }
  closed = false
  #count = 0
  /** Active while there is a descriptor to close or a waiter to reject, should the loop be destroyed. */
  readonly #cleanup: Cleanup

  constructor(loop: Loop, bufferSize: number) {
    this.#cleanup = new Cleanup(loop).set(this, this.close)
    this.loop = loop
    this.completions = new Completions(loop, bufferSize, () => this.#guard())
  }

  /** Takes over `fd`, or throws and leaves it alone. */
  adopt(fd: number, kind?: DescriptorKind): Connection {
    // Starting a watcher stops those of an earlier file with the same number, so one that is left is of this file.
    const owned = new OwnedFd(this, fd, kind)
    const earlier = byFd[fd]
    if (earlier?.active) {
      owned.close()
      throw codedError('ERR_EV_ACTIVE', `fd ${fd} belongs to a proactor already`)
    }
    earlier?.shut()
    while (byFd.length < fd) byFd.push(undefined)
    byFd[fd] = owned
    this.#count++
    this.#guard()
    setNoDelay(fd)

    const connection = new Connection(this, owned)
    abandoned.register(connection, owned)
    return connection
  }

  /** The same for a descriptor that nobody else knows, and that must not leak. */
  readonly connectionFor = (fd: number, kind?: DescriptorKind): Connection => {
    try {
      return this.adopt(fd, kind)
    } catch (error) {
      close(fd)
      throw error
    }
  }

  forget(owned: OwnedFd): void {
    byFd[owned.descriptor] = undefined
    this.#count--
    this.#guard()
  }

  #guard(): void {
    if (this.#count > 0 || this.completions.awaited) this.#cleanup.start()
    else this.#cleanup.stop()
  }

  collect(owned: OwnedFd): void {
    if (!owned.active) return
    this.gc.found++
    if (owned.shut()) this.gc.closed++
  }

  close(): Result<unknown>[] {
    if (this.closed) return []
    this.closed = true
    const error = proactorClosed()
    for (const owned of byFd) if (owned?.table === this) owned.shut(() => error)
    return this.completions.close(error)
  }
}
