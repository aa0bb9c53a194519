// Finds a program as execvp would, for a caller that cannot learn why an exec has failed.

import { accessSync, closeSync, constants, openSync, readSync, statSync } from 'node:fs'
import { Errno } from './errno.js'
import { type CodedError, systemError } from './errors.js'

const DEFAULT_PATH = '/usr/local/bin:/usr/bin:/bin'
/** As much of a script as the kernel looks at. */
const HEAD = 256

/** Not `path.resolve`, which would take `link/..` for where the link is. */
const within = (folder: string, path: string) => (path.startsWith('/') ? path : `${folder}/${path}`)

/** 0, or the negated errno with which running `file` would fail. */
function check(file: string, isSearch = false): number {
  try {
    // Most folders of the path lack the file, and an exception for each would add up.
    const stats = statSync(file, { throwIfNoEntry: false })
    if (!stats && isSearch) return Errno.ENOENT
    accessSync(file, constants.X_OK)
    return stats?.isFile() ? 0 : Errno.EACCES
  } catch (error) {
    return (error as NodeJS.ErrnoException).errno ?? Errno.ENOENT
  }
}

function interpreterOf(file: string): string | undefined {
  let fd: number | undefined
  try {
    fd = openSync(file, 'r')
    const head = Buffer.alloc(HEAD)
    return /^#![ \t]*([^ \t\n\0]+)/.exec(head.toString('utf8', 0, readSync(fd, head)))?.[1]
  } catch {
    // A binary need not be readable to run.
    return undefined
  } finally {
    if (fd !== undefined) closeSync(fd)
  }
}

function failure(errno: number, command: string, subject = command): CodedError {
  return Object.assign(systemError(errno, 'spawn', subject), { path: command })
}

/** The file that `command` names for a process in the folder `cwd`. Throws if there is none that it can run. */
export function findExecutable(command: string, cwd: string, searchPath = DEFAULT_PATH): string {
  const candidates = command.includes('/')
    ? [command]
    : searchPath.split(':').map((each) => `${each || '.'}/${command}`)
  let errno: number = Errno.ENOENT
  for (const candidate of candidates) {
    const file = within(cwd, candidate)
    const result = check(file, candidates.length > 1)
    if (result === 0) {
      const interpreter = interpreterOf(file)
      const broken = interpreter ? check(within(cwd, interpreter)) : 0
      if (broken) throw failure(broken, command, `${JSON.stringify(interpreter)}, the interpreter of ${command}`)
      // An interpreter would take such a name for an option.
      return /^[-+]/.test(candidate) ? `./${candidate}` : candidate
    }
    if (result === Errno.EACCES || candidates.length === 1) errno = result
  }
  throw failure(errno, command)
}
