// The children of `child_process`. It reaps them, perhaps before we can look, so the host takes their status as it does.
import type { ChildProcess } from 'node:child_process'
import { channel } from 'node:diagnostics_channel'
import { runtime } from '../hosts/choice.js'
import { type CodedError, systemError } from '../system/errors.js'
import { type Mark, mark, mayBeReused } from './pids.js'

const { children } = runtime

const REMEMBERED_EXITS = 1024

export interface Spawned {
  readonly pid: number
  /** As `waitpid` gave it, or null if that is unknown. Undefined until the child is reaped. */
  status: number | null | undefined
  /** Until then, the runtime's object. */
  process?: ChildProcess | undefined
}

interface Family {
  readonly known: WeakMap<object, Spawned>
  /** By pid, the children that Node has not reported yet. */
  readonly running: Map<number, Spawned>
  /** By pid, the last few that it has. */
  readonly exits: Map<number, { status: number | null; at: Mark }>
  /** Absent if a release that did not keep them was loaded first. */
  readonly failures?: WeakMap<object, number>
  readonly exitListeners: Set<(child: Spawned) => void>
  /** The kernel reports a stop or continuation once, so whoever asks tells all of these. */
  readonly tracers: Set<(pid: number, status: number) => void>
}

// One for a thread, however often this module is evaluated. The channel is the same object even in a test runner's
// sandbox, where `globalThis` and `process` are not. Another shape of `Family` needs another key.
const FAMILY = Symbol.for('node-libev.family.1')
const spawns: ReturnType<typeof channel> & { [FAMILY]?: Family } = channel('child_process')
const isFirst = !spawns[FAMILY]
spawns[FAMILY] ??= {
  known: new WeakMap(),
  running: new Map(),
  exits: new Map(),
  failures: new WeakMap(),
  exitListeners: new Set(),
  tracers: new Set(),
}
const { known, exits } = spawns[FAMILY]
export const { running, exitListeners, tracers } = spawns[FAMILY]
/** The errno of each spawn that failed. */
const failures = spawns[FAMILY].failures ?? new WeakMap()

/** For a child that can no longer be waited for. Its status is unknown if someone other than Node has reaped it. */
export function noteExit(child: Spawned): void {
  if (child.status !== undefined) return
  const { pid } = child
  child.status = children.reapedStatus(child.process!, pid)
  if (child.status === undefined) return
  child.process = undefined
  // Where the runtime was late to tell, a successor may have the id by now.
  if (running.get(pid) === child) running.delete(pid)
  exits.set(pid, { status: child.status, at: mark() })
  if (exits.size > REMEMBERED_EXITS) exits.delete(exits.keys().next().value!)
  for (const listener of exitListeners) listener(child)
}

function track(child: ChildProcess, pid: number): Spawned {
  // Node reaps several children and then reports each, so a listener can spawn one with the id of another.
  const predecessor = running.get(pid)
  if (predecessor) noteExit(predecessor)
  exits.delete(pid)

  const spawned: Spawned = { pid, status: undefined, process: child }
  known.set(child, spawned)
  running.set(pid, spawned)
  return spawned
}

/** Of a child that ended before we were loaded, only its fields tell. An exit code of 0 may hide a real-time signal. */
function reportedStatus({ exitCode, signalCode }: ChildProcess): number | null {
  if (signalCode) return process.getBuiltinModule('node:os').constants.signals[signalCode] ?? null
  return exitCode ? exitCode << 8 : null
}

/** Undefined if the spawn failed. */
export function spawnedBy(child: ChildProcess): Spawned | undefined {
  if (known.has(child)) return known.get(child)
  const pid = children.runningPid(child)
  if (pid === undefined) return child.pid ? { pid: child.pid, status: reportedStatus(child) } : undefined
  // A proxy or a copy of a child that we know has the same id.
  if (running.has(pid)) return running.get(pid)
  const spawned = track(child, pid)
  children.follow(child, () => noteExit(spawned))
  return spawned
}

/** Why the child could not be spawned, if that is known. The caller reports it, so 'error' need not end the process. */
export function takeSpawnError(child: ChildProcess): CodedError | undefined {
  const errno = failures.get(child) ?? child.exitCode ?? 0
  if (errno >= 0) return undefined
  if (child.listenerCount('error') === 0) child.once('error', () => {})
  return Object.assign(systemError(errno, 'spawn', child.spawnfile), { path: child.spawnfile })
}

export function isChildProcess(value: unknown): value is ChildProcess {
  if (typeof value !== 'object' || value === null) return false
  return known.has(value) || ('signalCode' in value && 'prependOnceListener' in value)
}

/** The status of the process that last had this id, if that is certain to have been a child of ours. */
export function rememberedStatus(pid: number): number | null {
  const exit = exits.get(pid)
  return exit && !mayBeReused(pid, exit.at) ? exit.status : null
}

/** For an id that another process has been seen to have. */
export function forget(pid: number): void {
  exits.delete(pid)
}

if (isFirst) {
  children.observe({
    started(child, pid) {
      const spawned = track(child, pid)
      return () => noteExit(spawned)
    },
    failed: (child, errno) => failures.set(child, errno),
  })
}
