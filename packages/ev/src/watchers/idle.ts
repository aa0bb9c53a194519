import { Watcher } from './watcher.js'

/** Fires in each iteration with no other event of its priority or above. The loop does not sleep while it is active. */
export class Idle extends Watcher<'idle', []> {
  get kind(): 'idle' {
    return 'idle'
  }
}
