// Carries AsyncLocalStorage from a watcher's start to its callback, but only in programs that use it.
import { AsyncResource } from 'node:async_hooks'
import { runtime } from '../hosts/choice.js'

/** The context in which the library was loaded, for callbacks that have none of their own. */
export const rootContext = new AsyncResource('EvLoop', { requireManualDestroy: true })

export { NativePromise } from '../system/native-promise.js'

const { mayHaveContext } = runtime

/** The current context, or undefined if there is none worth keeping. */
export function captureContext(): AsyncResource | undefined {
  return mayHaveContext() ? new AsyncResource('EvWatcher') : undefined
}
