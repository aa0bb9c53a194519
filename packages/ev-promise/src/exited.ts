import type { ChildProcess } from 'node:child_process'
import { Child, type ChildStatus } from '@node-libev/ev'
import { UNKNOWN_STATUS } from '@node-libev/ev/internal'
import { Wait, type WaitOptions } from './wait.js'

/** Resolves with a child's status when it ends, even if it already has. If that is unknown, every flag is false. */
export function exited(child: ChildProcess, options?: WaitOptions): Promise<ChildStatus>
/** The same by process id, or 0 for any child. An unknown status, as of a foreign process, is null here. */
export function exited(pid: number | ChildProcess, options?: WaitOptions): Promise<ChildStatus | null>
export function exited(pid: number | ChildProcess, options?: WaitOptions): Promise<ChildStatus | null> {
  return new Wait<ChildStatus | null>(options, (wait) => {
    const unknown = typeof pid === 'number' ? null : { ...UNKNOWN_STATUS }
    wait.watch(new Child(wait.loop), (_, child) => wait.resolve(child.status ?? unknown)).start(pid)
  }).named('exited').promise
}
