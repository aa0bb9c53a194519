import type { ChildProcess } from 'node:child_process'
import { Child, type ChildStatus } from '@node-libev/ev'
import { Wait, type WaitOptions } from './wait.js'

/** Resolves with a child's status when it ends, even if it already has. */
export function exited(child: ChildProcess, options?: WaitOptions): Promise<ChildStatus>
/** The same by process id, or 0 for any child. The status of a process that is not our child is null. */
export function exited(pid: number | ChildProcess, options?: WaitOptions): Promise<ChildStatus | null>
export function exited(pid: number | ChildProcess, options?: WaitOptions): Promise<ChildStatus | null> {
  return new Wait<ChildStatus | null>(options, (wait) => {
    wait.watch(new Child(wait.loop), (_, child) => wait.resolve(child.status)).start(pid)
  }).promise
}
