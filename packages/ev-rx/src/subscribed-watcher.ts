import type { Descriptor } from '@node-libev/ev'
import { type CodedError, checkBoolean, checkObject, codedError } from '@node-libev/ev/errors'
import { currentContext, FdWatcher } from '@node-libev/ev/internal'
import type { Subscription } from 'rxjs'
import type { SourceOptions } from './observe.js'

let cancelled: CodedError | undefined

/** Nobody sees this error, so one will do for all the operations of all subscriptions. */
function unsubscribed(): CodedError {
  cancelled ??= codedError('ECANCELED', 'the subscription has ended')
  return cancelled
}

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
    this.close(unsubscribed)
  }
}
