// The one mechanism under every helper that moves no bytes: the options, and the promise that however a wait ends, nothing is left of it.
import { Child, ERROR, Io, type Loop, MINPRI, Signal, Stat, Timer, type Watcher } from '@node-libev/ev'
import { abortError, failureOf } from '@node-libev/ev/errors'
import { type Abortable, listen, unlisten } from '@node-libev/ev/internal'
import { settingsOf, timedOut, type WaitOptions } from './options.js'

export type { WaitOptions }

/** What to do with an event of a wait's watcher. What it throws rejects the wait. */
type OnEvent<T, W> = (wait: Wait<T>, watcher: W, revents: number) => void

/** What a watcher watches, as a message names it. */
function subjectOf(watcher: Watcher | undefined): string | undefined {
  if (watcher instanceof Io) return `fd ${watcher.fd}`
  if (watcher instanceof Signal) return watcher.signalName
  if (watcher instanceof Child) return `pid ${watcher.pid}`
  return watcher instanceof Stat ? String(watcher.path) : undefined
}

export class Wait<T> implements Abortable {
  readonly promise: Promise<T>
  /** Undefined means the default loop. */
  loop: Loop | undefined
  ref = true
  ended = false
  /** What it waits for, in a timeout's message. By default its watcher tells. */
  subject: string | undefined
  /** Runs when the wait ends, before its watcher is stopped. */
  onEnd: (() => void) | undefined
  #name = 'the wait'
  #resolve!: (value: T) => void
  #reject!: (error: unknown) => void
  #signal: AbortSignal | undefined
  #timeout: Timer | undefined
  #watcher: Watcher | undefined
  #onEvent: OnEvent<T, never> | undefined

  /** Never throws: bad options, and whatever `begin` throws, reject the promise. */
  constructor(options: WaitOptions | undefined, begin: (wait: Wait<T>) => void) {
    this.promise = new Promise((resolve, reject) => {
      this.#resolve = resolve
      this.#reject = reject
    })
    try {
      if (options !== undefined) this.#apply(options)
      begin(this)
    } catch (error) {
      this.reject(error as Error)
    }
  }

  #apply(options: WaitOptions): void {
    const { signal, timeout, loop, ref } = settingsOf(options)
    this.loop = loop
    this.ref = ref
    this.#signal = signal
    if (signal?.aborted) throw abortError(signal)
    if (signal) listen(signal, this)
    if (timeout === undefined) return
    this.#timeout = this.fallback(() =>
      this.reject(timedOut(timeout, this.#name, this.subject ?? subjectOf(this.#watcher))),
    )
    this.#timeout.start(timeout / 1000)
  }

  /** Says what a timeout's message calls it. */
  named(name: string): this {
    this.#name = name
    return this
  }

  /** A timer that loses to the wait's own watcher if both fire in one iteration. The caller starts and stops it. */
  fallback(onExpiry: () => void): Timer {
    const timer = new Timer(this.loop)
    timer.priority = MINPRI
    return this.#run(timer, (_, revents) => (revents & ERROR ? this.reject(failureOf(timer)) : onExpiry()))
  }

  #run<W extends Watcher>(watcher: W, callback: (watcher: W, revents: number) => void): W {
    watcher.errorOnDestroy = true
    if (!this.ref) watcher.unref()
    return watcher.set(this, callback)
  }

  /** Makes `watcher` the wait's own, to be stopped at its end. The caller starts it. */
  watch<W extends Watcher>(watcher: W, onEvent: OnEvent<T, W>): W {
    this.#watcher = watcher
    this.#onEvent = onEvent
    return this.#run(watcher, this.#handle)
  }

  #handle(watcher: Watcher, revents: number): void {
    try {
      if (revents & ERROR) throw failureOf(watcher)
      this.#onEvent?.(this, watcher as never, revents)
    } catch (error) {
      this.reject(error as Error)
    }
  }

  resolve(value: T): void {
    if (this.ended) return
    this.#resolve(value)
    this.#end()
  }

  reject(error: Error): void {
    if (this.ended) return
    this.#reject(error)
    this.#end()
  }

  abort(signal: AbortSignal): void {
    this.reject(abortError(signal))
  }

  #end(): void {
    this.ended = true
    this.onEnd?.()
    this.#watcher?.stop()
    this.#timeout?.stop()
    if (this.#signal) unlisten(this.#signal, this)
  }
}

/** For a wait whose first event is all that it wants to know. */
export function done(wait: Wait<void>): void {
  wait.resolve()
}
