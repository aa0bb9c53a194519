// Tells listeners when a path may have changed. They find out for themselves whether it has.
import { constants } from 'node:os'
import { dirname } from 'node:path'
import { halt } from '../core/activation.js'
import { READ } from '../core/constants.js'
import { FLAG_NOINOTIFY } from '../core/flags.js'
import { systemWatcher } from '../core/kind.js'
import type { LoopHandle } from '../core/loop-handle.js'
import { calls } from '../system/addon.js'
import { checked, sharedResult } from '../system/results.js'
import { ioStart } from './io.js'

interface Calls {
  inotifyOpen(loop: number): number
  inotifyAdd(fd: number, path: ArrayBufferView, mask: number): number
  inotifyRemove(fd: number, watch: number): void
  read(fd: number, bytes: ArrayBufferView): void
}

const addon = calls<Calls>()

const enum In {
  Modify = 0x2,
  Attrib = 0x4,
  CloseWrite = 0x8,
  MovedFrom = 0x40,
  MovedTo = 0x80,
  Create = 0x100,
  Delete = 0x200,
  DeleteSelf = 0x400,
  MoveSelf = 0x800,
  DontFollow = 0x2000000,
  MaskAdd = 0x20000000,

  Gone = DeleteSelf | MoveSelf,
  Arrival = Create | MovedTo | Attrib,
  Anything = Gone | Arrival | Modify | CloseWrite | MovedFrom | Delete,
}

/** `struct inotify_event` in integers: the watch comes first, and the length in bytes of a padded name last. */
const EVENT_INTS = 4
const QUEUE_OVERFLOW = -1

type Listener = () => void

const instances = new WeakMap<LoopHandle, Inotify>()

export class Inotify {
  readonly #loop: LoopHandle
  readonly #fd: number
  readonly #io = systemWatcher('io', () => this.#read())
  readonly #events = new Int32Array(4096)
  readonly #listeners = new Map<number, Set<Listener>>()
  readonly #watches = new Map<Listener, Set<number>>()

  private constructor(loop: LoopHandle, fd: number) {
    this.#loop = loop
    this.#fd = fd
  }

  /** The loop's instance, or undefined if it has to do without. */
  static of(loop: LoopHandle): Inotify | undefined {
    if (!instances.has(loop) && !(loop._flags & FLAG_NOINOTIFY)) {
      const fd = addon.inotifyOpen(loop._id)
      if (fd === -constants.errno.EMFILE || fd === -constants.errno.ENFILE) checked(fd, 'inotify_init')
      if (fd >= 0) instances.set(loop, new Inotify(loop, fd))
    }
    return instances.get(loop)
  }

  /**
   * Watches what the absolute `path` (its bytes, as Latin-1) leads to now, in place of what the listener watched.
   * A listener calls this again on each notice, before it looks, so that it misses nothing.
   */
  watch(path: string, listener: Listener): void {
    if (this.#watches.size === 0) ioStart(this.#loop, this.#io, this.#fd, READ)
    const watches = new Set<number>()
    const add = (target: string, mask: number): boolean => {
      const watch = addon.inotifyAdd(this.#fd, Buffer.from(target, 'latin1'), mask | In.MaskAdd)
      if (watch >= 0) watches.add(watch)
      return watch >= 0
    }

    const steps = [path]
    while (dirname(steps[0]!) !== steps[0]) steps.unshift(dirname(steps[0]!))
    for (const [index, step] of steps.entries()) {
      // A folder on the way may be a link, and both it and its target can be replaced.
      const follow = () =>
        step === path
          ? add(step, In.Anything | In.DontFollow)
          : add(step, In.Gone | In.DontFollow) && add(step, In.Gone)
      if (follow() || index === 0) continue
      // The step is missing: wait for it, and try again in case it came in between.
      add(steps[index - 1]!, In.Arrival)
      follow()
    }

    for (const watch of watches) this.#listeners.set(watch, (this.#listeners.get(watch) ?? new Set()).add(listener))
    this.#withdraw(listener, watches)
    this.#watches.set(listener, watches)
  }

  unwatch(listener: Listener): void {
    this.#withdraw(listener)
    this.#watches.delete(listener)
    if (this.#watches.size === 0) halt(this.#io)
  }

  #withdraw(listener: Listener, except?: Set<number>): void {
    for (const watch of this.#watches.get(listener) ?? []) {
      if (except?.has(watch)) continue
      const listeners = this.#listeners.get(watch)!
      listeners.delete(listener)
      if (listeners.size > 0) continue
      this.#listeners.delete(watch)
      addon.inotifyRemove(this.#fd, watch)
    }
  }

  #read(): void {
    const events = this.#events
    addon.read(this.#fd, events)
    const count = sharedResult[0]! / 4
    const concerned = new Set<Listener>()
    for (let at = 0; at < count; at += EVENT_INTS + events[at + EVENT_INTS - 1]! / 4) {
      const watch = events[at]!
      const listeners = watch === QUEUE_OVERFLOW ? this.#watches.keys() : this.#listeners.get(watch)
      for (const listener of listeners ?? []) concerned.add(listener)
    }
    for (const listener of concerned) listener()
  }
}
