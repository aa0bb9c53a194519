import { Loop, Watcher } from '@node-libev/ev'
import { checkFunction, invalidType } from '@node-libev/ev/errors'
import type { Observable } from 'rxjs'
import { emitEvents, observe, type SourceOptions } from './observe.js'

/**
 * Emits the `revents` of any watcher, and completes if it stops by itself. `create` makes one for each subscription,
 * with its arguments set; its callback is replaced.
 *
 * @example
 * fromWatcher((loop) => new Check(loop)).subscribe(() => console.log('polled'))
 */
export function fromWatcher(create: (loop: Loop) => Watcher, options?: SourceOptions): Observable<number> {
  const make = (loop = Loop.default()) => {
    const watcher = checkFunction('create', create)(loop)
    if (!(watcher instanceof Watcher)) throw invalidType('the result of create', 'a watcher', watcher)
    if (options?.loop && !watcher.active) watcher.set(loop)
    return watcher.start()
  }
  return observe(options, make, emitEvents)
}
