import { Watcher } from './watcher.js'

/** Fires in the iteration after `loop.fork()`, before the prepare watchers. */
export class Fork extends Watcher<'fork', []> {
  get kind(): 'fork' {
    return 'fork'
  }
}
