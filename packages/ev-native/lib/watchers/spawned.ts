// The children of `child_process`. It reaps them, perhaps before we can look, so their status must be taken as it
// does. That happens on the native handle: a program may do anything to the `ChildProcess`, its fields and listeners.
import type { ChildProcess } from 'node:child_process'
import { channel } from 'node:diagnostics_channel'
import { calls } from '../system/addon.js'
import { type Mark, mark, mayBeReused } from './pids.js'

const addon = calls<{ reapedStatus(pid: number): number }>()

const REMEMBERED_EXITS = 1024

export interface Spawned {
  readonly pid: number
  /** As `waitpid` gave it, or null if that is unknown. Undefined until the child is reaped. */
  status: number | null | undefined
}

interface Handle {
  pid?: number
  spawn(...args: unknown[]): number
  onexit(...args: unknown[]): void
}

interface Family {
  readonly known: WeakMap<object, Spawned>
  /** By pid, the children that Node has not reported yet. */
  readonly running: Map<number, Spawned>
  /** By pid, the last few that it has. */
  readonly exits: Map<number, { status: number | null; at: Mark }>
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
  exitListeners: new Set(),
  tracers: new Set(),
}
const { known, exits } = spawns[FAMILY]
export const { running, exitListeners, tracers } = spawns[FAMILY]

function handleOf(child: ChildProcess): Handle | null | undefined {
  return (child as { _handle?: Handle | null })._handle
}

/** For a child that can no longer be waited for. Its status is unknown if someone other than Node has reaped it. */
export function noteExit(child: Spawned): void {
  if (child.status !== undefined) return
  const { pid } = child
  const status = addon.reapedStatus(pid)
  child.status = status < 0 ? null : status
  running.delete(pid)
  exits.set(pid, { status: child.status, at: mark() })
  if (exits.size > REMEMBERED_EXITS) exits.delete(exits.keys().next().value!)
  for (const listener of exitListeners) listener(child)
}

function track(child: ChildProcess, handle: Handle, pid: number): Spawned {
  // Node reaps several children and then reports each, so a listener can spawn one with the id of another.
  const predecessor = running.get(pid)
  if (predecessor) noteExit(predecessor)
  exits.delete(pid)

  const spawned: Spawned = { pid, status: undefined }
  known.set(child, spawned)
  running.set(pid, spawned)
  const { onexit } = handle
  handle.onexit = function (...args) {
    noteExit(spawned)
    onexit.apply(this, args)
  }
  return spawned
}

/** The message comes before the spawn, which may fail. */
function onCreation(message: unknown): void {
  const child = (message as { process: ChildProcess }).process
  const handle = handleOf(child)
  if (!handle) return
  const { spawn } = handle
  handle.spawn = function (...args) {
    const error = spawn.apply(this, args)
    if (this.pid) track(child, this, this.pid)
    return error
  }
}

/** Of a child that ended before we were loaded, only its fields tell. An exit code of 0 may hide a real-time signal. */
function reportedStatus({ exitCode, signalCode }: ChildProcess): number | null {
  if (signalCode) return process.getBuiltinModule('node:os').constants.signals[signalCode] ?? null
  return exitCode ? exitCode << 8 : null
}

/** Undefined if the spawn failed. */
export function spawnedBy(child: ChildProcess): Spawned | undefined {
  if (known.has(child)) return known.get(child)
  const handle = handleOf(child)
  // A proxy or a copy of a child that we know has the same handle.
  if (handle?.pid) return running.get(handle.pid) ?? track(child, handle, handle.pid)
  return child.pid ? { pid: child.pid, status: reportedStatus(child) } : undefined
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
  spawns.subscribe(onCreation)
  const earlier = (process as { _getActiveHandles?(): unknown[] })._getActiveHandles?.() ?? []
  for (const owner of earlier) if (isChildProcess(owner)) spawnedBy(owner)
}
