import * as ev from '@node-libev/ev-native'
import { Watcher } from './watcher.js'

/**
 * Fires when any thread sends to it. Sends that it has not noticed yet merge into one.
 *
 * @example
 * const wake = new Async().set(() => console.log('woken')).start()
 * new Worker(file, { workerData: wake.handle }) // there: Async.send(workerData)
 */
export class Async extends Watcher<'async', []> {
  get kind(): 'async' {
    return 'async'
  }

  /** Fires the watcher behind `handle`, from any thread. Does nothing if that is stopped or gone. */
  static send(handle: ev.AsyncHandle): void {
    ev.asyncSend(handle)
  }

  /** Fires this watcher, if it is active. */
  send(): void {
    ev.asyncSend(this)
  }

  /** Whether it has been sent to, and its loop has not noticed yet. */
  get asyncPending(): boolean {
    return ev.asyncPending(this)
  }

  /** Stands for this watcher in other threads. It can be cloned. */
  get handle(): ev.AsyncHandle {
    return ev.asyncHandle(this)
  }
}
