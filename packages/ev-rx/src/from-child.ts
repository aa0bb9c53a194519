import type { ChildProcess } from 'node:child_process'
import { Child, type ChildStatus } from '@node-libev/ev'
import { UNKNOWN_STATUS } from '@node-libev/ev/internal'
import type { Observable } from 'rxjs'
import { observe, type SourceOptions } from './observe.js'

/** The options of `fromChild`. */
export interface ChildOptions extends SourceOptions {
  /** Emit when a child stops or continues, too. */
  trace?: boolean | undefined
}

/** What became of process `pid`. If we only know that it ended, as of a foreign process, every flag is false. */
export interface ChildEvent extends ChildStatus {
  /** The process that this is about. */
  readonly pid: number
}

/** Emits a process's status when it ends, and completes. For pid 0 it emits that of every child, and goes on. */
export function fromChild(pid: number | ChildProcess, options?: ChildOptions): Observable<ChildEvent> {
  return observe(
    options,
    (loop) => new Child(loop).start(pid, options?.trace),
    (subscriber, child) => subscriber.next({ ...(child.status ?? UNKNOWN_STATUS), pid: child.rpid }),
  )
}
