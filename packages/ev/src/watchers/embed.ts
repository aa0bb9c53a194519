import * as ev from '@node-libev/ev-native'
import type { Loop } from '../loop.js'
import { handleOf, loopOf } from '../loop-registry.js'
import { Watcher } from './watcher.js'

/**
 * Lets its loop drive an inner one. Without a callback it sweeps the inner loop whenever that has work.
 * With one, the callback is told so, and nothing in the inner loop fires until `sweep()`.
 *
 * @example
 * new Embed().start(new Loop({ attach: false }))
 */
export class Embed extends Watcher<'embed', [inner: Loop]> {
  get kind(): 'embed' {
    return 'embed'
  }

  /** Sets the inner loop, and restarts the watcher if it is active. `set(loop)` would move the watcher instead. */
  setEmbed(inner: Loop): this {
    ev.embedSet(this, handleOf(inner, 'inner'))
    return this
  }

  /** Starts the watcher, or with an inner loop restarts it. */
  override start(...args: [inner: Loop] | []): this {
    if (args.length === 0) ev.embedStart(this.loopHandle, this)
    else ev.embedStart(this.loopHandle, this, handleOf(args[0], 'inner'))
    return this
  }

  /** The inner loop. */
  get other(): Loop | undefined {
    const handle = ev.embedOther(this)
    return handle && loopOf(handle)
  }

  /** Runs one iteration of the inner loop without blocking. */
  sweep(): void {
    ev.embedSweep(this)
  }
}
