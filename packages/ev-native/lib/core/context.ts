// Carries AsyncLocalStorage from a watcher's start to its callback, but only in programs that use it.
import { AsyncLocalStorage, AsyncResource } from 'node:async_hooks'

type Marked = Record<symbol, unknown>

/** The context in which the library was loaded, for callbacks that have none of their own. */
export const rootContext = new AsyncResource('EvLoop', { requireManualDestroy: true })

// Up to Node 22, AsyncLocalStorage turns on an async hook, which marks each new promise with an id. From Node 24
// it is a frame, with which each new resource is marked. Where there is no such mark, every start keeps a context.
const hooked = '_enable' in AsyncLocalStorage.prototype
const markName = hooked ? 'async_id_symbol' : 'context_frame'
const mark = Object.getOwnPropertySymbols(rootContext).find((symbol) => symbol.description === markName)

const nothing = () => {}
/** A library may have replaced the global one. */
export const NativePromise = (async () => {})().constructor as PromiseConstructor

/** The current context, or undefined if there is none worth keeping. */
export function captureContext(): AsyncResource | undefined {
  if (mark) {
    // In this form, and until a hook is on, V8 optimises the promise away.
    const probe: unknown = hooked ? new NativePromise(nothing) : new AsyncResource('EvWatcher', 0)
    if ((probe as Marked)[mark] === undefined) return undefined
  }
  return new AsyncResource('EvWatcher')
}
