import { Watcher } from './watcher.js'

/** Fires just before the loop polls, and so before it may sleep. */
export class Prepare extends Watcher<'prepare', []> {
  get kind(): 'prepare' {
    return 'prepare'
  }
}
