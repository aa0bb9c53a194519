import { type Outcome, writeEach } from '@node-libev/ev-native'
import type { OwnedFd } from './owned-fd.js'
import type { Result } from './result.js'

/** The most calls that go together. More would save next to nothing, and hold the first write back for longer. */
const GROUP = 64

/** The connections that hold writes back, so that the addon can make all their calls in one visit. */
export class WriteBatch {
  readonly #onDue: () => void
  #writers: OwnedFd[] = []

  /** `onDue` must see to it that `flush` is called soon. */
  constructor(onDue: () => void) {
    this.#onDue = onDue
  }

  get due(): boolean {
    return this.#writers.length > 0
  }

  /** A connection has begun to hold writes back. */
  add(writer: OwnedFd): void {
    const count = this.#writers.push(writer)
    if (count === 1) this.#onDue()
    else if (count === GROUP) this.flush()
  }

  flush(): void {
    const writers = this.#writers
    this.#writers = []
    if (writers.length > 1) writeSingles(writers)
    for (const writer of writers) writer.submitWrites()
  }
}

/** Those that have several writes are left to make a call of their own. */
function writeSingles(writers: readonly OwnedFd[]): void {
  const [singles, writes, fds, buffers]: [OwnedFd[], Result<unknown>[][], number[], Buffer[]] = [[], [], [], []]
  for (const writer of writers) {
    const taken = writer.takeSingleWrite()
    if (!taken) continue
    singles.push(writer)
    writes.push(taken)
    fds.push(writer.descriptor)
    buffers.push((taken[0] as Result<unknown>).buffer)
  }
  const outcomes = writeEach(fds, buffers)
  for (let index = 0; index < singles.length; index++) {
    singles[index]?.afterCall(writes[index] as Result<unknown>[], outcomes[index] as Outcome)
  }
}
