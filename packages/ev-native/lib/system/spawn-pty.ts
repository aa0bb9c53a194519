// Runs a program with a pty as its controlling terminal.
import type { ChildProcess } from 'node:child_process'
import { accessSync, constants } from 'node:fs'
import { calls } from './addon.js'
import { pipe, pty, setNonblocking } from './descriptors.js'
import { checkObject, codedError, invalidType, outOfRange, systemError } from './errors.js'
import { findExecutable } from './executable.js'
import { close } from './ownership.js'
import { checkedOn } from './results.js'
import { configureTerminal, type TerminalChanges } from './terminal.js'
import { read } from './transfer.js'

const addon = calls<{ terminalPath(controller: number, path: Uint8Array): number }>()

/** Where the program runs, and how its terminal is set: by default 24 rows of 80 columns. */
export interface SpawnPtyOptions extends TerminalChanges {
  /** By default this process's. */
  cwd?: string | undefined
  /** By default `process.env`. */
  env?: NodeJS.ProcessEnv | undefined
}

/** A program on a terminal of its own. */
export interface PtyProcess {
  child: ChildProcess
  /**
   * The pty's controller. Write to it to type, read it for the output, and resize it with `configureTerminal`.
   * It is yours to close, which hangs the terminal up.
   */
  fd: number
}

// Node runs nothing of ours between fork and exec. But a detached child leads a session, and the first terminal that
// such a process opens by name becomes its controlling one. A shell does that, reports on descriptor 3, and gives way.
const LAUNCHER = 'exec <>"$1" >&0 2>&0 && shift && echo >&3 && exec "$@" 3>&-'

function checkText(name: string, value: unknown): string {
  if (typeof value !== 'string') throw invalidType(name, 'a string', value)
  if (value.includes('\0')) throw outOfRange(name, 'without null bytes', value)
  return value
}

function checkFolder(cwd: string): void {
  try {
    accessSync(`${cwd}/.`, constants.X_OK)
  } catch (error) {
    throw systemError((error as NodeJS.ErrnoException).errno!, 'chdir', `cwd ${cwd}`)
  }
}

function pathOf(controller: number): string {
  const path = Buffer.alloc(64)
  checkedOn(controller, addon.terminalPath(controller, path), 'ptsname')
  return path.toString('latin1', 0, path.indexOf(0))
}

/** Returns once the terminal is the child's, a millisecond after `spawn`: until then, a Ctrl-C would reach nobody. */
function launch(
  terminal: number,
  path: string,
  argv: string[],
  options: Pick<SpawnPtyOptions, 'cwd' | 'env'>,
): ChildProcess {
  const { spawn } = process.getBuiltinModule('node:child_process')
  const [report, reporter] = pipe()
  try {
    let child: ChildProcess
    try {
      const stdio = [terminal, terminal, terminal, reporter]
      child = spawn('/bin/sh', ['-c', LAUNCHER, 'sh', path, ...argv], { ...options, detached: true, stdio })
    } finally {
      close(reporter)
    }
    setNonblocking(report, false)
    // Without a pid the system had no process to give, and Node is about to emit why.
    if (child.pid === undefined || read(report, Buffer.alloc(1)) === 1) return child
    throw codedError('ERR_EV_UNSUPPORTED', `${argv[0]} was not started, because /bin/sh could not open ${path}`)
  } finally {
    close(report)
  }
}

/**
 * Runs a program on a new pty, which is its controlling terminal and its standard input, output and error. Reading
 * `fd` gives all of its output, and then the end, even after it has exited. Throws if there is no such program to run.
 *
 * @example
 * const { child, fd } = spawnPty('bash', [], { rows: 40, columns: 120 })
 */
export function spawnPty(command: string, args: readonly string[] = [], options: SpawnPtyOptions = {}): PtyProcess {
  if (checkText('command', command) === '') throw outOfRange('command', 'not empty', command)
  if (!Array.isArray(args)) throw invalidType('args', 'an array of strings', args)
  const rest = Array.from(args, (arg, index) => checkText(`args[${index}]`, arg))
  const { cwd, env = process.env, rows = 24, columns = 80, ...settings } = checkObject('options', options)
  if (cwd !== undefined) checkFolder(checkText('cwd', cwd) || '.')
  const { PATH } = checkObject('env', env)
  const file = findExecutable(command, cwd || '.', PATH === undefined ? PATH : checkText('env.PATH', PATH))

  const [fd, terminal] = pty()
  try {
    configureTerminal(terminal, { ...settings, rows, columns })
    return { child: launch(terminal, pathOf(fd), [file, ...rest], { cwd, env }), fd }
  } catch (error) {
    close(fd)
    throw error
  } finally {
    // The output ends only when nobody has the terminal open.
    close(terminal)
  }
}
