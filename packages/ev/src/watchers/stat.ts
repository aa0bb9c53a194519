import type { PathLike, Stats } from 'node:fs'
import { types } from 'node:util'
import * as ev from '@node-libev/ev-native'
import { Watcher } from './watcher.js'

/**
 * Fires when a path appears, changes or disappears. Neither it nor its folder need exist. Like `lstat`, it
 * looks at a symbolic link, not at its target, unless `followLinks` is set.
 *
 * @example
 * new Stat().set((stat) => console.log(stat.attr?.size)).start('config.json')
 */
export class Stat extends Watcher<'stat', ev.StatArgs> {
  get kind(): 'stat' {
    return 'stat'
  }

  /** The path, as it was given. Assigning restarts an active watcher. */
  get path(): PathLike {
    return ev.statArgs(this)[0]
  }

  set path(path: PathLike) {
    ev.statSet(this, path, this.interval)
  }

  /**
   * Seconds between polls for changes that inotify misses. 0 means 5, or 0.5 while inotify cannot watch the path.
   * Assigning restarts an active watcher.
   */
  get interval(): number {
    return ev.statArgs(this)[1]
  }

  set interval(seconds: number) {
    ev.statSet(this, this.path, seconds)
  }

  /** Whether to watch what a symbolic link leads to. Off unless set. Changing it restarts an active watcher. */
  get followLinks(): boolean {
    return ev.statFollowLinks(this)
  }

  set followLinks(on: boolean) {
    ev.setStatFollowLinks(this, on)
  }

  /** The attributes last seen, or null while the path is missing. */
  get attr(): Stats | null {
    return ev.statAttr(this)
  }

  /** The attributes before the last change, or null if the path was missing. */
  get prev(): Stats | null {
    return ev.statPrev(this)
  }

  /** Refreshes `attr` now, so that a change of your own causes no event. */
  update(): this {
    ev.statStat(this)
    return this
  }

  /** @internal */
  protected override takesAsArgument(value: object): boolean {
    return 'href' in value || types.isUint8Array(value)
  }

  /** @internal */
  protected override describe(): object {
    return { path: String(this.path), exists: this.attr !== null }
  }
}
