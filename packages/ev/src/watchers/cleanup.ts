import { Watcher } from './watcher.js'

/** Fires when its loop is destroyed, while that can still be used. It never keeps the loop alive. */
export class Cleanup extends Watcher<'cleanup', []> {
  get kind(): 'cleanup' {
    return 'cleanup'
  }
}
