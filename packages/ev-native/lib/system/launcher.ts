// Starts a program by way of src/launcher.cc, which is built beside the addon.
import type { ChildProcess } from 'node:child_process'
import { accessSync, constants, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { addonFile } from './addon.js'
import { pipe, setNonblocking } from './descriptors.js'
import { codedError, systemError } from './errors.js'
import { close } from './ownership.js'
import { read } from './transfer.js'

/** What to run. All of it has been checked. */
export interface Program {
  file: string
  argv: [name: string, ...args: string[]]
  variables: [name: string, value: string][]
  cwd: string | undefined
  uid: number | undefined
  gid: number | undefined
}

const VARIABLE_PREFIX = '_'

/** The first byte of the launcher's report. The second is an errno. */
const enum Step {
  Ready,
  TakeTerminal,
  SetGid,
  SetUid,
  CheckFile,
}

/** The dynamic loader that a binary names. That name comes right after its headers. */
function loaderOf(binary: string): string | undefined {
  return /\/[\w/.+-]*\/ld[\w.+-]*\.so[\d.]*(?=\0)/.exec(readFileSync(binary, 'latin1'))?.[0]
}

function launcherCommand(): [file: string, ...args: string[]] {
  const launcher = join(dirname(addonFile), 'ev-launcher')
  try {
    accessSync(launcher, constants.X_OK)
    return [launcher]
  } catch (cause) {
    // Some ways of installing drop the run bit, and the folder may be read-only. The loader needs no such bit.
    const loader = (cause as NodeJS.ErrnoException).code === 'EACCES' && loaderOf(launcher)
    if (loader) return [loader, launcher]
    throw codedError('ERR_EV_NO_ADDON', `spawnPty needs ${launcher}, which belongs beside the addon`, { cause })
  }
}

/** Returns when the launcher has become the program, or has given up. */
function awaitReport(fd: number): number[] {
  const report: number[] = []
  const byte = Buffer.alloc(1)
  setNonblocking(fd, false)
  while (read(fd, byte) === 1) report.push(byte[0]!)
  return report
}

function failure([step, errno = 0]: number[], { argv: [name], uid, gid }: Program): Error {
  switch (step) {
    case Step.TakeTerminal:
      return systemError(-errno, 'ioctl', `the terminal of ${name}`)
    case Step.SetGid:
      return systemError(-errno, 'setgid', `gid ${gid}`)
    case Step.SetUid:
      return systemError(-errno, 'setuid', `uid ${uid}`)
    case Step.CheckFile:
      return Object.assign(systemError(-errno, 'spawn', name), { path: name })
    default:
      return codedError('ERR_EV_UNSUPPORTED', `${name} was not started, because ev-launcher does not run here`)
  }
}

/** Returns once the terminal is the program's: until then, a Ctrl-C would reach nobody. */
export function launch(terminal: number, program: Program): ChildProcess {
  const { file, argv, variables, cwd, uid, gid } = program
  const { spawn } = process.getBuiltinModule('node:child_process')
  const [launcher, ...before] = launcherCommand()
  const args = [...before, `${uid ?? ''}`, `${gid ?? ''}`, file, ...argv]
  const env = Object.fromEntries(variables.map(([name, value]) => [VARIABLE_PREFIX + name, value]))
  setNonblocking(terminal, false)
  const [reportFd, reporter] = pipe()
  try {
    let child: ChildProcess
    try {
      child = spawn(launcher, args, { cwd, env, detached: true, stdio: [terminal, terminal, terminal, reporter] })
    } finally {
      close(reporter)
    }
    const report = awaitReport(reportFd)
    // Without a pid the system had no process to give, and Node is about to emit why.
    if (child.pid !== undefined && report[0] !== Step.Ready) throw failure(report, program)
    return Object.assign(child, { spawnfile: argv[0], spawnargs: argv })
  } finally {
    close(reportFd)
  }
}
