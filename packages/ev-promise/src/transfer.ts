// Reads and writes of one descriptor take turns, so that their bytes do not interleave. Only the first in
// line watches the descriptor: libev takes linear time to stop one of many watchers on it.
import { type Descriptor, Io, READ, Timer } from '@node-libev/ev'
import { failureOf } from '@node-libev/ev/errors'
import { descriptorNumber } from '@node-libev/ev/fd'
import { Wait, type WaitOptions } from './wait.js'

export interface Transfer<T> {
  /** Makes one system call that does not block, and resolves the wait if that finished the job. */
  attempt(fd: number, wait: Wait<T>): void
  /** What a failure must tell, so that no byte goes unaccounted for. */
  progress?(): object
}

interface Turn {
  wait: Wait<unknown>
  transfer: Transfer<unknown>
  io?: Io
  /** Stands in for `io` until the turn comes: it holds the wait's `ref`, and hears of the end of its loop. */
  standIn?: Timer
}

const readLines = new Map<number, Line>()
const writeLines = new Map<number, Line>()

class Line {
  readonly #fd: number
  readonly #events: number
  readonly #lines: Map<number, Line>
  readonly #turns = new Set<Turn>()
  #first: Turn | undefined
  #serving = false

  private constructor(fd: number, events: number, lines: Map<number, Line>) {
    this.#fd = fd
    this.#events = events
    this.#lines = lines
    lines.set(fd, this)
  }

  static join(fd: number, events: number, turn: Turn): Line {
    const lines = events === READ ? readLines : writeLines
    const earlier = lines.get(fd)
    if (earlier) earlier.#failIfClosed()
    const line = lines.get(fd) ?? new Line(fd, events, lines)
    line.#turns.add(turn)
    return line
  }

  /** The first attempt comes from the loop, so that a descriptor that is always ready cannot starve it. */
  begin(turn: Turn): void {
    if (this.#first) turn.standIn = turn.wait.watch(new Timer(turn.wait.loop), () => {}).start(Infinity)
    else this.#watch(turn).feedEvent(this.#events)
  }

  leave(turn: Turn): void {
    this.#turns.delete(turn)
    if (turn === this.#first && !this.#serving) {
      this.#failIfClosed()
      this.#serve()
    }
  }

  #watch(turn: Turn): Io {
    const { wait, transfer } = turn
    this.#first = turn
    turn.standIn?.stop()
    const io = wait.watch(new Io(wait.loop), () => transfer.attempt(this.#fd, wait)).start(this.#fd, this.#events)
    turn.io = io
    return io
  }

  /** By now the number may be another file's, which those in line must not touch. */
  #failIfClosed(): void {
    const io = this.#first?.io
    if (!io || io.active || io.loop.destroyed) return
    this.#serving = true
    this.#lines.delete(this.#fd)
    for (const { wait } of this.#turns) wait.reject(failureOf(io))
  }

  #serve(): void {
    this.#serving = true
    for (const turn of this.#turns) {
      try {
        if (turn.standIn?.loop.destroyed) throw failureOf(turn.standIn)
        turn.transfer.attempt(this.#fd, turn.wait)
        if (!turn.wait.ended) this.#watch(turn)
      } catch (error) {
        turn.wait.reject(error as Error)
      }
      if (!turn.wait.ended) break
    }
    this.#serving = false
    if (this.#turns.size === 0) this.#lines.delete(this.#fd)
  }
}

/** `plan` checks the arguments and says what to do. `events` is `READ` or `WRITE`. */
export function transfer<T>(
  fd: Descriptor,
  events: number,
  options: WaitOptions | undefined,
  plan: () => Transfer<T>,
  noProgress?: object,
): Wait<T> {
  let turn: Turn | undefined
  let line: Line | undefined
  const begin = (wait: Wait<T>) => {
    turn = { wait, transfer: plan() } as Turn
    line = Line.join(descriptorNumber(fd), events, turn)
    line.begin(turn)
  }
  return new Wait(options, begin, (error) => {
    if (error) Object.assign(error, turn?.transfer.progress?.() ?? noProgress)
    if (turn) line?.leave(turn)
  })
}
