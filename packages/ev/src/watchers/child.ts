import * as ev from '@node-libev/ev-native'
import { Watcher } from './watcher.js'

/**
 * Fires when a process ends, even if it already has; with `trace`, also when a child stops or continues.
 * A watcher of one process stops by itself at the end. One of pid 0 reports each child of this thread.
 *
 * @example
 * new Child().set((child) => console.log(child.status?.exitCode)).start(spawn('true'))
 */
export class Child extends Watcher<'child', ev.ChildArgs> {
  get kind(): 'child' {
    return 'child'
  }

  /** The watched process id, or 0 for any child. */
  get pid(): number {
    return ev.childArgs(this)[0]
  }

  /** Whether stops and continuations are reported. */
  get trace(): boolean {
    return ev.childArgs(this)[1]
  }

  /** The id of the process that the last event was about, or 0. */
  get rpid(): number {
    return ev.childRpid(this)
  }

  /** Its status as `waitpid` gives it. Null before the first event, and where it is unknown, as for a foreign process. */
  get rstatus(): number | null {
    return ev.childRstatus(this)
  }

  /** `rstatus`, decoded. */
  get status(): ev.ChildStatus | null {
    return ev.childStatus(this)
  }

  /** @internal */
  protected override takesAsArgument(value: object): boolean {
    return 'pid' in value
  }

  /** @internal */
  protected override describe(): object {
    return { pid: this.pid, trace: this.trace, rpid: this.rpid, rstatus: this.rstatus }
  }
}
