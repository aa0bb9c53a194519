import { Signal, type SignalSpec } from '@node-libev/ev'
import { Wait, type WaitOptions } from './wait.js'

/** Resolves with the signal's name when the process next gets it. Until then, its default action is off. */
export function signalled(name: SignalSpec, options?: WaitOptions): Promise<string> {
  return new Wait<string>(options, (wait) => {
    wait.watch(new Signal(wait.loop), (_, signal) => wait.resolve(signal.signalName as string)).start(name)
  }).promise
}
