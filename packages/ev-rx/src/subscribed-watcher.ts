import type { Descriptor } from '@node-libev/ev'
import { checkBoolean, checkObject } from '@node-libev/ev/errors'
import { currentContext, FdWatcher } from '@node-libev/ev/internal'
import type { Subscription } from 'rxjs'
import type { SourceOptions } from './observe.js'

/** A watcher with the options of a source, which lasts until the subscription ends. */
export class SubscribedWatcher extends FdWatcher {
  readonly context = currentContext()

  constructor(fd: Descriptor, options: SourceOptions, subscription: Subscription) {
    const { loop, priority, ref = true } = checkObject('options', options)
    super(fd, loop, checkBoolean('options.ref', ref))
    subscription.add(this)
    if (priority !== undefined) this.priority = priority
  }

  unsubscribe(): void {
    this.close()
  }
}
