/// <reference types="node" preserve="true" />
// The types that programs for node-pty name.
import type { Duplex } from 'node:stream'

/** What ends a subscription. */
export interface IDisposable {
  /** Removes the listener. */
  dispose(): void
}

/** Subscribes a listener to something that happens. */
export type IEvent<T> = (listener: (event: T) => unknown) => IDisposable

/** How a program is started. */
export interface IBasePtyForkOptions {
  /** The program's `TERM`. By default that of `env`, or else `xterm`. */
  name?: string
  /** The width of the window. By default 80. */
  cols?: number
  /** Its height. By default 24. */
  rows?: number
  /** The program's folder, and its `PWD`. By default this process's. */
  cwd?: string
  /** Its environment. By default `process.env`, less the variables that describe this process's own terminal. */
  env?: Record<string, string | undefined>
  /** How output becomes text, and written text bytes. By default UTF-8; with null, `onData` gets buffers. */
  encoding?: string | null
  /** Whether writing `flowControlPause` or `flowControlResume` calls `pause` or `resume`, in place of typing it. */
  handleFlowControl?: boolean
  /** By default XOFF, `'\x13'`. It counts only as the whole of a write. */
  flowControlPause?: string
  /** By default XON, `'\x11'`. It counts only as the whole of a write. */
  flowControlResume?: string
}

/** How a program is started, and as whom. */
export interface IPtyForkOptions extends IBasePtyForkOptions {
  /** The user to run it as. */
  uid?: number
  /** The group to run it as. */
  gid?: number
}

/** Options that a portable program passes for the sake of Windows. */
export interface IWindowsPtyForkOptions extends IBasePtyForkOptions {
  /** Ignored. */
  useConpty?: boolean
  /** Ignored. */
  useConptyDll?: boolean
  /** Ignored. */
  conptyInheritCursor?: boolean
}

/** The size and encoding of a pty that has no program. */
export type IPtyOpenOptions = Pick<IBasePtyForkOptions, 'cols' | 'rows' | 'encoding'>

/** A program on a pty. */
export interface IPty {
  /** Its process id. */
  readonly pid: number
  /** The width of the window. */
  readonly cols: number
  /** Its height. */
  readonly rows: number
  /** The name of the job in the foreground, such as an editor that the shell has started. */
  readonly process: string
  /** The option of that name, which can be changed at any time. */
  handleFlowControl: boolean
  /** Each piece of output. */
  readonly onData: IEvent<string>
  /** The program's end, after the last of its output. `signal` is the number of the one that ended it, or 0. */
  readonly onExit: IEvent<{ exitCode: number; signal?: number }>
  /** Changes the size of the window, which sends `SIGWINCH`. */
  resize(columns: number, rows: number): void
  /** Does nothing on Linux. */
  clear(): void
  /** Types. What the terminal has no room for waits, in order. After the end, it is dropped. */
  write(data: string | Buffer): void
  /** Sends the program a signal, by default `SIGHUP`, unless it has ended. */
  kill(signal?: string): void
  /** Holds back `onData`. The program blocks once the buffers in between are full. */
  pause(): void
  /** Undoes `pause`. */
  resume(): void
}

/** A pty with a stream for each side, and no program: its `pid` is -1. */
export interface IOpenPty extends IPty {
  /** The controller, where you type and read the output. */
  readonly master: Duplex
  /** The terminal, as a program would see it. */
  readonly slave: Duplex
  /** The terminal's path, for another process to open. */
  readonly ptsName: string
  /** Closes both sides. */
  destroy(): void
}
