// Up to Node 22, AsyncLocalStorage turns on an async hook, which marks each new promise with an id. From Node 24
// it is a frame, with which each new resource is marked.
import { AsyncLocalStorage, AsyncResource } from 'node:async_hooks'
import { NativePromise } from '../../system/native-promise.js'

type Marked = Record<symbol, unknown>

const hooked = '_enable' in AsyncLocalStorage.prototype
const markName = hooked ? 'async_id_symbol' : 'context_frame'
const sample = new AsyncResource('EvLoop', { requireManualDestroy: true })
const mark = Object.getOwnPropertySymbols(sample).find((symbol) => symbol.description === markName)

const nothing = () => {}

function isMarked(): boolean {
  // In this form, and until a hook is on, V8 optimises the promise away.
  const probe: unknown = hooked ? new NativePromise(nothing) : new AsyncResource('EvWatcher', 0)
  return (probe as Marked)[mark!] !== undefined
}

/** Returns a function that tells whether there is a context. Where there is no such mark, there always may be. */
export const contextProbe = (): (() => boolean) => (mark ? isMarked : () => true)
