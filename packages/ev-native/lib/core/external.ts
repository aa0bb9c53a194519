// Hands a loop to other addons, which use it through include/node_ev.h.
import { calls } from '../system/addon.js'
import { checkLoop, type LoopHandle } from './loop-handle.js'
import { report } from './pending.js'

declare const external: unique symbol

/** A loop in the form that another addon passes to `node_ev_acquire`. JavaScript can do nothing else with it. */
export interface LoopExternal {
  /** Exists only for the type checker. */
  readonly [external]: true
}

interface Calls {
  loopExternal(loop: number, onError: (external: LoopExternal, error: unknown) => void): LoopExternal
}

const addon = calls<Calls>()

const externals = new WeakMap<LoopHandle, LoopExternal>()
/** The addon holds the external of a loop that is in use, and so, by way of this map, the loop. */
const loops = new WeakMap<LoopExternal, LoopHandle>()

function reportError(external: LoopExternal, error: unknown): void {
  report(loops.get(external)!, error)
}

/** The value that another addon passes to `node_ev_acquire`, to run a C library's watchers on this loop. */
export function loopExternal(loop: LoopHandle): LoopExternal {
  let external = externals.get(checkLoop(loop))
  if (!external) {
    external = addon.loopExternal(loop._id, reportError)
    externals.set(loop, external)
    loops.set(external, loop)
  }
  return external
}
