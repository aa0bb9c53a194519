// Listens in on a watcher that the caller made, without disturbing its own callback.
import { type Callback, ERROR, Watcher } from '@node-libev/ev'
import { failureOf, invalidType } from '@node-libev/ev/errors'
import type { Wait, WaitOptions } from './wait.js'

interface Loan {
  listeners: Set<(revents: number) => void>
  /** Counts a wait that keeps the process alive in (1) or out (-1). */
  countRefs(change: number): void
  giveBack(): void
}

const loans = new WeakMap<Watcher, Loan>()

function lend(watcher: Watcher): Loan {
  const { receiver, errorOnDestroy } = watcher
  const callback = watcher.callback as Callback<Watcher> | undefined
  const inUse = watcher.active && callback !== undefined
  const hadRef = watcher.hasRef()
  if (!watcher.pending) watcher.start()

  const listeners = new Set<(revents: number) => void>()
  const tap = (_: Watcher, revents: number) => {
    for (const listener of [...listeners]) listener(revents)
    if (errorOnDestroy || !watcher.loop.destroyed) callback?.call(receiver, watcher, revents)
  }
  watcher.set(tap).errorOnDestroy = true

  let refs = 0
  const countRefs = (change: number) => {
    refs += change
    if (inUse || !hadRef) return
    if (refs > 0) watcher.ref()
    else watcher.unref()
  }

  const giveBack = () => {
    loans.delete(watcher)
    if (!inUse) watcher.stop()
    if (!inUse && hadRef) watcher.ref()
    watcher.errorOnDestroy = errorOnDestroy
    if (watcher.callback !== tap) return
    if (callback && receiver) watcher.set(receiver, callback)
    else watcher.set(callback)
  }
  return { listeners, countRefs, giveBack }
}

/** The options for a wait on `watcher`, whose timeout belongs on the watcher's own loop. */
export function optionsFor(watcher: Watcher, options: WaitOptions | undefined): WaitOptions | undefined {
  return watcher instanceof Watcher && options?.timeout !== undefined ? { loop: watcher.loop, ...options } : options
}

/**
 * Starts `watcher` if need be, and passes its events on until the wait ends. It is then stopped, unless it
 * was already at work with a callback of its own.
 */
export function borrow<T>(wait: Wait<T>, watcher: Watcher, onEvent: (revents: number) => void): void {
  if (!(watcher instanceof Watcher)) throw invalidType('watcher', 'a watcher', watcher)
  const loan = loans.get(watcher) ?? lend(watcher)
  const listener = (revents: number) => (revents & ERROR ? wait.reject(failureOf(watcher)) : onEvent(revents))
  loans.set(watcher, loan)
  loan.listeners.add(listener)
  loan.countRefs(wait.ref ? 1 : 0)
  wait.onEnd = () => {
    loan.listeners.delete(listener)
    loan.countRefs(wait.ref ? -1 : 0)
    if (loan.listeners.size === 0) loan.giveBack()
  }
}
