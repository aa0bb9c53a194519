import type { PathLike, Stats } from 'node:fs'
import { Stat } from '@node-libev/ev'
import { Wait, type WaitOptions } from './wait.js'

/** A path's attributes after and before a change. Null stands for a missing path. */
export interface Change {
  attr: Stats | null
  prev: Stats | null
}

/** Resolves when `path` next appears, changes or disappears, counted from this call. */
export function changed(path: PathLike, options?: WaitOptions): Promise<Change> {
  return new Wait<Change>(options, (wait) => {
    wait.watch(new Stat(wait.loop), (_, { attr, prev }) => wait.resolve({ attr, prev })).start(path)
  }).promise
}
