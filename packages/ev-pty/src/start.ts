// Turns node-pty's arguments into those of `spawnPty`.
import { getSystemErrorMap } from 'node:util'
import { checkObject, codedError, invalidType } from '@node-libev/ev/errors'
import { close, type PtyProcess, spawnPty } from '@node-libev/ev-promise'
import { settingsOf } from './terminal.js'
import type { IPtyForkOptions } from './types.js'

/** These describe the terminal or the multiplexer that this process runs in, and would mislead the program. */
const OF_OUR_TERMINAL = ['COLUMNS', 'LINES', 'STY', 'TERMCAP', 'TMUX', 'TMUX_PANE', 'WINDOW', 'WINDOWID']

/** What node-pty calls each step that can fail in the new process. */
const STEPS: Record<string, string> = {
  spawn: 'execvp(3)',
  chdir: 'chdir(2)',
  setuid: 'setuid(2)',
  setgid: 'setgid(2)',
}

function environmentOf({ env, name }: IPtyForkOptions, cwd: string): NodeJS.ProcessEnv {
  if (name && typeof name !== 'string') throw invalidType('name', 'a string', name)
  const given = checkObject('env', env || process.env)
  const copy: NodeJS.ProcessEnv = { ...given, PWD: cwd, TERM: name || given.TERM || 'xterm' }
  if (given === process.env) for (const variable of OF_OUR_TERMINAL) delete copy[variable]
  return copy
}

const idOf = (id: number | undefined) => (id === -1 ? undefined : (id ?? undefined))

function startOrReport(file: string, args: string[], options: IPtyForkOptions): PtyProcess {
  const { size, encoding } = settingsOf(options)
  const cwd = options.cwd || process.cwd()
  const env = environmentOf(options, cwd)
  const ids = { uid: idOf(options.uid), gid: idOf(options.gid) }
  try {
    return spawnPty(file, args, { ...size, ...ids, cwd, env, utf8: /^utf-?8$/i.test(encoding ?? '') })
  } catch (error) {
    const { syscall = '', errno = 0, code } = error as NodeJS.ErrnoException
    if (!STEPS[syscall]) throw error
    // Callers expect no exception, but a process that says why on its terminal and exits with 1.
    const reason = getSystemErrorMap().get(errno)?.[1] ?? `${code}`
    const message = `${STEPS[syscall]} failed.: ${reason.charAt(0).toUpperCase()}${reason.slice(1)}`
    return spawnPty('/bin/sh', ['-c', 'echo "$0" >&2; exit 1', message], { ...size, env: {} })
  }
}

export function start(file: string, args: string[], options: IPtyForkOptions): PtyProcess {
  const started = startOrReport(file, args, options)
  if (started.child.pid !== undefined) return started
  started.child.once('error', () => {})
  close(started.fd)
  throw codedError('EAGAIN', `${file} was not started, because the system has no process or descriptor to give`)
}
