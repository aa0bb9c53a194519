import type { PathLike, Stats } from 'node:fs'
import { Stat } from '@node-libev/ev'
import { checkBoolean, checkDuration } from '@node-libev/ev/errors'
import { Wait, type WaitOptions } from './wait.js'

/** The options of `changed`. */
export interface ChangedOptions extends WaitOptions {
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

/** Resolves when `path` next appears, changes or disappears, counted from this call. */
export function changed(path: PathLike, options?: ChangedOptions): Promise<Change> {
  return new Wait<Change>(options, (wait) => {
    const { followLinks = false, interval = 0 } = options ?? {}
    const stat = wait.watch(new Stat(wait.loop), (_, { attr, prev }) => wait.resolve({ attr, prev }))
    stat.followLinks = checkBoolean('options.followLinks', followLinks)
    stat.start(path, checkDuration('options.interval', interval, 'milliseconds') / 1000)
  }).named('changed').promise
}
