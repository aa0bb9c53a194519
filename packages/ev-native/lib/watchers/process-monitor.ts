// Learns what becomes of processes, without reaping any: libev's own way would take `child_process`'s children from it.
import type { ChildProcess } from 'node:child_process'
import { constants } from 'node:os'
import { halt } from '../core/activation.js'
import { CUSTOM, READ } from '../core/constants.js'
import { systemWatcher } from '../core/kind.js'
import type { LoopHandle } from '../core/loop-handle.js'
import { feed } from '../core/pending.js'
import { calls } from '../system/addon.js'
import { checked } from '../system/results.js'
import { ioStart } from './io.js'
import { signalStart } from './signal.js'
import { exitListeners, exits, reapedStatus, running, track, trackEarlierChildren } from './spawned.js'
import { timerStart } from './timer.js'

interface Calls {
  childStatus(pid: number, traced: boolean): number
  pidfdOpen(pid: number): number
  close(fd: number): number
}

const addon = calls<Calls>()

const { ECHILD, ESRCH, EMFILE, ENFILE, ENOMEM } = constants.errno
/** Seconds between looks at a foreign process, where there is no pidfd. */
const POLL_INTERVAL = 0.1

/** `status` is as `waitpid` gives it, or null if the process has ended and its status is not ours to know. */
export type Listener = (pid: number, status: number | null) => void
type Cancel = () => void

// The kernel reports a stop or continuation once, so whoever asks tells all.
const tracers = new Set<Listener>()

function askForStops(pid: number): void {
  const status = addon.childStatus(pid, true)
  if (status >= 0) for (const tracer of tracers) tracer(pid, status)
}

function exitStatus(child: ChildProcess): number {
  return reapedStatus(child) ?? addon.childStatus(child.pid!, false)
}

/** Calls `look` soon, and whenever a child of ours may have changed. */
function onChildChange(loop: LoopHandle, look: (reaped?: ChildProcess) => void, tracer: Listener | false): Cancel {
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

function monitorOwn(loop: LoopHandle, pid: number, child: ChildProcess | undefined, trace: boolean, tell: Listener) {
  let ended = false
  const look = (reaped?: ChildProcess) => {
    if (ended || (reaped && reaped !== child)) return
    if (trace) askForStops(pid)
    const status = child ? exitStatus(child) : addon.childStatus(pid, false)
    // Between reaping a child and reporting it, Node may run other code. Its report will bring us back.
    ended = status >= 0 || (status === -ECHILD && !child)
    if (ended) tell(pid, status >= 0 ? status : null)
  }
  return onChildChange(loop, look, trace && ((changed, status) => changed === pid && tell(pid, status)))
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH'
  }
}

function monitorForeign(loop: LoopHandle, pid: number, tell: Listener): Cancel {
  const pidfd = addon.pidfdOpen(pid)
  if (pidfd === -EMFILE || pidfd === -ENFILE || pidfd === -ENOMEM) checked(pidfd, 'pidfd_open', `pid ${pid}`)

  if (pidfd >= 0) {
    const io = systemWatcher('io', () => {
      halt(io)
      tell(pid, null)
    })
    const cancel = () => {
      halt(io)
      addon.close(pidfd)
    }
    ioStart(loop, io, pidfd, READ)
    return cancel
  }

  // The process is gone, or the kernel or a sandbox has no pidfd.
  const gone = pidfd === -ESRCH || !exists(pid)
  const status = (gone ? exits.get(pid) : undefined) ?? null
  const timer = systemWatcher('timer', () => {
    if (!gone && exists(pid)) return
    halt(timer)
    tell(pid, status)
  })
  timerStart(loop, timer, 0, POLL_INTERVAL)
  return () => halt(timer)
}

/** Reports the end of one process, and with `trace` its stops and continuations, if it is our child. */
export function monitorOne(loop: LoopHandle, target: number | ChildProcess, trace: boolean, tell: Listener): Cancel {
  if (typeof target !== 'number') {
    track(target)
    return monitorOwn(loop, target.pid!, target, trace, tell)
  }
  trackEarlierChildren()
  const child = [...running].find(({ pid }) => pid === target)
  if (child || addon.childStatus(target, false) !== -ECHILD) return monitorOwn(loop, target, child, trace, tell)
  return monitorForeign(loop, target, tell)
}

/** The same for every child that this thread spawns. An exit stays visible until Node reaps it, hence `reported`. */
export function monitorAll(loop: LoopHandle, trace: boolean, reported: WeakSet<ChildProcess>, tell: Listener): Cancel {
  trackEarlierChildren()
  const look = (reaped?: ChildProcess) => {
    for (const child of reaped ? [reaped] : running) {
      if (!child.pid || reported.has(child)) continue
      if (trace && !reaped) askForStops(child.pid)
      const status = exitStatus(child)
      if (status < 0) continue
      reported.add(child)
      tell(child.pid, status)
    }
  }
  return onChildChange(loop, look, trace && tell)
}
