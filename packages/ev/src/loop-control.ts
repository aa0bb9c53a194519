import { type InspectOptionsStylized, inspect } from 'node:util'
import * as ev from '@node-libev/ev-native'
import { type Backend, backendNames } from './backends.js'
import { checkFunction } from './errors.js'
import { LoopWrapper } from './loop-wrapper.js'
import { Watcher } from './watchers/watcher.js'

/** Receives what a callback throws. `watcher` is undefined if it was the invoke-pending hook, or a raw watcher's. */
export type ErrorHandler = (error: unknown, watcher: Watcher | undefined) => void

/** The part of a `Loop` that runs, queries and ends it. After `destroy()`, methods throw `ERR_EV_LOOP_DESTROYED`. */
export class LoopControl extends LoopWrapper {
  #onError: ErrorHandler | undefined

  /**
   * Runs the loop here and now, blocking: until no referenced watcher is active or `break()` is called, or for one
   * iteration with `RUN_NOWAIT` or `RUN_ONCE`. Node's loop and promises stand still meanwhile; an attached loop
   * needs no `run()`. Returns whether referenced watchers are still active.
   */
  run(flags?: number): boolean {
    return ev.run(this.handle, flags)
  }

  /** Makes the innermost `run()`, or with `BREAK_ALL` every one, return once the pending events are delivered. */
  break(how?: number): void {
    ev.breakLoop(this.handle, how)
  }

  /** Runs the cleanup watchers, stops all watchers and frees the loop. Allowed in a callback, and more than once. */
  destroy(): void {
    ev.loopDestroy(this.handle)
  }

  /** Destroys the loop, for `using`. */
  [Symbol.dispose](): void {
    this.destroy()
  }

  /** The wall-clock time at which the current iteration woke, in seconds since 1970. */
  now(): number {
    return ev.now(this.handle)
  }

  /** Brings `now()` up to date. Timers do not need this: they count from the call. */
  nowUpdate(): void {
    ev.nowUpdate(this.handle)
  }

  /** The wall clock that the loop's periodics follow, read afresh, in seconds since 1970. */
  time(): number {
    return ev.time(this.handle)
  }

  /** The clock that the loop's timers follow, read afresh, in seconds from an arbitrary origin. */
  monotonic(): number {
    return ev.monotonic(this.handle)
  }

  /** Stops the loop's clock, and so its timers, until `resume()`. */
  suspend(): void {
    ev.suspend(this.handle)
  }

  /** Lets timers go on with the time that they had left, and reschedules periodics. */
  resume(): void {
    ev.resume(this.handle)
  }

  /** Adds one to the count that keeps the loop alive, as an active watcher does. */
  ref(): this {
    ev.ref(this.handle)
    return this
  }

  /** Takes one from the count that keeps the loop alive. A watcher's own `unref()` is harder to get wrong. */
  unref(): this {
    ev.unref(this.handle)
    return this
  }

  /** Leaves at least `seconds` between polls unless a timer is due, so that I/O events come in larger batches. */
  setIoCollectInterval(seconds: number): void {
    ev.setIoCollectInterval(this.handle, seconds)
  }

  /** Waits at least `seconds` for timers, so that they come in larger batches. */
  setTimeoutCollectInterval(seconds: number): void {
    ev.setTimeoutCollectInterval(this.handle, seconds)
  }

  /** How many watchers are pending. */
  get pendingCount(): number {
    return ev.pendingCount(this.handle)
  }

  /** Calls back every pending watcher now. */
  invokePending(): void {
    ev.invokePending(this.handle)
  }

  /** Has the loop call `hook` wherever it would deliver pending events. They stay pending until `invokePending()`. */
  setInvokePendingCb(hook: ((loop: this) => void) | undefined): void {
    if (hook !== undefined) checkFunction('hook', hook)
    ev.setInvokePendingCb(this.handle, hook && (() => hook(this)))
  }

  /** Makes the watchers of `fd` pending, as if the kernel had reported `revents`. */
  feedFdEvent(fd: ev.Descriptor, revents: number): void {
    ev.feedFdEvent(this.handle, fd, revents)
  }

  /** Makes the watchers of a signal pending, as if it had arrived. */
  feedSignalEvent(signal: ev.SignalSpec): void {
    ev.feedSignalEvent(this.handle, signal)
  }

  /** Has libev check its own data structures. */
  verify(): void {
    ev.verify(this.handle)
  }

  /** The active watchers. Those whose `hasRef()` is true are what keeps the process alive. */
  watchers(): Watcher[] {
    return ev.loopWatchers(this.handle).filter((watcher) => watcher instanceof Watcher)
  }

  /** Receives what a callback throws, and the loop goes on. Unset, that is an uncaught exception. */
  get onError(): ErrorHandler | undefined {
    return this.#onError
  }

  set onError(handler: ErrorHandler | null | undefined) {
    const checked = handler == null ? undefined : checkFunction('onError', handler)
    ev.setErrorHandler(
      this.handle,
      checked && ((error, from) => checked(error, from instanceof Watcher ? from : undefined)),
    )
    this.#onError = checked
  }

  /** Yours: the library never looks at it. */
  get data(): unknown {
    return this.handle.data
  }

  set data(data: unknown) {
    this.handle.data = data
  }

  /** How many times the loop has polled for events, modulo 2³². */
  get iteration(): number {
    return ev.iteration(this.handle)
  }

  /** How many runs of the loop are under way. A turn inside Node's loop counts as one. */
  get depth(): number {
    return ev.depth(this.handle)
  }

  /** The system call with which the loop polls. */
  get backend(): Backend {
    return backendNames(ev.backend(this.handle))[0] as Backend
  }

  /** Whether this is `Loop.default()`. */
  get isDefault(): boolean {
    return ev.isDefaultLoop(this.handle)
  }

  /** Whether the loop was made to run inside Node's. */
  get attached(): boolean {
    return ev.isAttached(this.handle)
  }

  /** Whether `destroy()` has ended the loop. */
  get destroyed(): boolean {
    return ev.isDestroyed(this.handle)
  }

  /** @internal */
  [inspect.custom](_depth: number, options: InspectOptionsStylized): string {
    if (this.destroyed) return `Loop ${inspect({ destroyed: true }, options)}`
    const { backend, attached, isDefault, iteration, pendingCount } = this
    const watchers = this.watchers().length
    return `Loop ${inspect({ backend, attached, isDefault, iteration, pendingCount, watchers }, options)}`
  }
}
