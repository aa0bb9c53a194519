// ev_stat compares whole seconds, and notices a file in a new folder only when it next polls. This does neither.
import { lstatSync, type PathLike, type Stats } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { halt } from '../core/activation.js'
import { STAT } from '../core/constants.js'
import { defineKind, systemWatcher } from '../core/kind.js'
import { feed } from '../core/pending.js'
import { checkWatcher, type WatcherHandle } from '../core/watcher-handle.js'
import { checkDuration, invalidType, outOfRange } from '../system/errors.js'
import { Inotify } from './inotify.js'
import { timerStart } from './timer.js'

/** A path, which need not exist, and the seconds between polls for changes that inotify misses; 0 means 5. */
export type StatArgs = [path: PathLike, interval?: number]

type Stat = WatcherHandle<'stat'>

const DEFAULT_INTERVAL = 5
const SHORTEST_INTERVAL = 0.1
// The access time is left out: reading the file in the callback is not a change.
const COMPARED = ['dev', 'ino', 'mode', 'nlink', 'uid', 'gid', 'rdev', 'size', 'mtimeMs', 'ctimeMs'] as const

interface Settings {
  path: PathLike
  interval: number
  absolute: Buffer
}

interface Result {
  attr: Stats | null
  prev: Stats | null
}

function resultOf(watcher: Stat): Result {
  checkWatcher(watcher, 'stat')
  watcher._state ??= { attr: null, prev: null } satisfies Result
  return watcher._state as Result
}

function absoluteBytes(path: PathLike): Buffer {
  const given = path instanceof URL && path.protocol === 'file:' ? fileURLToPath(path) : path
  if (typeof given !== 'string' && !(given instanceof Uint8Array)) {
    throw invalidType('path', 'a string, a Buffer or a file: URL', path)
  }
  const bytes = Buffer.from(given)
  if (bytes.length === 0 || bytes.includes(0)) throw outOfRange('path', 'not empty, and without null bytes', path)
  return bytes[0] === 0x2f ? bytes : Buffer.concat([Buffer.from(`${process.cwd()}/`), bytes])
}

function look(path: Buffer): Stats | null {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) ?? null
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
    const result = resultOf(watcher)
    const watchAndLook = (): Stats | null => {
      inotify?.watch(absolute.toString('latin1'), check)
      return look(absolute)
    }
    const check = () => {
      const attr = watchAndLook()
      if (same(attr, result.attr)) return
      result.prev = result.attr
      result.attr = attr
      feed(loop, watcher, STAT)
    }
    result.attr = watchAndLook()
    result.prev = null

    const timer = systemWatcher('timer', check)
    const seconds = Math.max(interval || DEFAULT_INTERVAL, SHORTEST_INTERVAL)
    timerStart(loop, timer, seconds, seconds)
    return {
      close() {
        halt(timer)
        inotify?.unwatch(check)
      },
    }
  },
})

/** Makes a watcher that fires when a path appears, changes or disappears. Like `lstat`, it does not follow a link. */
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
  return resultOf(watcher).attr
}

/** The attributes before the last change, or null if the path was missing. */
export function statPrev(watcher: Stat): Stats | null {
  return resultOf(watcher).prev
}

/** `ev_stat_stat`: refreshes {@link statAttr} now, so that a change of your own causes no event. */
export function statStat(watcher: Stat): void {
  const result = resultOf(watcher)
  if (watcher._args) result.attr = look((watcher._args as Settings).absolute)
}
