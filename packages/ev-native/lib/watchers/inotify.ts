// A loop's inotify instance. It tells listeners when a file may have changed; they find out for themselves.
import { halt, isRunning } from '../core/activation.js'
import { READ } from '../core/constants.js'
import { FLAG_NOINOTIFY } from '../core/flags.js'
import { systemWatcher } from '../core/kind.js'
import type { LoopHandle } from '../core/loop-handle.js'
import { calls } from '../system/addon.js'
import { ioStart } from './io.js'
import { watchMounts } from './mounts.js'

interface Calls {
  inotifyOpen(loop: number): number
  inotifyAdd(fd: number, path: ArrayBufferView, mask: number): number
  inotifyRead(fd: number, events: ArrayBufferView): number
  inotifyRemove(fd: number, watch: number): void
}

const addon = calls<Calls>()

export const enum In {
  Modify = 0x2,
  Attrib = 0x4,
  CloseWrite = 0x8,
  MovedFrom = 0x40,
  MovedTo = 0x80,
  Create = 0x100,
  Delete = 0x200,
  DeleteSelf = 0x400,
  MoveSelf = 0x800,
  Overflow = 0x4000,
  DontFollow = 0x2000000,
  MaskAdd = 0x20000000,

  /** The count of links is an attribute, so this has the removal of a file that is held open too. */
  Self = Attrib | DeleteSelf | MoveSelf,
  Names = Create | Delete | MovedFrom | MovedTo,
  Contents = Modify | CloseWrite,
}

/** The bytes of `struct inotify_event`: the watch, the mask, a cookie, and the length of the padded name that follows. */
const HEADER = 16

/** Stands for whichever entry comes or goes. No file has this name. */
export const ANY_NAME = '/'

/**
 * Watches a path (its bytes, as Latin-1), and returns whether that worked. Of the events about a folder's entries,
 * only those about `name` count.
 */
export type AddWatch = (path: string, mask: number, name?: string) => boolean

/** `rerouted` is false if there were only writes, after which every path leads where it did. */
type Listener = (rerouted: boolean) => void

/** A watch, a space, and the name of an entry, or nothing for the file itself. */
type Topic = `${number} ${string}`

const instances = new WeakMap<LoopHandle, Inotify>()

export class Inotify {
  readonly #loop: LoopHandle
  readonly #io = systemWatcher('io', () => this.#read())
  readonly #events = Buffer.alloc(16384)
  readonly #ints = new Int32Array(this.#events.buffer)
  readonly #listeners = new Map<Topic, Set<Listener>>()
  readonly #topics = new Map<Listener, Set<Topic>>()
  #fd = -1
  #unwatchMounts: (() => void) | undefined
  /** Set while the listeners are told that epoll has refused the descriptor: another try must wait for their polls. */
  #refused = false

  private constructor(loop: LoopHandle) {
    this.#loop = loop
  }

  static of(loop: LoopHandle): Inotify {
    if (!instances.has(loop)) instances.set(loop, new Inotify(loop))
    return instances.get(loop)!
  }

  /**
   * Gives the listener the watches that `choose` adds, in place of those it had. Returns the answer of `choose`,
   * or false if there is no inotify for now.
   */
  watch(listener: Listener, choose: (add: AddWatch) => boolean): boolean {
    if (!this.#open()) return false
    this.#unwatchMounts ??= watchMounts(this.#loop, () => {
      for (const each of this.#topics.keys()) each(true)
    })
    const topics = new Set<Topic>()
    const answer = choose((path, mask, name = '') => {
      const watch = addon.inotifyAdd(this.#fd, Buffer.from(path, 'latin1'), mask | In.MaskAdd)
      if (watch >= 0) topics.add(`${watch} `).add(`${watch} ${name}`)
      return watch >= 0
    })
    for (const topic of topics) this.#listeners.set(topic, (this.#listeners.get(topic) ?? new Set()).add(listener))
    this.#withdraw(listener, topics)
    this.#topics.set(listener, topics)
    return answer
  }

  unwatch(listener: Listener): void {
    this.#withdraw(listener)
    this.#topics.delete(listener)
    if (this.#topics.size > 0) return
    halt(this.#io)
    this.#unwatchMounts?.()
    this.#unwatchMounts = undefined
  }

  #open(): boolean {
    if (this.#refused || this.#loop._flags & FLAG_NOINOTIFY) return false
    if (this.#fd < 0) this.#fd = addon.inotifyOpen(this.#loop._id)
    if (this.#fd >= 0 && !isRunning(this.#io)) ioStart(this.#loop, this.#io, this.#fd, READ)
    return this.#fd >= 0
  }

  #withdraw(listener: Listener, except?: Set<Topic>): void {
    for (const topic of this.#topics.get(listener) ?? []) {
      if (except?.has(topic)) continue
      const listeners = this.#listeners.get(topic)!
      listeners.delete(listener)
      if (listeners.size > 0) continue
      this.#listeners.delete(topic)
      const watch = Number.parseInt(topic, 10)
      if (topic === `${watch} `) addon.inotifyRemove(this.#fd, watch)
    }
  }

  #read(): void {
    const concerned = new Map<Listener, boolean>()
    const note = (listeners: Iterable<Listener> | undefined, mask: number) => {
      const rerouted = (mask & ~In.Contents) !== 0
      for (const listener of listeners ?? []) concerned.set(listener, rerouted || concerned.get(listener) === true)
    }

    const size = addon.inotifyRead(this.#fd, this.#events)
    for (let at = 0, end = 0; at < size; at = end) {
      const [watch, mask, , length] = this.#ints.subarray(at / 4) as unknown as [number, number, number, number]
      end = at + HEADER + length
      const name =
        length === 0 ? '' : this.#events.toString('latin1', at + HEADER, this.#events.indexOf(0, at + HEADER))
      note(mask & In.Overflow ? this.#topics.keys() : this.#listeners.get(`${watch} ${name}`), mask)
      if (mask & In.Names) note(this.#listeners.get(`${watch} ${ANY_NAME}`), mask)
    }

    this.#refused = !isRunning(this.#io)
    if (this.#refused) note(this.#topics.keys(), In.Overflow)
    try {
      for (const [listener, rerouted] of concerned) listener(rerouted)
    } finally {
      this.#refused = false
    }
  }
}
