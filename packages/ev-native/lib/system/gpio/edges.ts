// From the kernel's events to edges, with a count of those that were lost.
import type { GpioLine } from './chips.js'
import type { LineEvent } from './uapi.js'

/** A change of an input. */
export interface GpioEdge {
  /** The line, by the number or name that it was requested with. */
  line: GpioLine
  /** The value that it changed to: 1 for a rising edge, 0 for a falling one. */
  value: 0 | 1
  /** When the kernel saw it, in nanoseconds, by default on the clock of `process.hrtime.bigint()`. */
  timestamp: bigint
  /**
   * How many edges of the request's lines were lost just before this one, normally 0. Either nobody took them before
   * the kernel's queue was full, or with `edges: 'both'` a pulse was so short that the kernel saw only its end.
   */
  missed: number
}

/** Knows the edges of one request so far. */
export class EdgeCounter {
  readonly #lines: ReadonlyMap<number, GpioLine>
  readonly #queueSize: number
  readonly #bothEdges: boolean
  readonly #lastOfLine = new Map<number, LineEvent>()
  /** How many events have been delivered or reported as lost. Like the kernel's count, it wraps at 32 bits. */
  #accounted = 0

  /** `lines` has the caller's name for each offset. */
  constructor(lines: ReadonlyMap<number, GpioLine>, queueSize: number, bothEdges: boolean) {
    this.#lines = lines
    this.#queueSize = queueSize
    this.#bothEdges = bothEdges
  }

  /** `events` is all that the kernel had. */
  edgesOf(events: readonly LineEvent[]): GpioEdge[] {
    const dropped = this.#droppedBefore(events)
    return events.map((event, index) => ({
      line: this.#lines.get(event.offset) as GpioLine,
      value: event.rising ? 1 : 0,
      timestamp: event.timestamp,
      missed: (index === 0 ? dropped : 0) + (this.#lacksOpposite(event) ? 1 : 0),
    }))
  }

  // A gap in the numbers alone proves nothing: edges that come together on two lines can be queued out of order. But
  // the kernel drops events only from a full queue.
  #droppedBefore(events: readonly LineEvent[]): number {
    const accounted = (this.#accounted + events.length) | 0
    const wasFull = events.length >= this.#queueSize
    const dropped = wasFull ? Math.max(0, ...events.map(({ sequence }) => (sequence - accounted) | 0)) : 0
    this.#accounted = accounted + dropped
    return dropped
  }

  // The kernel tells the two edges apart by reading the level afterwards, so a short pulse gives the same edge twice.
  #lacksOpposite(event: LineEvent): boolean {
    const last = this.#lastOfLine.get(event.offset)
    this.#lastOfLine.set(event.offset, event)
    return this.#bothEdges && last?.rising === event.rising && event.lineSequence === (last.lineSequence + 1) >>> 0
  }
}
