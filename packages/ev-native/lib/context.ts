// Carries AsyncLocalStorage from a watcher's start to its callback, but only in programs that use it.
import { AsyncResource } from 'node:async_hooks'

type Probe = AsyncResource & Record<symbol, unknown>

/** The context in which the library was loaded, for callbacks that have none of their own. */
export const rootContext = new AsyncResource('EvLoop', { requireManualDestroy: true })

// Up to Node 22, AsyncLocalStorage is built on an async hook, and AsyncResource refuses an empty type
// exactly when a hook is on. From Node 24 it is a frame, which each resource keeps under this symbol.
const frame = Object.getOwnPropertySymbols(rootContext).find((symbol) => symbol.description === 'context_frame')
let inUse = frame === undefined && Number.parseInt(process.versions.node, 10) > 22

function probe(): boolean {
  try {
    const resource = new AsyncResource('', 0) as Probe
    return frame !== undefined && resource[frame] !== undefined
  } catch {
    inUse = true
    return true
  }
}

/** The current context, or undefined if there is none worth keeping. */
export function captureContext(): AsyncResource | undefined {
  return inUse || probe() ? new AsyncResource('EvWatcher') : undefined
}
