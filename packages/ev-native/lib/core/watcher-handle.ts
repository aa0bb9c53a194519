import { invalidType } from '../system/errors.js'
import { notOurHandle } from './copies.js'
import type { LoopHandle } from './loop-handle.js'
import { Level } from './protocol.js'

/** The thirteen types of watcher. */
export type WatcherKind =
  | 'io'
  | 'timer'
  | 'periodic'
  | 'signal'
  | 'child'
  | 'stat'
  | 'idle'
  | 'prepare'
  | 'check'
  | 'embed'
  | 'fork'
  | 'cleanup'
  | 'async'

/** What a watcher calls, with the events that occurred. */
export type Callback<W> = (watcher: W, revents: number) => void

/** @internal The fields of `_bits`, which stays a small integer. */
export const enum Bits {
  Slot = 0xffffff,
  LevelShift = 24,
  Level = 7 << 24,
  Unreferenced = 1 << 27,
  Precise = 1 << 28,
  ErrorOnDestroy = 1 << 29,
  /** Its slot has an entry in the loop's `_extras`. */
  Extra = 1 << 30,
}

/**
 * A watcher, as the free functions take it. `ioInit` and its kin make one; a class library may extend it instead,
 * so that a watcher is a single object. A stopped watcher owns nothing native, and an active one is never collected.
 */
export abstract class WatcherHandle<Kind extends WatcherKind = WatcherKind> {
  // Each field here costs a timer eight bytes, and it has to stay smaller than one of `setTimeout`. Most never use
  // `_state` or `data`, so those exist only once they are assigned.
  /** @internal */ declare _loop: LoopHandle | undefined
  /** @internal */ declare _callback: Callback<never> | undefined
  /** @internal */ declare _receiver: unknown
  /** @internal */ declare _bits: number
  /** @internal Its arguments. For a timer, `after`. */ declare _args: unknown
  /** @internal What its type has to report. For a timer, `repeat`. */ declare _state: unknown

  /** Yours: the library never looks at it. */
  declare data: unknown

  /** `loop` is the one that `watcherLoop` reports until the watcher is started on another. */
  constructor(loop?: LoopHandle) {
    this._loop = loop
    this._callback = undefined
    this._receiver = undefined
    this._bits = Level.Default << Bits.LevelShift
    this._args = undefined
  }

  /** The type of the watcher. */
  abstract get kind(): Kind
}

// So that `'data' in watcher` holds before the first assignment too.
WatcherHandle.prototype.data = undefined

/** @internal */
export class RawHandle<Kind extends WatcherKind> extends WatcherHandle<Kind> {
  readonly #kind: Kind

  constructor(kind: Kind) {
    super()
    this.#kind = kind
  }

  get kind(): Kind {
    return this.#kind
  }
}

/** @internal */
export function checkWatcher(watcher: WatcherHandle, kind?: WatcherKind): void {
  if (watcher instanceof WatcherHandle && (kind === undefined || watcher.kind === kind)) return
  const expected = kind ? `a watcher of kind '${kind}'` : 'a watcher'
  if (watcher instanceof WatcherHandle) throw invalidType('watcher', expected, watcher)
  throw notOurHandle('watcher', expected, watcher, '_receiver')
}
