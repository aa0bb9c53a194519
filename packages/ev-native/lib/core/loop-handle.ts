import type { AsyncResource } from 'node:async_hooks'
import { codedError } from '../system/errors.js'
import { checked } from '../system/results.js'
import { addon } from './calls.js'
import { notOurHandle } from './copies.js'
import { Head, Rec } from './protocol.js'
import type { WatcherHandle } from './watcher-handle.js'

/** Receives what a callback throws. `watcher` is undefined for the invoke-pending hook. */
export type ErrorHandler = (error: unknown, watcher: WatcherHandle | undefined) => void

/** @internal What a running watcher of the rarer types needs besides its record. */
export interface Run {
  /** Undoes the start. */
  close?(): void
  /** Runs just before each callback. */
  before?(): void
}

/** @internal */
export interface Extra {
  context: AsyncResource | undefined
  run: Run | undefined
}

const INITIAL_SLOTS = 64
/** V8 throws compiled code away on reaching a call that it has not seen made, so the first flushes come early. */
const FIRST_FLUSH = 32

/** @internal */
export function emptyPage(slots: number): (WatcherHandle | undefined)[] {
  return new Array(slots).fill(undefined)
}

/** @internal Destroys loops that were dropped with no watcher active. */
export const abandoned = new FinalizationRegistry<number>((id) => addon.loopDestroy(id))

/** A loop, as the free functions take it. `loopNew` and `defaultLoop` make one. */
export class LoopHandle {
  // The arrays are shared with the addon. They are views of SharedArrayBuffers because those cannot be detached.
  /** @internal */ readonly _header = new Int32Array(new SharedArrayBuffer(Head.Bytes))
  /** @internal */ readonly _times = new Float64Array(this._header.buffer)
  /** @internal */ _ints = new Int32Array(new SharedArrayBuffer(INITIAL_SLOTS * Rec.Ints * 4))
  /** @internal */ _doubles = new Float64Array(this._ints.buffer)

  /** @internal By slot, in pages: one array would be copied whenever it grew. */ readonly _watchers = [
    emptyPage(INITIAL_SLOTS),
  ]
  /** @internal By slot. */ readonly _extras = new Map<number, Extra>()
  /** @internal The slots that the pages and the records have room for. */ _room = INITIAL_SLOTS
  /** @internal The next slot to give out. A freed one names the one after it in its record. */ _free = 1
  /** @internal The number of commands at which the addon is made to take them. */ _flushAt = FIRST_FLUSH
  /** @internal Slots in use. */ _used = 0
  /** @internal The balance of `ref` and `unref`. */ _ownRefs = 0

  /** @internal */ readonly _id: number
  /** @internal */ readonly _flags: number
  /** @internal */ readonly _attached: boolean
  /** @internal */ readonly _simulated: boolean
  /** @internal */ _destroyed = false
  /** @internal */ _destroying = false
  /** @internal */ _hasTimerFd = false
  /** @internal Calls of `run` under way. */ _runs = 0
  /** @internal The same, and turns of Node's loop. */ _depth = 0
  /** @internal */ _onError: ErrorHandler | undefined = undefined
  /** @internal */ _onPending: ((loop: LoopHandle) => void) | undefined = undefined
  /** @internal Set while another loop embeds this one. */ _embedding: { watcher: WatcherHandle } | undefined =
    undefined

  /** Yours: the library never looks at it. */
  data: unknown = undefined

  /** @internal */
  constructor(flags: number, attach: boolean, simulated: boolean) {
    this._flags = flags
    this._attached = attach
    this._simulated = simulated
    this._id = checked(addon.loopNew(this._header, this._ints, flags, attach, simulated), 'ev_loop_new')
    abandoned.register(this, this._id, this)
  }

  /** Names the class in `Object.prototype.toString`. */
  get [Symbol.toStringTag](): 'LoopHandle' {
    return 'LoopHandle'
  }
}

/** @internal */
export function checkLoopType(loop: LoopHandle, name = 'loop'): LoopHandle {
  if (!(loop instanceof LoopHandle)) throw notOurHandle(name, 'a loop', loop, '_watchers')
  return loop
}

/** @internal */
export function checkLoop(loop: LoopHandle, name = 'loop'): LoopHandle {
  if (checkLoopType(loop, name)._destroyed) throw codedError('ERR_EV_LOOP_DESTROYED', `${name} has been destroyed`)
  return loop
}
