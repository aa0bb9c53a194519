import { Watcher } from './watcher.js'

/** Fires just after the loop has polled, ahead of the other watchers of its priority. */
export class Check extends Watcher<'check', []> {
  get kind(): 'check' {
    return 'check'
  }
}
