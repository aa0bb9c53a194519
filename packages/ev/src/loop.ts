import type { ChildProcess } from 'node:child_process'
import type { PathLike } from 'node:fs'
import type { InspectOptionsStylized } from 'node:util'
import * as ev from '@node-libev/ev-native'
import { type Backend, backendNames } from './backends.js'
import { checkFunction } from './errors.js'
import { type LoopOptions, newHandle } from './loop-options.js'
import { EXISTING_HANDLE, loopOf, registerLoop, registerLoopClass } from './loop-registry.js'
import { Async } from './watchers/async.js'
import { Check } from './watchers/check.js'
import { Child } from './watchers/child.js'
import { Cleanup } from './watchers/cleanup.js'
import { Embed } from './watchers/embed.js'
import { Fork } from './watchers/fork.js'
import { Idle } from './watchers/idle.js'
import { Io } from './watchers/io.js'
import { Periodic } from './watchers/periodic.js'
import { Prepare } from './watchers/prepare.js'
import { Signal } from './watchers/signal.js'
import { Stat } from './watchers/stat.js'
import { Timer } from './watchers/timer.js'
import { Watcher } from './watchers/watcher.js'

/** Receives what a callback throws. `watcher` is undefined if it was the invoke-pending hook, or a raw watcher's. */
export type ErrorHandler = (error: unknown, watcher: Watcher | undefined) => void

function calling<W extends ev.WatcherHandle>(watcher: W, callback: ev.Callback<W>): W {
  ev.setCb(watcher, checkFunction('callback', callback))
  return watcher
}

/**
 * An event loop. By default it is attached: it runs inside Node's loop, beside promises and sockets.
 * The methods named after watchers make one and start it, as Perl's EV does. Their times are in seconds.
 * After `destroy()`, methods throw `ERR_EV_LOOP_DESTROYED`.
 *
 * @example
 * Loop.default().timer(1, 0, () => console.log('a second later'))
 */
export class Loop {
  /** The raw loop, for the functions of `@node-libev/ev-native`. */
  readonly handle: ev.LoopHandle
  #onError: ErrorHandler | undefined

  constructor(options: LoopOptions = {}) {
    this.handle = (options as { [EXISTING_HANDLE]?: ev.LoopHandle } | null)?.[EXISTING_HANDLE] ?? newHandle(options)
    registerLoop(this)
  }

  /** This thread's default loop, made on first use and again after it is destroyed. */
  static default(): Loop {
    return loopOf(ev.defaultLoop())
  }

  /** The `Loop` of a raw loop from `@node-libev/ev-native`. */
  static from(handle: ev.LoopHandle): Loop {
    ev.isDestroyed(handle) // throws for anything but a loop
    return loopOf(handle)
  }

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

  /**
   * The value that another addon passes to `node_ev_acquire` of `node_ev.h`, to run a C library's libev watchers on
   * this loop. They keep the process alive like any other, but `watchers()` does not list them.
   */
  external(): ev.LoopExternal {
    return ev.loopExternal(this.handle)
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
  [Symbol.for('nodejs.util.inspect.custom')](_depth: number, options: InspectOptionsStylized): string {
    const { inspect } = process.getBuiltinModule('node:util')
    if (this.destroyed) return `Loop ${inspect({ destroyed: true }, options)}`
    const { backend, attached, isDefault, iteration, pendingCount } = this
    const watchers = this.watchers().length
    return `Loop ${inspect({ backend, attached, isDefault, iteration, pendingCount, watchers }, options)}`
  }

  /**
   * Calls back once, when `fd` has one of `events` or after `timeoutSeconds`, with what happened.
   * A negative or null `fd` means no descriptor, and a negative timeout no limit.
   */
  once(
    fd: ev.Descriptor | null | undefined,
    events: number,
    timeoutSeconds: number,
    callback: (revents: number) => void,
  ): void {
    ev.once(this.handle, fd, events, timeoutSeconds, callback, new Io(this), new Timer(this))
  }

  /** Makes the next iteration run the fork watchers and renew the loop's kernel state. */
  fork(): void
  /** Makes and starts a {@link Fork}. */
  fork(callback: ev.Callback<Fork>): Fork
  fork(callback?: ev.Callback<Fork>): Fork | undefined {
    if (callback !== undefined) return calling(new Fork(this), callback).start()
    ev.loopFork(this.handle)
    return undefined
  }

  /** Makes and starts an {@link Io}. */
  io(fd: ev.Descriptor, events: number, callback: ev.Callback<Io>): Io {
    return calling(new Io(this), callback).start(fd, events)
  }

  /** Makes and starts a {@link Timer}, which fires after `afterSeconds`, and then every `repeatSeconds` unless 0. */
  timer(afterSeconds: number, repeatSeconds: number, callback: ev.Callback<Timer>): Timer {
    return calling(new Timer(this), callback).start(afterSeconds, repeatSeconds)
  }

  /** Makes and starts a {@link Periodic}. Numbers are seconds, not the milliseconds of `Date.now()`. */
  periodic(offsetSecondsOrDate: number | Date, intervalSeconds: number, callback: ev.Callback<Periodic>): Periodic
  /** Makes and starts a {@link Periodic}. Numbers are seconds. `reschedule` may be 0 or null, as in C and Perl. */
  periodic(
    offsetSecondsOrDate: number | Date,
    intervalSeconds: number,
    reschedule: ev.PeriodicArgs[2],
    callback: ev.Callback<Periodic>,
  ): Periodic
  periodic(offset: number | Date, interval: number, ...rest: unknown[]): Periodic {
    const [reschedule, callback] = rest.length === 1 ? [undefined, rest[0]] : rest
    const periodic = calling(new Periodic(this), callback as ev.Callback<Periodic>)
    return periodic.start(offset, interval, reschedule as ev.PeriodicArgs[2])
  }

  /** Makes and starts a {@link Signal}. */
  signal(signal: ev.SignalSpec, callback: ev.Callback<Signal>): Signal {
    return calling(new Signal(this), callback).start(signal)
  }

  /** Makes and starts a {@link Child}. */
  child(pid: number | ChildProcess, trace: boolean, callback: ev.Callback<Child>): Child {
    return calling(new Child(this), callback).start(pid, trace)
  }

  /** Makes and starts a {@link Stat}. */
  stat(path: PathLike, intervalSeconds: number, callback: ev.Callback<Stat>): Stat {
    return calling(new Stat(this), callback).start(path, intervalSeconds)
  }

  /** Makes and starts an {@link Idle}. */
  idle(callback: ev.Callback<Idle>): Idle {
    return calling(new Idle(this), callback).start()
  }

  /** Makes and starts a {@link Prepare}. */
  prepare(callback: ev.Callback<Prepare>): Prepare {
    return calling(new Prepare(this), callback).start()
  }

  /** Makes and starts a {@link Check}. */
  check(callback: ev.Callback<Check>): Check {
    return calling(new Check(this), callback).start()
  }

  /** Makes and starts an {@link Embed}, which sweeps by itself unless it has a callback. */
  embed(inner: Loop, callback?: ev.Callback<Embed>): Embed {
    const embed = new Embed(this)
    return (callback === undefined ? embed : calling(embed, callback)).start(inner)
  }

  /** Makes and starts an {@link Async}. */
  async(callback: ev.Callback<Async>): Async {
    return calling(new Async(this), callback).start()
  }

  /** Makes and starts a {@link Cleanup}. */
  cleanup(callback: ev.Callback<Cleanup>): Cleanup {
    return calling(new Cleanup(this), callback).start()
  }
}

registerLoopClass(Loop)
