// Runs a program with a pty as its controlling terminal.
import type { ChildProcess } from 'node:child_process'
import { accessSync, constants } from 'node:fs'
import { pty } from './descriptors.js'
import { checkInteger, checkObject, invalidType, outOfRange, systemError } from './errors.js'
import { findExecutable } from './executable.js'
import { launch, type Program } from './launcher.js'
import { close } from './ownership.js'
import { configureTerminal, type TerminalChanges } from './terminal.js'

/** Where the program runs, and how its terminal is set: by default UTF-8, with 24 rows of 80 columns. */
export interface SpawnPtyOptions extends TerminalChanges {
  /** By default this process's. */
  cwd?: string | undefined
  /** The program's whole environment, to which nothing is added. By default `process.env`. */
  env?: NodeJS.ProcessEnv | undefined
  /** The user to run it as, who then owns the terminal. With this or `gid`, it has no supplementary groups. */
  uid?: number | undefined
  /** The group to run it as. */
  gid?: number | undefined
}

/** A program on a terminal of its own. */
export interface PtyProcess {
  /** The process, to wait for or to kill. It has no `stdin`, `stdout` or `stderr`: use `fd`. */
  child: ChildProcess
  /**
   * The pty's controller. Write to it to type, read it for the output, and resize it with `configureTerminal`.
   * It is yours to close, which hangs the terminal up.
   */
  fd: number
}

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

/** One more would be -1, which to the kernel means no change. */
const MAX_ID = 0xfffffffe

const checkId = (name: string, id: unknown) => (id === undefined ? id : checkInteger(name, id, 0, MAX_ID))

/** As for `child_process`, inherited properties count, undefined ones do not, and any other value becomes a string. */
function variablesOf(env: NodeJS.ProcessEnv): Program['variables'] {
  const variables: Program['variables'] = []
  for (const name in env) {
    const value = env[name]
    if (value !== undefined) variables.push([checkText('a name in env', name), checkText(`env.${name}`, `${value}`)])
  }
  return variables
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
  const { cwd, env = process.env, uid, gid, ...settings } = checkObject('options', options)
  const { rows = 24, columns = 80, utf8 = true } = settings
  const ids = { uid: checkId('uid', uid), gid: checkId('gid', gid) }
  if (cwd !== undefined) checkFolder(checkText('cwd', cwd) || '.')
  const { PATH } = checkObject('env', env)
  const file = findExecutable(command, cwd || '.', PATH === undefined ? PATH : checkText('env.PATH', PATH))

  const [fd, terminal] = pty()
  try {
    configureTerminal(terminal, { ...settings, rows, columns, utf8 })
    return { child: launch(terminal, { file, argv: [command, ...rest], variables: variablesOf(env), cwd, ...ids }), fd }
  } catch (error) {
    close(fd)
    throw error
  } finally {
    // The output ends only when nobody has the terminal open.
    close(terminal)
  }
}
