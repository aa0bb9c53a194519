// What the library needs of the runtime beyond the public part of Node's API. Each folder here provides it.
import type { ChildProcess } from 'node:child_process'
import type { Stats } from 'node:fs'

/** What a host tells of the children of `child_process`. */
export interface ChildObserver {
  /** Returns what to call once the runtime has reaped the child, before it tells the program. */
  started(child: ChildProcess, pid: number): () => void
  /** `errno` is negative. */
  failed(child: ChildProcess, errno: number): void
}

/** The runtime reaps its children, perhaps before we can look. So their statuses have to be taken as it does. */
export interface Children {
  /** Reports each child that this thread spawns from now on, and the running ones if they can be found. */
  observe(observer: ChildObserver): void
  /** The id of a child that has not been reaped, whatever the program has done to its fields. */
  runningPid(child: ChildProcess): number | undefined
  /** Calls back as the result of {@link ChildObserver.started} is called, for a running child that was not reported. */
  follow(child: ChildProcess, onReaped: () => void): void
  /**
   * For a child that can no longer be waited for: its status as `waitpid` gave it, null if that is unknown, and
   * undefined if the runtime has yet to say.
   */
  reapedStatus(child: ChildProcess, pid: number): number | null | undefined
}

/** Calls of `node:fs`, for any descriptor, whoever opened it. */
export interface Files {
  fstat(fd: number): Stats
  close(fd: number): void
  /** Off this thread, if the runtime can. */
  closeInPool(fd: number): void
  /** Whether the runtime has a record of the number, which only {@link close} ends. */
  holds(fd: number): boolean
}

/** A watched signal has a listener on `process` that does nothing, where the runtime goes by those. */
export interface Signals {
  /** Throws if the runtime keeps the signal to itself. */
  check(name: string): void
  needsListener(name: string, signum: number): boolean
  /** Whether that goes for the library's own watchers too. */
  readonly evenForOwnWatchers: boolean
  /** The listener is about to be removed. */
  release(name: string, signum: number): void
}

export interface Runtime {
  readonly files: Files
  readonly children: Children
  readonly signals: Signals
  /** Changes with each iteration of the runtime's own loop. */
  iteration(): number
  /** False only if there is certainly no async context to keep. */
  mayHaveContext(): boolean
  /** Hands an uncaught exception to the runtime, which as a rule ends the thread. */
  raise(error: unknown): void
  /** For an open stream that shows no descriptor: throws if that is because the runtime hides it. */
  checkStream(stream: object): void
  /**
   * The descriptor of a `net.Socket`, a `net.Server` or a `dgram.Socket`: -1 if it has none yet, and null if it is
   * known to have been closed. Throws if the runtime does not say.
   */
  socketDescriptor(socket: object, kind: 'net.Socket' | 'net.Server' | 'dgram.Socket'): number | null
}
