import * as ev from '@node-libev/ev-native'
import { Watcher } from './watcher.js'

/**
 * Fires when the process gets a signal. It shares the signal with `process.on`, and works in worker threads.
 *
 * @example
 * new Signal().set((signal) => signal.stop()).start('SIGINT')
 */
export class Signal extends Watcher<'signal', [signal: ev.SignalSpec]> {
  get kind(): 'signal' {
    return 'signal'
  }

  /** The signal's number, or 0 before it has one. Assigning a name or number restarts an active watcher. */
  get signum(): number {
    return ev.signalSignum(this)
  }

  set signum(signal: ev.SignalSpec) {
    ev.signalSet(this, signal)
  }

  /** The signal's name, once it has one. */
  get signalName(): string | undefined {
    return this.signum === 0 ? undefined : ev.signalName(this.signum)
  }

  /** @internal */
  protected override describe(): object {
    return { signal: this.signalName }
  }
}
