// Bun and Deno. docs/runtimes.md lists what they cannot give.
import { calls } from '../../system/addon.js'
import { codedError } from '../../system/errors.js'
import { plainFiles } from '../files.js'
import { descriptorOf, handleOf } from '../handles.js'
import type { Runtime } from '../runtime.js'
import { portableChildren } from './children.js'
import { denoFiles } from './deno-files.js'
import { driveLoops } from './turns.js'

const addon = calls<{ isWorker(): boolean }>()

/** Node's exit codes for an uncaught exception, and for one that its listener throws. */
const UNCAUGHT = 1
const LISTENER_THREW = 7

function exitWith(code: number, error: unknown): never {
  console.error('Uncaught', error)
  process.exit(code)
}

/** Left to itself, neither runtime ends the process before the stack has unwound, which under `run()` may be never. */
function raise(error: unknown): void {
  if (addon.isWorker() || process.hasUncaughtExceptionCaptureCallback()) {
    ;(globalThis as unknown as { reportError(error: unknown): void }).reportError(error)
    return
  }
  const events: NodeJS.EventEmitter = process
  try {
    events.emit('uncaughtExceptionMonitor', error, 'uncaughtException')
    if (events.emit('uncaughtException', error, 'uncaughtException')) return
  } catch (fatal) {
    exitWith(LISTENER_THREW, fatal)
  }
  exitWith(UNCAUGHT, error)
}

function checkSignal(name: string): void {
  if (name !== 'SIGPWR' || !process.versions.bun) return
  throw codedError('ERR_EV_UNSUPPORTED', 'SIGPWR cannot be watched on Bun, whose collector stops threads with it')
}

function socketDescriptor(socket: object, kind: string): number | null {
  const handle = handleOf(socket, kind)
  if (!handle || !process.versions.deno || (handle.fd ?? -1) >= 0) return descriptorOf(handle)
  const advice = 'make the socket with listen, connect or bind of node-libev'
  throw codedError('ERR_EV_UNSUPPORTED', `Deno does not show the descriptor of this ${kind}; ${advice}`)
}

export function portableRuntime(): Runtime {
  return {
    files: process.versions.deno ? denoFiles : plainFiles,
    children: portableChildren,
    iteration: driveLoops(),
    mayHaveContext: () => true,
    raise,
    checkSignal,
    resetsSignals: true,
    socketDescriptor,
  }
}
