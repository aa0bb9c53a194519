import { runtime } from '../hosts/choice.js'

/**
 * Makes `error` an uncaught exception, and returns if the process survives that. Node's own way takes the stack to
 * have unwound, and clears every async context on it. Ours has not, so the listeners are called from here.
 */
export function raiseUncaught(error: unknown): void {
  const events: NodeJS.EventEmitter = process
  if (events.listenerCount('uncaughtException') === 0 || process.hasUncaughtExceptionCaptureCallback()) {
    runtime.raise(error)
    return
  }
  try {
    events.emit('uncaughtExceptionMonitor', error, 'uncaughtException')
    events.emit('uncaughtException', error, 'uncaughtException')
  } catch (fatal) {
    // A listener that throws ends the process, with an exit code that only Node gives.
    events.removeAllListeners('uncaughtExceptionMonitor').removeAllListeners('uncaughtException')
    events.once('uncaughtException', () => {
      throw fatal
    })
    runtime.raise(error)
  }
}
