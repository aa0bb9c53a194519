import type { PathLike, Stats } from 'node:fs'
import { type Loop, Stat } from '@node-libev/ev'
import { checkBoolean, checkDuration } from '@node-libev/ev/errors'
import type { Observable } from 'rxjs'
import { observe, type SourceOptions } from './observe.js'

/** The options of `fromStat`. */
export interface StatOptions extends SourceOptions {
  /** Watch what a symbolic link leads to, and not the link. */
  followLinks?: boolean | undefined
  /** Milliseconds between polls for changes that inotify misses. By default 5000, or 500 where there is no inotify. */
  interval?: number | undefined
}

/** A path's attributes after and before a change. Null stands for a missing path. */
export interface Change {
  /** The attributes now. */
  attr: Stats | null
  /** The attributes before the change. */
  prev: Stats | null
}

/** Emits each time `path` appears, changes or disappears. */
export function fromStat(path: PathLike, options?: StatOptions): Observable<Change> {
  function create(loop: Loop | undefined): Stat {
    const { followLinks = false, interval = 0 } = options ?? {}
    const stat = new Stat(loop)
    stat.followLinks = checkBoolean('options.followLinks', followLinks)
    return stat.start(path, checkDuration('options.interval', interval, 'milliseconds') / 1000)
  }

  return observe(options, create, (subscriber, { attr, prev }) => subscriber.next({ attr, prev }))
}
