// What `child_process` knows. It reaps its own children, perhaps before we can look, so their status must come
// from it. Until something is spawned, this costs nothing.
import type { ChildProcess } from 'node:child_process'
import { subscribe } from 'node:diagnostics_channel'
import { constants } from 'node:os'

const REMEMBERED_EXITS = 1024

/** Children whose exit Node has not reported yet. */
export const running = new Set<ChildProcess>()
/** The wait status of the last few that it has, by pid. */
export const exits = new Map<number, number>()
export const exitListeners = new Set<(child: ChildProcess) => void>()

/** The status as `waitpid` would have given it, if Node has reaped the child. */
export function reapedStatus(child: ChildProcess): number | undefined {
  if (child.signalCode) return constants.signals[child.signalCode]
  return child.exitCode === null ? undefined : child.exitCode << 8
}

export function track(child: ChildProcess): void {
  if (running.has(child) || reapedStatus(child) !== undefined) return
  running.add(child)
  child.prependOnceListener('exit', () => {
    running.delete(child)
    exits.delete(child.pid!)
    exits.set(child.pid!, reapedStatus(child) ?? 0)
    if (exits.size > REMEMBERED_EXITS) exits.delete(exits.keys().next().value!)
    for (const listener of exitListeners) listener(child)
  })
}

export function isChildProcess(value: unknown): value is ChildProcess {
  return typeof value === 'object' && value !== null && 'signalCode' in value && 'prependOnceListener' in value
}

let lookedBack = false

/** Finds the children that were spawned before this module was loaded. */
export function trackEarlierChildren(): void {
  if (lookedBack) return
  lookedBack = true
  const handles = (process as { _getActiveHandles?(): unknown[] })._getActiveHandles?.() ?? []
  for (const handle of handles) if (isChildProcess(handle) && handle.pid) track(handle)
}

subscribe('child_process', (message) => {
  // The message comes before the spawn. If that fails, there will be no pid and no exit.
  const child = (message as { process: ChildProcess }).process
  track(child)
  process.nextTick(() => child.pid || running.delete(child))
})
