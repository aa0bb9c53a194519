import type { InspectOptionsStylized } from 'node:util'
import * as ev from '@node-libev/ev-native'
import { invalidType } from '../errors.js'
import type { Loop } from '../loop.js'
import { handleOf, isLoop, loopOf } from '../loop-registry.js'

/** An object that can stand in for a callback. */
export interface EventHandler<W> {
  /** Called for each event, with the object as `this`. */
  handleEvent: ev.Callback<W>
}

function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return (typeof value === 'object' && value !== null) || typeof value === 'function'
}

/** What all watchers have in common. `Args` are the arguments of `set` and `start`. */
export abstract class Watcher<
  Kind extends ev.WatcherKind = ev.WatcherKind,
  Args extends unknown[] = never,
> extends ev.WatcherHandle<Kind> {
  /** Makes a stopped watcher, on the default loop unless given another. */
  constructor(loop?: Loop) {
    super(loop === undefined ? ev.defaultLoop() : handleOf(loop))
  }

  /** Sets the callback, which gets `(watcher, revents)`. `undefined` removes it. */
  set(callback: ev.Callback<this> | undefined): this
  /** Makes a method the callback, with `object` as its `this`. */
  set<T extends object>(object: T, method: (this: T, watcher: this, revents: number) => void): this
  /** Makes the method of that name the callback. It is looked up now. */
  set<Name extends PropertyKey>(object: Record<NoInfer<Name>, ev.Callback<this>>, method: Name): this
  /** Makes the object's `handleEvent` method the callback. */
  set(handler: EventHandler<this>): this
  /** Moves a stopped watcher to another loop. */
  set(loop: Loop): this
  /** Sets the watcher's arguments, and restarts it if it is active. Times are in seconds. */
  set(...args: Args): this
  set(...args: unknown[]): this {
    const first = args[0]
    const second = args[1]
    if (args.length === 1 && (typeof first === 'function' || first === undefined)) {
      ev.setCb(this, first as ev.Callback<this> | undefined)
    } else if (typeof second === 'function' && isObject(first)) {
      ev.setCb(this, second as ev.Callback<this>, first)
    } else {
      this.setOther(args)
    }
    return this
  }

  /** @internal The rarer forms of `set`, apart so that the common ones are inlined. */
  private setOther(args: unknown[]): void {
    const [first, second] = args
    if (!isObject(first)) {
      this.setArguments(args)
    } else if (typeof second === 'string' || typeof second === 'symbol') {
      if (typeof first[second] !== 'function') throw invalidType('method', 'the name of a method of the object', second)
      ev.setCb(this, first[second] as ev.Callback<this>, first)
    } else if (isLoop(first)) {
      ev.setWatcherLoop(this, first.handle)
    } else if (typeof first.nowUpdate === 'function' && isObject(first.handle)) {
      throw invalidType('loop', 'a Loop', first)
    } else if (args.length === 1 && typeof first.handleEvent === 'function') {
      ev.setCb(this, first.handleEvent as ev.Callback<this>, first)
    } else if (args.length === 2 && second === undefined && !this.takesAsArgument(first)) {
      throw invalidType('method', 'a function or the name of one', second)
    } else {
      this.setArguments(args)
    }
  }

  /** @internal */
  protected setArguments(args: unknown[]): void {
    ev.watcherSet(this, ...args)
  }

  /** @internal Whether `set(value, undefined)` means arguments, rather than an object and a misspelt method. */
  protected takesAsArgument(_value: object): boolean {
    return false
  }

  /** Starts the watcher. Without arguments it leaves an active one alone; with them, it restarts it. Times are in seconds. */
  start(...args: Args | []): this {
    ev.watcherStart(this.loopHandle, this, ...args)
    return this
  }

  /** Stops the watcher and clears its pending event. It will not fire, not even later in the same batch. */
  stop(): this {
    ev.watcherStop(this)
    return this
  }

  /** Stops the watcher, for `using`. */
  [Symbol.dispose](): void {
    this.stop()
  }

  /** @internal */
  protected get loopHandle(): ev.LoopHandle {
    return ev.watcherLoop(this) as ev.LoopHandle
  }

  /** The loop that the watcher belongs to. */
  get loop(): Loop {
    return loopOf(this.loopHandle)
  }

  /** Whether the watcher has been started, and has not stopped since. */
  get active(): boolean {
    return ev.isActive(this)
  }

  /** Whether the watcher has an event whose callback is still to come. */
  get pending(): boolean {
    return ev.isPending(this)
  }

  /** The callback. Assigning one is the same as `set(callback)`. */
  get callback(): ev.Callback<never> | undefined {
    return ev.cb(this)
  }

  set callback(callback: ev.Callback<never> | undefined) {
    ev.setCb(this, callback as ev.Callback<this> | undefined)
  }

  /** The `this` of the callback. */
  get receiver(): unknown {
    return ev.cbReceiver(this)
  }

  /** Of the watchers that are pending together, those of higher priority go first. Clamped to -2..2. */
  get priority(): number {
    return ev.priority(this)
  }

  set priority(value: number) {
    ev.setPriority(this, value)
  }

  /** Whether the watcher gets an `ERROR` event if its loop is destroyed under it. Off unless set. */
  get errorOnDestroy(): boolean {
    return ev.errorOnDestroy(this)
  }

  set errorOnDestroy(on: boolean) {
    ev.setErrorOnDestroy(this, on)
  }

  /** Lets the watcher, while active, keep its loop and the process alive. That is the default. */
  ref(): this {
    ev.setKeepalive(this, true)
    return this
  }

  /** Lets the loop and the process end although this watcher is active. */
  unref(): this {
    ev.setKeepalive(this, false)
    return this
  }

  /** Whether the watcher, while active, keeps its loop and the process alive. */
  hasRef(): boolean {
    return ev.keepalive(this)
  }

  /** Calls the callback now. What it throws goes to the caller. */
  invoke(revents: number = ev.NONE): void {
    ev.invoke(this, revents)
  }

  /** Makes the watcher pending, as if the events had occurred. It need not be active. */
  feedEvent(revents: number): void {
    ev.feedEvent(this.loopHandle, this, revents)
  }

  /** Withdraws the pending events and returns them, or 0 if there were none. */
  clearPending(): number {
    return ev.clearPending(this)
  }

  /** @internal What `console.log` shows of this type. */
  protected describe(): object {
    return {}
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](depth: number, options: InspectOptionsStylized): string {
    const { inspect } = process.getBuiltinModule('node:util')
    const { active, pending, priority, callback, data } = this
    if (depth < 0) return options.stylize(`[${this.constructor.name}]`, 'special')
    const shown = { ...this.describe(), active, pending, priority, ref: this.hasRef(), callback }
    const fields = inspect(data === undefined ? shown : { ...shown, data }, { ...options, depth: Math.min(depth, 2) })
    return `${this.constructor.name} ${fields}`
  }
}
