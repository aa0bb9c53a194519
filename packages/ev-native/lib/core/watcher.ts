// The functions that take a watcher of any type.

import { checkBoolean, checkFunction, checkInteger, codedError, invalidNumber } from '../system/errors.js'
import { halt, updateRef } from './activation.js'
import { addon } from './calls.js'
import { MAXPRI, MINPRI } from './constants.js'
import { kinds } from './kind.js'
import { checkLoop, type LoopHandle } from './loop-handle.js'
import { feed, nothingPending, push, unlink } from './pending.js'
import { Flag, Head, Rec } from './protocol.js'
import { deadlineOf, flagsOf, queue, release, slotOf, touch } from './slots.js'
import { Bits, type Callback, checkWatcher, type WatcherHandle } from './watcher-handle.js'

/** @internal */
export function checkEvents(revents: unknown): number {
  return checkInteger('revents', revents, -0x80000000, 0xffffffff) | 0
}

/** @internal */
export function setBit(watcher: WatcherHandle, bit: number, on: boolean): void {
  watcher._bits = on ? watcher._bits | bit : watcher._bits & ~bit
}

/** `ioSet`, `timerSet` or whichever fits the watcher. */
export function watcherSet(watcher: WatcherHandle, ...args: unknown[]): void {
  checkWatcher(watcher)
  kinds[watcher.kind].set(watcher, ...args)
}

/** `ioStart`, `timerStart` or whichever fits the watcher. */
export function watcherStart(loop: LoopHandle, watcher: WatcherHandle, ...args: unknown[]): void {
  checkWatcher(watcher)
  kinds[watcher.kind].start(loop, watcher, ...args)
}

/** Stops a watcher of any type, on whichever loop, and clears its pending event. */
export function watcherStop(watcher: WatcherHandle): void {
  checkWatcher(watcher)
  halt(watcher)
}

/** The loop that the watcher was last given. */
export function watcherLoop(watcher: WatcherHandle): LoopHandle | undefined {
  checkWatcher(watcher)
  return watcher._loop
}

/** Moves a watcher that is neither active nor pending. */
export function setWatcherLoop(watcher: WatcherHandle, loop: LoopHandle): void {
  checkWatcher(watcher)
  if (checkLoop(loop) !== watcher._loop && slotOf(watcher) !== 0) {
    throw codedError('ERR_EV_ACTIVE', 'loop cannot change while the watcher is active or pending: stop it first')
  }
  watcher._loop = loop
}

/** Whether the watcher has been started, and has not stopped since. */
export function isActive(watcher: WatcherHandle): boolean {
  checkWatcher(watcher)
  return (flagsOf(watcher) & Flag.Active) !== 0
}

/** Whether the watcher has an event whose callback is still to come. */
export function isPending(watcher: WatcherHandle): boolean {
  checkWatcher(watcher)
  return (flagsOf(watcher) & Flag.Pending) !== 0
}

/** The watcher's callback. */
export function cb<W extends WatcherHandle>(watcher: W): Callback<W> | undefined {
  checkWatcher(watcher)
  return watcher._callback as Callback<W> | undefined
}

/** The `this` of the watcher's callback. */
export function cbReceiver(watcher: WatcherHandle): unknown {
  checkWatcher(watcher)
  return watcher._receiver
}

/** Replaces the callback, at any time. It is called with `receiver` as `this`. Without one, events are dropped. */
export function setCb<W extends WatcherHandle>(
  watcher: W,
  callback: Callback<W> | undefined,
  receiver?: unknown,
): void {
  checkWatcher(watcher)
  watcher._callback = callback === undefined ? undefined : checkFunction('callback', callback)
  watcher._receiver = receiver
}

/** The watcher's priority, from `MINPRI` to `MAXPRI`. */
export function priority(watcher: WatcherHandle): number {
  checkWatcher(watcher)
  return ((watcher._bits & Bits.Level) >> Bits.LevelShift) + MINPRI
}

/** Sets the priority, clamped to `MINPRI`..`MAXPRI`. An active watcher goes on, and a pending event is kept. */
export function setPriority(watcher: WatcherHandle, value: number): void {
  if (typeof value !== 'number' || Number.isNaN(value)) throw invalidNumber('priority', 'a number', value)
  const clamped = Math.max(MINPRI, Math.min(MAXPRI, Math.trunc(value)))
  if (clamped === priority(watcher)) return
  const level = clamped - MINPRI
  watcher._bits = (watcher._bits & ~Bits.Level) | (level << Bits.LevelShift)

  const slot = slotOf(watcher)
  if (slot === 0) return
  const loop = watcher._loop!
  const flags = flagsOf(watcher)
  const revents = unlink(loop, slot)
  loop._ints[slot * Rec.Ints + Rec.Flags] = (flagsOf(watcher) & ~Flag.LevelMask) | level
  if (flags & Flag.Pending) push(loop, slot, revents)
  if (flags & Flag.Timer) queue(loop, slot, deadlineOf(loop, slot))
  else addon.updatePriority(loop._id, slot)
  touch(loop)
}

/** Whether the watcher, while active, keeps its loop and the process alive. */
export function keepalive(watcher: WatcherHandle): boolean {
  checkWatcher(watcher)
  return !(watcher._bits & Bits.Unreferenced)
}

/** Changes {@link keepalive}, at any time. */
export function setKeepalive(watcher: WatcherHandle, on: boolean): void {
  checkWatcher(watcher)
  setBit(watcher, Bits.Unreferenced, !checkBoolean('on', on) || watcher.kind === 'cleanup')
  if (slotOf(watcher) === 0) return
  updateRef(watcher._loop!, watcher, slotOf(watcher))
  touch(watcher._loop!)
}

/** Whether the watcher gets an `ERROR` event if its loop is destroyed while it is active or pending. */
export function errorOnDestroy(watcher: WatcherHandle): boolean {
  checkWatcher(watcher)
  return (watcher._bits & Bits.ErrorOnDestroy) !== 0
}

/** Changes {@link errorOnDestroy}, which starts off false. */
export function setErrorOnDestroy(watcher: WatcherHandle, on: boolean): void {
  checkWatcher(watcher)
  setBit(watcher, Bits.ErrorOnDestroy, checkBoolean('errorOnDestroy', on))
}

/** Calls the callback now. What it throws goes to the caller. */
export function invoke(watcher: WatcherHandle, revents: number): void {
  const events = checkEvents(revents)
  cb(watcher)?.call(watcher._receiver, watcher, events)
}

/** Makes the watcher pending, as if the events had occurred. It need not be active. */
export function feedEvent(loop: LoopHandle, watcher: WatcherHandle, revents: number): void {
  checkWatcher(watcher)
  feed(checkLoop(loop), watcher, checkEvents(revents))
}

/** Withdraws the watcher's pending events and returns them, or 0 if there were none. */
export function clearPending(watcher: WatcherHandle): number {
  if (!isPending(watcher)) return 0
  const loop = watcher._loop!
  const revents = unlink(loop, slotOf(watcher))
  if (!isActive(watcher)) release(loop, watcher, slotOf(watcher))
  if (nothingPending(loop)) loop._header[Head.Fresh] = 0
  return revents
}
