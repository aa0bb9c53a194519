// ev_stat compares whole seconds, and notices a file in a new folder only when it next polls. This does neither.
import { lstatSync, type PathLike, type Stats, statSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { types } from 'node:util'
import { halt, isRunning } from '../core/activation.js'
import { STAT } from '../core/constants.js'
import { defineKind, systemWatcher } from '../core/kind.js'
import { feed } from '../core/pending.js'
import { checkWatcher, type WatcherHandle } from '../core/watcher-handle.js'
import { checkBoolean, checkDuration, invalidType, outOfRange } from '../system/errors.js'
import { Inotify } from './inotify.js'
import { watchRoute } from './route.js'
import { timerStart } from './timer.js'

/**
 * A path, which need not exist, and the seconds between polls for changes that inotify misses.
 * 0 means 5, or 0.5 while inotify cannot watch the path.
 */
export type StatArgs = [path: PathLike, intervalSeconds?: number]

type Stat = WatcherHandle<'stat'>

const DEFAULT_INTERVAL = 5
const INTERVAL_WITHOUT_INOTIFY = 0.5
const SHORTEST_INTERVAL = 0.1
// The access time is left out: reading the file in the callback is not a change.
const COMPARED = ['dev', 'ino', 'mode', 'nlink', 'uid', 'gid', 'rdev', 'size', 'mtimeMs', 'ctimeMs'] as const

interface Settings {
  path: PathLike
  interval: number
  absolute: Buffer
}

interface State {
  followLinks: boolean
  attr: Stats | null
  prev: Stats | null
}

function stateOf(watcher: Stat): State {
  checkWatcher(watcher, 'stat')
  watcher._state ??= { followLinks: false, attr: null, prev: null } satisfies State
  return watcher._state as State
}

function absoluteBytes(path: PathLike): Buffer {
  const given = (path as URL | undefined)?.protocol === 'file:' ? fileURLToPath(path as URL) : path
  if (typeof given !== 'string' && !types.isUint8Array(given)) {
    throw invalidType('path', 'a string, a Buffer or a file: URL', path)
  }
  const bytes = Buffer.from(given)
  if (bytes.length === 0 || bytes.includes(0)) throw outOfRange('path', 'not empty, and without null bytes', path)
  return bytes[0] === 0x2f ? bytes : Buffer.concat([Buffer.from(`${process.cwd()}/`), bytes])
}

function look(path: Buffer, followLinks: boolean): Stats | null {
  try {
    return (followLinks ? statSync : lstatSync)(path, { throwIfNoEntry: false }) ?? null
  } catch {
    return null
  }
}

function same(a: Stats | null, b: Stats | null): boolean {
  return a && b ? COMPARED.every((field) => a[field] === b[field]) : a === b
}

const stat = defineKind('stat', {
  parse: (...[path, interval = 0]: StatArgs): Settings => ({
    path,
    absolute: absoluteBytes(path),
    interval: checkDuration('interval', interval),
  }),
  open(loop, _slot, { absolute, interval }, watcher) {
    const inotify = Inotify.of(loop)
    const state = stateOf(watcher)
    const { followLinks } = state
    const timer = systemWatcher('timer', () => check(true))
    let period = 0

    // Each look comes after the watches, so that no change falls between the two.
    const watch = () => {
      const watched = inotify.watch(check, (add) => watchRoute(absolute.toString('latin1'), followLinks, add))
      const wanted = Math.max(interval || (watched ? DEFAULT_INTERVAL : INTERVAL_WITHOUT_INOTIFY), SHORTEST_INTERVAL)
      if (wanted !== period) timerStart(loop, timer, wanted, wanted)
      period = wanted
    }
    const check = (rerouted: boolean) => {
      if (rerouted) watch()
      const attr = look(absolute, followLinks)
      if (same(attr, state.attr)) return
      state.prev = state.attr
      state.attr = attr
      feed(loop, watcher, STAT)
    }
    const close = () => {
      halt(timer)
      inotify.unwatch(check)
    }

    try {
      watch()
    } catch (error) {
      close()
      throw error
    }
    state.attr = look(absolute, followLinks)
    state.prev = null
    return { close }
  },
})

/** Makes a watcher that fires when a path appears, changes or disappears. See also {@link statFollowLinks}. */
export const statInit = stat.init
/** Changes the path and interval (seconds), and restarts the watcher if it is active. */
export const statSet = stat.set
/** Starts the watcher, with a new path and interval (seconds) if given. */
export const statStart = stat.start
/** Stops the watcher. */
export const statStop = stat.stop

/** The watcher's path as it was given, and its interval in seconds. */
export function statArgs(watcher: Stat): [path: PathLike, interval: number] {
  checkWatcher(watcher, 'stat')
  const settings = watcher._args as Settings | undefined
  return [settings?.path ?? '', settings?.interval ?? 0]
}

/** The attributes last seen, or null if the path was missing. */
export function statAttr(watcher: Stat): Stats | null {
  return stateOf(watcher).attr
}

/** The attributes before the last change, or null if the path was missing. */
export function statPrev(watcher: Stat): Stats | null {
  return stateOf(watcher).prev
}

/** `ev_stat_stat`: refreshes {@link statAttr} now, so that a change of your own causes no event. */
export function statStat(watcher: Stat): void {
  const state = stateOf(watcher)
  if (watcher._args) state.attr = look((watcher._args as Settings).absolute, state.followLinks)
}

/** Whether the watcher looks at what a symbolic link leads to, like `stat`, and not at the link, like `lstat`. */
export function statFollowLinks(watcher: Stat): boolean {
  return stateOf(watcher).followLinks
}

/** Changes {@link statFollowLinks}, which starts off false, and restarts the watcher if it is active. */
export function setStatFollowLinks(watcher: Stat, followLinks: boolean): void {
  if (checkBoolean('followLinks', followLinks) === statFollowLinks(watcher)) return
  stateOf(watcher).followLinks = followLinks
  if (isRunning(watcher)) statSet(watcher, ...statArgs(watcher))
}
