import type { ChildProcess } from 'node:child_process'
import { deactivate } from '../core/activation.js'
import { CHILD } from '../core/constants.js'
import { defineKind } from '../core/kind.js'
import { feed } from '../core/pending.js'
import { checkWatcher, type WatcherHandle } from '../core/watcher-handle.js'
import { checkBoolean, checkInteger, invalidType } from '../system/errors.js'
import { type Listener, monitorAll, monitorOne } from './process-monitor.js'
import { signalName } from './signal.js'
import { isChildProcess, type Spawned, spawnedBy, takeSpawnError } from './spawned.js'

/** A process id, a `ChildProcess`, or 0 for any child; and whether stops and continuations count too. */
export type ChildArgs = [pid: number | ChildProcess, trace?: boolean]

/** A wait status, decoded. Signals are given by name. */
export interface ChildStatus {
  /** The process ended by itself, with `exitCode`. */
  readonly exited: boolean
  /** From 0 to 255, or null unless it has `exited`. */
  readonly exitCode: number | null
  /** `termSignal` ended the process. */
  readonly signaled: boolean
  /** A name such as `'SIGTERM'`, or null unless it was `signaled`. */
  readonly termSignal: string | null
  /** `stopSignal` stopped the process. */
  readonly stopped: boolean
  /** A name such as `'SIGSTOP'`, or null unless it has `stopped`. */
  readonly stopSignal: string | null
  /** The process was continued. */
  readonly continued: boolean
}

type Child = WatcherHandle<'child'>

interface Result {
  pid: number
  status: number | null
  reported: WeakSet<Spawned>
}

function resultOf(watcher: Child): Result {
  checkWatcher(watcher, 'child')
  watcher._state ??= { pid: 0, status: null, reported: new WeakSet() } satisfies Result
  return watcher._state as Result
}

function decode(status: number): ChildStatus {
  const continued = status === 0xffff
  const stopped = (status & 0xff) === 0x7f
  const exited = (status & 0x7f) === 0
  const signaled = !continued && !stopped && !exited
  return {
    exited,
    exitCode: exited ? status >> 8 : null,
    signaled,
    termSignal: signaled ? signalName(status & 0x7f) : null,
    stopped,
    stopSignal: stopped ? signalName(status >> 8) : null,
    continued,
  }
}

function parseTarget(target: number | ChildProcess): number | Spawned {
  if (typeof target === 'number') return checkInteger('pid', target, 0, 0x7fffffff)
  if (!isChildProcess(target)) throw invalidType('pid', 'a process id or a ChildProcess', target)
  const spawned = spawnedBy(target)
  if (!spawned)
    throw takeSpawnError(target) ?? invalidType('pid', 'a ChildProcess that could be spawned', target.spawnfile)
  return spawned
}

const child = defineKind('child', {
  parse(...[target, trace = false]: ChildArgs) {
    return [parseTarget(target), checkBoolean('trace', trace)] as const
  },
  open(loop, slot, [target, trace], watcher) {
    const result = resultOf(watcher)
    // Events merge while a watcher is pending, but each change of status deserves its own callback.
    const changes: Parameters<Listener>[] = []
    const tell: Listener = (...change) => {
      changes.push(change)
      feed(loop, watcher, CHILD)
    }
    const before = () => {
      const change = changes.shift()
      if (!change) return
      ;[result.pid, result.status] = change
      const status = childStatus(watcher)
      if (changes.length > 0) feed(loop, watcher, CHILD)
      else if (target !== 0 && !status?.stopped && !status?.continued) deactivate(loop, watcher, slot)
    }
    const close = target === 0 ? monitorAll(loop, trace, result.reported, tell) : monitorOne(loop, target, trace, tell)
    return { before, close }
  },
})

/** Makes a watcher that fires when a process ends. One that watches a single process then stops by itself. */
export const childInit = child.init
/** Changes the arguments, and restarts the watcher if it is active. */
export const childSet = child.set
/**
 * Starts the watcher, with new arguments if given. It fires even if the process has already ended. For a
 * `ChildProcess` that could not be spawned, it throws the reason, such as `ENOENT`.
 */
export const childStart = child.start
/** Stops the watcher. */
export const childStop = child.stop

/** The watched process id, or 0 for any child, and whether it is traced. */
export function childArgs(watcher: Child): [pid: number, trace: boolean] {
  checkWatcher(watcher, 'child')
  const [target, trace = false] = (watcher._args as [number | Spawned, boolean] | undefined) ?? [0]
  return [typeof target === 'number' ? target : target.pid, trace]
}

/** The id of the process whose change was last reported, or 0. */
export function childRpid(watcher: Child): number {
  return resultOf(watcher).pid
}

/** Its status as `waitpid` gives it. Null before the first event, and where it is unknown, as for a foreign process. */
export function childRstatus(watcher: Child): number | null {
  return resultOf(watcher).status
}

/** {@link childRstatus}, decoded. */
export function childStatus(watcher: Child): ChildStatus | null {
  const status = childRstatus(watcher)
  return status === null ? null : decode(status)
}
