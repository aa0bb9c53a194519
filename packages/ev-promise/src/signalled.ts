import { Signal, type SignalSpec } from '@node-libev/ev'
import { Wait, type WaitOptions } from './wait.js'

/**
 * Resolves with the signal's name when the process next gets it. Its default action is off only until then, so between
 * two calls the signal can end the process. To handle a signal more than once, use `signals`.
 *
 * @example
 * child.kill(await signalled('SIGTERM'))
 */
export function signalled(name: SignalSpec, options?: WaitOptions): Promise<NodeJS.Signals> {
  return new Wait<NodeJS.Signals>(options, (wait) => {
    wait.watch(new Signal(wait.loop), (_, signal) => wait.resolve(signal.signalName as NodeJS.Signals)).start(name)
  }).named('signalled').promise
}
