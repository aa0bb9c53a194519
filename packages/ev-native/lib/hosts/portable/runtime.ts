// Bun and Deno. docs/runtimes.md lists what they cannot give.
import { calls } from '../../system/addon.js'
import { codedError } from '../../system/errors.js'
import { plainFiles } from '../files.js'
import { descriptorOf, handleOf } from '../handles.js'
import type { Runtime } from '../runtime.js'
import { portableChildren } from './children.js'
import { denoFiles } from './deno-files.js'
import { bunSignals, denoSignals, installDenoHandlers } from './signals.js'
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

function checkStream(stream: object): void {
  const isNative = ({ description }: symbol) => description === 'kWriteStreamFastPath' || description === 'pendingRead'
  const { path } = stream as { path?: unknown }
  if (!process.versions.bun || path || !Object.getOwnPropertySymbols(stream).some(isNative)) return
  throw codedError('ERR_EV_UNSUPPORTED', "Bun does not show the descriptor of a child's stream; spawn it with a pipe()")
}

function socketDescriptor(socket: object, kind: string): number | null {
  const handle = handleOf(socket, kind)
  if (!handle || !process.versions.deno || (handle.fd ?? -1) >= 0) return descriptorOf(handle)
  // The standard streams show theirs.
  const { fd } = socket as { fd?: unknown }
  if (fd === 0 || fd === 1 || fd === 2) return fd
  const advice = 'make the descriptor with a call of node-libev, such as listen or connect'
  throw codedError('ERR_EV_UNSUPPORTED', `Deno does not show the descriptor of this ${kind}; ${advice}`)
}

interface DenoGlobal {
  internal: symbol
  [internal: symbol]: { core?: { getAsyncContext?(): unknown } } | undefined
}

/** Keeping a context is cheap on Bun. On Deno each has a finalizer, so it pays to ask first. */
function contextProbe(): () => boolean {
  const { Deno } = globalThis as { Deno?: DenoGlobal }
  const current = Deno?.[Deno.internal]?.core?.getAsyncContext
  return current ? () => current() !== undefined : () => true
}

export function portableRuntime(): Runtime {
  if (process.versions.deno) installDenoHandlers()
  return {
    files: process.versions.deno ? denoFiles : plainFiles,
    children: portableChildren,
    signals: process.versions.deno ? denoSignals : bunSignals,
    iteration: driveLoops(),
    mayHaveContext: contextProbe(),
    raise,
    checkStream,
    socketDescriptor,
  }
}
