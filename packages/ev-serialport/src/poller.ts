import { EventEmitter } from 'node:events'
import { ERROR, Io, READ, WRITE } from '@node-libev/ev'
import { failureOf } from '@node-libev/ev/errors'
import { canceled } from './errors.js'

const EVENTS = { readable: READ, writable: WRITE }

type Readiness = keyof typeof EVENTS

/** Tells when a port is `'readable'` or `'writable'`, and of a `'disconnect'` that a read or write has met. */
export class Poller extends EventEmitter {
  readonly #fd: number
  readonly #watchers: Partial<Record<Readiness, Io>> = {}

  constructor(fd: number) {
    super()
    this.#fd = fd
  }

  /** Waits for one event. The listener gets null, or the error that ended the wait. */
  override once(event: Readiness | 'disconnect', listener: (error: Error | null) => void): this {
    if (event === 'readable' || event === 'writable') {
      this.#watchers[event] ??= this.#watch(event)
      this.#watchers[event].ref().start()
    }
    return super.once(event, listener)
  }

  /** Ends each wait with an error that is `canceled`. */
  stop(): void {
    for (const watcher of Object.values(this.#watchers)) watcher.stop()
    for (const event of ['readable', 'writable', 'disconnect']) this.emit(event, canceled())
  }

  #watch(event: Readiness): Io {
    return new Io().set(this.#fd, EVENTS[event]).set((watcher, revents) => {
      // The next wait usually follows at once, and starting costs three system calls. So a watcher that nobody waits
      // on only loses its reference, and stops if it fires like that.
      if (!watcher.hasRef()) return void watcher.stop()
      watcher.unref()
      this.emit(event, revents & ERROR ? failureOf(watcher) : null)
    })
  }
}
