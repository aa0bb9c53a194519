// Learns what becomes of processes, without reaping any: libev's own way would take `child_process`'s children from it.
import { halt, isRunning } from '../core/activation.js'
import { CUSTOM, READ } from '../core/constants.js'
import { systemWatcher } from '../core/kind.js'
import type { LoopHandle } from '../core/loop-handle.js'
import { feed } from '../core/pending.js'
import { calls } from '../system/addon.js'
import { Errno } from '../system/errno.js'
import { close } from '../system/ownership.js'
import { checked } from '../system/results.js'
import { ioStart } from './io.js'
import { identify } from './pids.js'
import { signalStart } from './signal.js'
import { exitListeners, forget, noteExit, rememberedStatus, running, type Spawned, tracers } from './spawned.js'
import { timerStart } from './timer.js'

interface Calls {
  childStatus(pid: number, traced: boolean): number
  pidfdOpen(pid: number): number
}

const addon = calls<Calls>()

/** Seconds between looks at a foreign process, where there is no pidfd. */
const POLL_INTERVAL = 0.1

/** `status` is as `waitpid` gives it, or null if the process has ended and its status is not ours to know. */
export type Listener = (pid: number, status: number | null) => void
type Cancel = () => void

function askForStops(pid: number): void {
  const status = addon.childStatus(pid, true)
  if (status >= 0) for (const tracer of tracers) tracer(pid, status)
}

/** Undefined while the child lives. */
function exitStatus(loop: LoopHandle, child: Spawned, trace: boolean): number | null | undefined {
  if (child.status !== undefined) return child.status
  if (trace) askForStops(child.pid)
  const status = addon.childStatus(child.pid, false)
  if (status >= 0) return status
  if (status !== Errno.ECHILD) return child.status
  noteExit(child)
  // A runtime that has yet to tell the status cannot do so during a blocking run.
  return child.status === undefined && loop._runs > 0 ? null : child.status
}

function tellSoon(loop: LoopHandle, pid: number, status: number | null, tell: Listener): Cancel {
  const mailbox = systemWatcher('idle', () => tell(pid, status))
  feed(loop, mailbox, CUSTOM)
  return () => halt(mailbox)
}

/** Calls `look` soon, and whenever a child of ours may have changed. */
function onChildChange(loop: LoopHandle, look: (reaped?: Spawned) => void, tracer: Listener | false): Cancel {
  const sigchld = systemWatcher('signal', () => look())
  signalStart(loop, sigchld, 'SIGCHLD')
  feed(loop, sigchld, CUSTOM)
  exitListeners.add(look)
  if (tracer) tracers.add(tracer)
  return () => {
    halt(sigchld)
    exitListeners.delete(look)
    if (tracer) tracers.delete(tracer)
  }
}

/** `ask` gives the status, or undefined while the child lives. */
function monitorOwn(
  loop: LoopHandle,
  pid: number,
  ask: () => number | null | undefined,
  trace: boolean,
  tell: Listener,
): Cancel {
  let ended = false
  const look = (reaped?: Spawned) => {
    if (ended || (reaped && reaped.pid !== pid)) return
    const status = ask()
    // Asking can lead back here.
    if (status === undefined || ended) return
    ended = true
    tell(pid, status)
  }
  return onChildChange(loop, look, trace && ((changed, status) => changed === pid && !ended && tell(pid, status)))
}

/** A child that another thread or native code has spawned. Its owner may reap it at any moment, and tells us nothing. */
function monitorUntracked(loop: LoopHandle, pid: number, trace: boolean, tell: Listener): Cancel {
  const began = identify(pid)?.began
  const ask = () => {
    if (trace) askForStops(pid)
    const status = addon.childStatus(pid, false)
    const replaced = (identify(pid)?.began ?? began) !== began
    if (replaced || status === Errno.ECHILD) return null
    return status >= 0 ? status : undefined
  }
  return monitorOwn(loop, pid, ask, trace, tell)
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH'
  }
}

function pollForeign(loop: LoopHandle, pid: number, tell: Listener): Cancel {
  const began = identify(pid)?.began
  const timer = systemWatcher('timer', () => {
    const now = identify(pid)
    if (now ? now.began === began && !now.zombie : exists(pid)) return
    halt(timer)
    tell(pid, null)
  })
  timerStart(loop, timer, 0, POLL_INTERVAL)
  return () => halt(timer)
}

function monitorForeign(loop: LoopHandle, pid: number, tell: Listener): Cancel {
  const pidfd = addon.pidfdOpen(pid)
  if (pidfd === Errno.ESRCH || (pidfd < 0 && !exists(pid))) return tellSoon(loop, pid, rememberedStatus(pid), tell)
  forget(pid)
  if (pidfd === Errno.EMFILE || pidfd === Errno.ENFILE || pidfd === Errno.ENOMEM) {
    checked(pidfd, 'pidfd_open', `pid ${pid}`)
  }
  // The kernel or a sandbox has no pidfd.
  if (pidfd < 0) return pollForeign(loop, pid, tell)

  let stopPolling: Cancel | undefined
  const io = systemWatcher('io', () => {
    // The watcher has stopped if epoll has refused it, which says nothing about the process.
    if (isRunning(io)) tell(pid, null)
    else stopPolling = pollForeign(loop, pid, tell)
    halt(io)
  })
  const cancel = () => {
    halt(io)
    stopPolling?.()
    close(pidfd)
  }
  try {
    ioStart(loop, io, pidfd, READ)
  } catch (error) {
    cancel()
    throw error
  }
  return cancel
}

/** Reports the end of one process, and with `trace` its stops and continuations, if it is our child. */
export function monitorOne(loop: LoopHandle, target: number | Spawned, trace: boolean, tell: Listener): Cancel {
  const child = typeof target === 'number' ? running.get(target) : target
  if (child?.status !== undefined) return tellSoon(loop, child.pid, child.status, tell)
  if (child) return monitorOwn(loop, child.pid, () => exitStatus(loop, child, trace), trace, tell)

  const pid = target as number
  if (addon.childStatus(pid, false) === Errno.ECHILD) return monitorForeign(loop, pid, tell)
  forget(pid)
  return monitorUntracked(loop, pid, trace, tell)
}

/** The same for every child that this thread spawns. An exit stays visible until Node reaps it, hence `reported`. */
export function monitorAll(loop: LoopHandle, trace: boolean, reported: WeakSet<Spawned>, tell: Listener): Cancel {
  const look = (reaped?: Spawned) => {
    for (const child of reaped ? [reaped] : running.values()) {
      const status = reported.has(child) ? undefined : exitStatus(loop, child, trace)
      // Asking can lead back here.
      if (status === undefined || reported.has(child)) continue
      reported.add(child)
      tell(child.pid, status)
    }
  }
  return onChildChange(loop, look, trace && ((pid, status) => running.has(pid) && tell(pid, status)))
}
