// Builds the four functions that every type of watcher has: init, set, start and stop.

import { checkFunction, codedError, invalidType } from '../system/errors.js'
import { halt, updateRef } from './activation.js'
import { checkLoop, checkLoopType, type LoopHandle, type Run } from './loop-handle.js'
import { unlink } from './pending.js'
import { Flag, Level, Rec } from './protocol.js'
import { checkOwner, claim, closeRun, extraOf, flagsOf, keepContext, release, slotOf, touch } from './slots.js'
import { Bits, type Callback, checkWatcher, RawHandle, type WatcherHandle, type WatcherKind } from './watcher-handle.js'

/** The calls that a type of watcher has in libev, under the names `ioInit`, `ioSet`, `ioStart`, `ioStop` and so on. */
export interface WatcherCalls<Kind extends WatcherKind, Args extends unknown[]> {
  init(callback: Callback<WatcherHandle<Kind>> | undefined, ...args: Args): WatcherHandle<Kind>
  set(watcher: WatcherHandle<Kind>, ...args: Args): void
  start(loop: LoopHandle, watcher: WatcherHandle<Kind>, ...args: Args | []): void
  stop(loop: LoopHandle, watcher: WatcherHandle<Kind>): void
}

/** @internal */
export const kinds = {} as Record<WatcherKind, WatcherCalls<WatcherKind, unknown[]>>

/** @internal Completes and registers a type that has its own `set` and `start`. */
export function register<Kind extends WatcherKind, Args extends unknown[]>(
  kind: Kind,
  { set, start }: Pick<WatcherCalls<Kind, Args>, 'set' | 'start'>,
): WatcherCalls<Kind, Args> {
  const calls: WatcherCalls<Kind, Args> = {
    set,
    start,
    init(callback, ...args) {
      const watcher = new RawHandle(kind)
      watcher._callback = callback === undefined ? undefined : checkFunction('callback', callback)
      set(watcher, ...args)
      return watcher
    },
    stop(loop, watcher) {
      checkWatcher(watcher, kind)
      checkOwner(checkLoopType(loop), watcher)
      halt(watcher)
    },
  }
  kinds[kind] = calls as WatcherCalls<WatcherKind, unknown[]>
  return calls
}

interface Definition<Kind extends WatcherKind, Args extends unknown[], Parsed> {
  /** Checks the arguments, and returns them in normal form. A type without arguments leaves this out. */
  parse?(...args: Args): Parsed
  /** Runs user code that a start needs, before anything has changed. */
  prepare?(loop: LoopHandle, args: Parsed, watcher: WatcherHandle<Kind>): void
  /** Starts the slot, replacing what ran there. If this throws, that must still be running. */
  open(loop: LoopHandle, slot: number, args: Parsed, watcher: WatcherHandle<Kind>): Run | undefined
}

/** @internal */
export function defineKind<Kind extends WatcherKind, Args extends unknown[] = [], Parsed = []>(
  kind: Kind,
  definition: Definition<Kind, Args, Parsed>,
): WatcherCalls<Kind, Args> {
  function parse(args: Args): Parsed {
    if (definition.parse) return definition.parse(...args)
    if (args.length > 0) throw invalidType('callback', `a function (a ${kind} watcher takes no arguments)`, args[0])
    return [] as Parsed
  }

  function launch(loop: LoopHandle, watcher: WatcherHandle<Kind>, args: Parsed, changed: boolean): void {
    definition.prepare?.(loop, args, watcher)
    const isNew = slotOf(watcher) === 0
    const slot = claim(checkLoop(loop), watcher)
    let run: Run | undefined
    try {
      run = definition.open(loop, slot, args, watcher)
    } catch (error) {
      if (isNew) release(loop, watcher, slot)
      throw error
    }
    watcher._args = args
    if (!isNew) closeRun(loop, slot)
    if (run) extraOf(loop, slot).run = run
    // An event that is pending belongs to the old arguments.
    if (changed && !isNew) unlink(loop, slot)
    loop._ints[slot * Rec.Ints + Rec.Flags]! |= Flag.Active
    updateRef(loop, watcher, slot)
    keepContext(loop, watcher)
    touch(loop)
  }

  return register<Kind, Args>(kind, {
    set(watcher, ...args) {
      checkWatcher(watcher, kind)
      const parsed = parse(args)
      if (!definition.parse) return
      if (flagsOf(watcher) & Flag.Active) return launch(watcher._loop!, watcher, parsed, true)
      halt(watcher)
      watcher._args = parsed
    },
    start(loop, watcher, ...args) {
      checkWatcher(watcher, kind)
      checkOwner(checkLoop(loop), watcher)
      if (args.length > 0) return launch(loop, watcher, parse(args as Args), true)
      if (flagsOf(watcher) & Flag.Active) return
      if (definition.parse && watcher._args === undefined) {
        throw codedError('ERR_EV_NOT_SET', `this ${kind} watcher has no arguments yet: pass them to start() or set()`)
      }
      launch(loop, watcher, (watcher._args ?? []) as Parsed, false)
    },
  })
}

/** @internal A watcher for the library's own use: served before all others, unlisted, and keeping nothing alive. */
export function systemWatcher<Kind extends WatcherKind>(kind: Kind, callback: () => void): WatcherHandle<Kind> {
  const watcher = new RawHandle(kind)
  watcher._bits = (Level.System << Bits.LevelShift) | Bits.Unreferenced
  watcher._callback = callback
  return watcher
}
