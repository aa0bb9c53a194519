import type { PathLike, Stats } from 'node:fs'
import { Stat } from '@node-libev/ev'
import type { Observable } from 'rxjs'
import { observe, type SourceOptions } from './observe.js'

/** A path's attributes after and before a change. Null stands for a missing path. */
export interface Change {
  attr: Stats | null
  prev: Stats | null
}

/** Emits each time `path` appears, changes or disappears. */
export function fromStat(path: PathLike, options?: SourceOptions): Observable<Change> {
  return observe(
    options,
    (loop) => new Stat(loop).start(path),
    (subscriber, { attr, prev }) => subscriber.next({ attr, prev }),
  )
}
