// The functions that take a loop.

import { checkBoolean, checkDuration, checkFunction, checkInteger, codedError, outOfRange } from '../system/errors.js'
import { halt } from './activation.js'
import { addon } from './calls.js'
import { runCleanups } from './cleanups.js'
import { BREAK_ALL, BREAK_CANCEL, BREAK_ONE, ERROR, RUN_NOWAIT, RUN_ONCE } from './constants.js'
import { captureContext, rootContext } from './context.js'
import { BACKEND_EPOLL, BACKEND_MASK, BACKEND_POLL, BACKEND_SELECT, FLAG_AUTO, FLAG_NOENV } from './flags.js'
import { abandoned, checkLoop, checkLoopType, type ErrorHandler, LoopHandle } from './loop-handle.js'
import { call, drain, feed } from './pending.js'
import { Flag, Head, Level } from './protocol.js'
import { flagsOf, touch, updateBusy, watchersOf } from './slots.js'
import { Bits, type WatcherHandle } from './watcher-handle.js'

/** The backends on which a closed descriptor can be kept from aborting libev. */
const SAFE_BACKENDS = BACKEND_SELECT | BACKEND_POLL | BACKEND_EPOLL
const MAX_NESTED_RUNS = 128
const MAX_COLLECT_INTERVAL = 3600

/** The major version of the libev that is linked in. */
export const versionMajor = (): number => addon.versionMajor
/** The minor version of the libev that is linked in. */
export const versionMinor = (): number => addon.versionMinor
/** The `BACKEND_*` bits that `loopNew` accepts. */
export const supportedBackends = (): number => addon.supportedBackends & SAFE_BACKENDS
/** The `BACKEND_*` bits that libev chooses from by itself. */
export const recommendedBackends = (): number => addon.recommendedBackends & SAFE_BACKENDS
/** The `BACKEND_*` bits of loops that another loop can embed. */
export const embeddableBackends = (): number => addon.embeddableBackends & SAFE_BACKENDS

/**
 * Makes a loop. An attached one runs inside Node's loop; any other only in {@link run}.
 * As in libev, `LIBEV_FLAGS` replaces `flags` unless they include `FLAG_NOENV`.
 */
export function loopNew(flags: number = FLAG_AUTO, attach = true): LoopHandle {
  checkInteger('flags', flags, 0, 0x7fffffff)
  checkBoolean('attach', attach)
  const setuid = process.getuid?.() !== process.geteuid?.() || process.getgid?.() !== process.getegid?.()
  const override = flags & FLAG_NOENV || setuid ? undefined : process.env.LIBEV_FLAGS
  const wanted = override ? Number.parseInt(override, 10) & 0x7fffffff : flags
  const origin = override ? `LIBEV_FLAGS=${override}` : 'the requested backend'

  const backends = wanted & BACKEND_MASK ? wanted & supportedBackends() : recommendedBackends()
  if (backends === 0) throw codedError('ERR_EV_BACKEND', `${origin} is none of epoll (4), poll (2) and select (1)`)
  if (attach && !(backends & BACKEND_EPOLL)) {
    const advice =
      "only epoll can attach to Node's loop. Use epoll, or make the loop with attach set to false and run() it"
    throw codedError('ERR_EV_BACKEND', `${origin} rules out epoll, and ${advice}`)
  }
  // With one backend left to try, libev reports why it failed instead of falling back.
  const best = 1 << (31 - Math.clz32(backends))
  return new LoopHandle((wanted & ~BACKEND_MASK) | best, attach, false)
}

let theDefault: LoopHandle | undefined

/** This thread's default loop: an ordinary attached loop, made on first use and again after it is destroyed. */
export function defaultLoop(): LoopHandle {
  theDefault ??= loopNew()
  return theDefault
}

/** Whether this is the {@link defaultLoop}. */
export function isDefaultLoop(loop: LoopHandle): boolean {
  return checkLoopType(loop) === theDefault
}

/** Whether the loop was made to run inside Node's. */
export function isAttached(loop: LoopHandle): boolean {
  return checkLoopType(loop)._attached
}

/** Whether {@link loopDestroy} has ended the loop. */
export function isDestroyed(loop: LoopHandle): boolean {
  return checkLoopType(loop)._destroyed
}

/** The loop's active watchers; with `orPending`, also the stopped ones that have an event to come. */
export function loopWatchers(loop: LoopHandle, orPending = false): WatcherHandle[] {
  const wanted = checkBoolean('orPending', orPending) ? Flag.Active | Flag.Pending : Flag.Active
  return watchersOf(checkLoop(loop)).filter((watcher) => {
    const flags = flagsOf(watcher)
    return (flags & wanted) !== 0 && (flags & Flag.LevelMask) !== Level.System
  })
}

/** Runs the cleanup watchers, stops all watchers and frees the loop. Allowed in a callback, and more than once. */
export function loopDestroy(loop: LoopHandle): void {
  if (checkLoopType(loop)._destroying) return
  loop._destroying = true
  runCleanups(loop)

  const embed = loop._embedding?.watcher
  if (embed) {
    halt(embed)
    feed(embed._loop!, embed, ERROR)
  }
  const toTell = loopWatchers(loop, true).filter((watcher) => watcher._bits & Bits.ErrorOnDestroy)
  for (const watcher of watchersOf(loop)) halt(watcher)
  loop._header[Head.Refs] = loop._ownRefs = 0
  updateBusy(loop)
  loop._destroyed = true
  if (loop === theDefault) theDefault = undefined
  abandoned.unregister(loop)
  addon.loopDestroy(loop._id)
  for (const watcher of toTell) call(loop, watcher, ERROR)
}

/**
 * libev's blocking run: until no referenced watcher is active or {@link breakLoop} is called, or for one
 * iteration with `RUN_NOWAIT` or `RUN_ONCE`. Node's loop and promises stand still meanwhile.
 * Returns whether referenced watchers are still active.
 */
export function run(loop: LoopHandle, flags = 0): boolean {
  checkInteger('flags', flags, 0, RUN_NOWAIT | RUN_ONCE)
  if (checkLoop(loop)._runs === MAX_NESTED_RUNS) {
    throw codedError('ERR_EV_LIMIT', `run() can be nested at most ${MAX_NESTED_RUNS} deep`)
  }
  loop._runs++
  loop._depth++
  try {
    // Callbacks without an async context of their own must not see the caller's.
    if (captureContext()) rootContext.runInAsyncScope(addon.run, undefined, loop._id, flags)
    else addon.run(loop._id, flags)
  } finally {
    loop._runs--
    loop._depth--
  }
  return loop._header[Head.Refs]! > 0
}

/** `ev_break`: makes {@link run} return once the pending events are delivered. Does nothing outside a run. */
export function breakLoop(loop: LoopHandle, how: number = BREAK_ONE): void {
  checkInteger('how', how, BREAK_CANCEL, BREAK_ALL)
  if (checkLoop(loop)._runs > 0) addon.breakLoop(loop._id, how)
}

function changeRefs(loop: LoopHandle, change: number): void {
  loop._ownRefs += change
  loop._header[Head.Refs]! += change
  updateBusy(loop)
  touch(loop)
}

/** Adds one to the count that keeps the loop alive, as an active watcher does. */
export function ref(loop: LoopHandle): void {
  changeRefs(checkLoop(loop), 1)
}

/** Takes one from the count that keeps the loop alive. */
export function unref(loop: LoopHandle): void {
  changeRefs(checkLoop(loop), -1)
}

/** The wall-clock time at which the current iteration woke, in seconds since 1970. */
export function now(loop: LoopHandle): number {
  return checkLoop(loop)._simulated ? addon.wall(loop._id) : addon.now(loop._id)
}

/** Brings {@link now} up to date. Timers do not need this: they count from the call. */
export function nowUpdate(loop: LoopHandle): void {
  addon.nowUpdate(checkLoop(loop)._id)
}

/** Stops the loop's clock, and so its timers, until {@link resume}. */
export function suspend(loop: LoopHandle): void {
  addon.suspend(checkLoop(loop)._id)
  touch(loop)
}

/** Lets timers go on with the time that they had left, and reschedules periodics. */
export function resume(loop: LoopHandle): void {
  addon.resume(checkLoop(loop)._id)
  touch(loop)
}

/** Makes the next iteration run the fork watchers and renew the loop's kernel state. */
export function loopFork(loop: LoopHandle): void {
  addon.loopFork(checkLoop(loop)._id)
}

/** The loop's `BACKEND_*` bit. */
export function backend(loop: LoopHandle): number {
  return addon.backend(checkLoop(loop)._id)
}

/** How many times the loop has polled for events, modulo 2³². */
export function iteration(loop: LoopHandle): number {
  return addon.iteration(checkLoop(loop)._id)
}

/** How many runs of the loop are under way. A turn inside Node's loop counts as one. */
export function depth(loop: LoopHandle): number {
  return checkLoop(loop)._depth
}

/** Has libev check its own data structures. */
export function verify(loop: LoopHandle): void {
  addon.verify(checkLoop(loop)._id)
}

function checkCollectInterval(seconds: number): number {
  if (checkDuration('seconds', seconds) <= MAX_COLLECT_INTERVAL) return seconds
  throw outOfRange('seconds', `at most ${MAX_COLLECT_INTERVAL}`, seconds)
}

/** Leaves at least `seconds` between polls unless a timer is due, so that I/O events come in larger batches. */
export function setIoCollectInterval(loop: LoopHandle, seconds: number): void {
  addon.setIoCollectInterval(checkLoop(loop)._id, checkCollectInterval(seconds))
  touch(loop)
}

/** Waits at least `seconds` for timers, so that they come in larger batches. */
export function setTimeoutCollectInterval(loop: LoopHandle, seconds: number): void {
  addon.setTimeoutCollectInterval(checkLoop(loop)._id, checkCollectInterval(seconds))
  touch(loop)
}

/** How many watchers are pending. */
export function pendingCount(loop: LoopHandle): number {
  return checkLoop(loop)._header[Head.Pending]!
}

/** Calls back every pending watcher now. */
export function invokePending(loop: LoopHandle): void {
  drain(checkLoop(loop), 0, Infinity)
  loop._header[Head.Fresh] = 0
  touch(loop)
}

/** Has the loop call `hook` wherever it would deliver pending events. They stay pending until {@link invokePending}. */
export function setInvokePendingCb(loop: LoopHandle, hook: ((loop: LoopHandle) => void) | undefined): void {
  checkLoop(loop)._onPending = hook === undefined ? undefined : checkFunction('hook', hook)
  if (pendingCount(loop) > 0) loop._header[Head.Fresh] = 1
  touch(loop)
}

/** Sends what callbacks throw to `handler`. Without one, it is an uncaught exception. */
export function setErrorHandler(loop: LoopHandle, handler: ErrorHandler | undefined): void {
  checkLoop(loop)._onError = handler === undefined ? undefined : checkFunction('handler', handler)
}
