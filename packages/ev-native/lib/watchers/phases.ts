// The watchers that mark a point in an iteration.

import { defineKind, type WatcherCalls } from '../core/kind.js'
import { calls } from '../system/addon.js'

interface Calls {
  idleStart(loop: number, slot: number): void
  prepareStart(loop: number, slot: number): void
  checkStart(loop: number, slot: number): void
  forkStart(loop: number, slot: number): void
}

const addon = calls<Calls>()

function definePhase<Kind extends 'idle' | 'prepare' | 'check' | 'fork'>(kind: Kind): WatcherCalls<Kind, []> {
  return defineKind(kind, { open: (loop, slot) => void addon[`${kind}Start`](loop._id, slot) })
}

const idle = definePhase('idle')
const prepare = definePhase('prepare')
const check = definePhase('check')
const fork = definePhase('fork')

/** Makes a watcher that fires in each iteration with no other event of its priority or above. */
export const idleInit = idle.init
/** Starts an idle watcher. The loop does not sleep while one is active. */
export const idleStart = idle.start
/** Stops an idle watcher. */
export const idleStop = idle.stop

/** Makes a watcher that fires just before each poll. */
export const prepareInit = prepare.init
/** Starts a prepare watcher. */
export const prepareStart = prepare.start
/** Stops a prepare watcher. */
export const prepareStop = prepare.stop

/** Makes a watcher that fires just after each poll, ahead of other watchers of its priority. */
export const checkInit = check.init
/** Starts a check watcher. */
export const checkStart = check.start
/** Stops a check watcher. */
export const checkStop = check.stop

/** Makes a watcher that fires in the iteration after `loopFork`. */
export const forkInit = fork.init
/** Starts a fork watcher. */
export const forkStart = fork.start
/** Stops a fork watcher. */
export const forkStop = fork.stop
