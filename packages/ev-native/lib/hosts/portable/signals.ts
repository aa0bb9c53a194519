// src/hosts/portable/signals.cc passes each signal on to the runtime's handler. This keeps that handler harmless.
import { setTimeout } from 'node:timers'
import { calls } from '../../system/addon.js'
import { codedError } from '../../system/errors.js'
import type { Signals } from '../runtime.js'

interface DenoGlobal {
  addSignalListener(name: string, listener: () => void): void
  removeSignalListener(name: string, listener: () => void): void
}

const addon = calls<{ isSignalShared(signum: number): boolean; takeSignalPassedOn(signum: number): boolean }>()

/** Time enough for Deno's signal thread to have seen a signal. */
const GRACE_MS = 250

const deno = () => (globalThis as unknown as { Deno: DenoGlobal }).Deno

/** Some time after its start, Deno puts handlers on SIGHUP, SIGINT and SIGTERM, over ours. Any listener brings that on. */
export function installDenoHandlers(): void {
  const ignore = () => {}
  deno().addSignalListener('SIGURG', ignore)
  deno().removeSignalListener('SIGURG', ignore)
}

/** Bun replaces the handler for a signal's first listener, and resets it after the last. */
export const bunSignals: Signals = {
  check(name) {
    if (name !== 'SIGPWR') return
    throw codedError('ERR_EV_UNSUPPORTED', 'SIGPWR cannot be watched on Bun, whose collector stops threads with it')
  },
  needsListener: (name, signum) => name !== `SIG${signum}`,
  evenForOwnWatchers: true,
  release() {},
}

/**
 * Deno installs its handler for a signal's first listener, and for good. A thread of its own later looks for a listener,
 * and without one takes the default action. So a listener is needed only once there has been one, and has to outlast
 * the last signal that was passed on.
 */
export const denoSignals: Signals = {
  check() {},
  needsListener: (name, signum) => name !== `SIG${signum}` && addon.isSignalShared(signum),
  evenForOwnWatchers: false,
  release(name, signum) {
    if (!addon.takeSignalPassedOn(signum)) return
    const ignore = () => {}
    deno().addSignalListener(name, ignore)
    setTimeout(() => deno().removeSignalListener(name, ignore), GRACE_MS).unref()
  },
}
