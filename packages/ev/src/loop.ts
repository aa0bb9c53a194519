import type { ChildProcess } from 'node:child_process'
import type { PathLike } from 'node:fs'
import * as ev from '@node-libev/ev-native'
import { checkFunction } from './errors.js'
import { LoopControl } from './loop-control.js'
import { type LoopOptions, newHandle } from './loop-options.js'
import { loopOf, wrapLoopsWith } from './loop-wrapper.js'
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

const EXISTING = Symbol('existing handle')

function calling<W extends ev.WatcherHandle>(watcher: W, callback: ev.Callback<W>): W {
  ev.setCb(watcher, checkFunction('callback', callback))
  return watcher
}

/**
 * An event loop. By default it is attached: it runs inside Node's loop, beside promises and sockets.
 * The methods named after watchers make one and start it, as Perl's EV does. Their times are in seconds.
 *
 * @example
 * Loop.default().timer(1, 0, () => console.log('a second later'))
 */
export class Loop extends LoopControl {
  constructor(options: LoopOptions = {}) {
    super((options as { [EXISTING]?: ev.LoopHandle } | null)?.[EXISTING] ?? newHandle(options))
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
   * Calls back once, when `fd` has one of `events` or after `timeout` seconds, with what happened.
   * A negative or null `fd` means no descriptor, and a negative `timeout` no limit.
   */
  once(
    fd: ev.Descriptor | null | undefined,
    events: number,
    timeout: number,
    callback: (revents: number) => void,
  ): void {
    ev.once(this.handle, fd, events, timeout, callback, new Io(this), new Timer(this))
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

  /** Makes and starts a {@link Timer}. Seconds. */
  timer(after: number, repeat: number, callback: ev.Callback<Timer>): Timer {
    return calling(new Timer(this), callback).start(after, repeat)
  }

  /** Makes and starts a {@link Periodic}. Seconds. */
  periodic(
    offset: number,
    interval: number,
    reschedule: ev.Reschedule | null | undefined,
    callback: ev.Callback<Periodic>,
  ): Periodic {
    return calling(new Periodic(this), callback).start(offset, interval, reschedule)
  }

  /** Makes and starts a {@link Signal}. */
  signal(signal: ev.SignalSpec, callback: ev.Callback<Signal>): Signal {
    return calling(new Signal(this), callback).start(signal)
  }

  /** Makes and starts a {@link Child}. */
  child(pid: number | ChildProcess, trace: boolean, callback: ev.Callback<Child>): Child {
    return calling(new Child(this), callback).start(pid, trace)
  }

  /** Makes and starts a {@link Stat}. `interval` is in seconds. */
  stat(path: PathLike, interval: number, callback: ev.Callback<Stat>): Stat {
    return calling(new Stat(this), callback).start(path, interval)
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

wrapLoopsWith((handle) => new Loop({ [EXISTING]: handle } as LoopOptions))
