// Connects raw loops and their `Loop` objects. Watchers need this, and cannot import `Loop`, which imports them.
import { isDestroyed, type LoopHandle } from '@node-libev/ev-native'
import { codedError, invalidType } from './errors.js'
import type { Loop } from './loop.js'

const wrappers = new WeakMap<LoopHandle, LoopWrapper>()
let wrap: (handle: LoopHandle) => Loop

/** The part of a `Loop` that holds the raw one. */
export class LoopWrapper {
  /** The raw loop, for the functions of `@node-libev/ev-native`. */
  readonly handle: LoopHandle

  protected constructor(handle: LoopHandle) {
    this.handle = handle
    wrappers.set(handle, this)
  }
}

/** @internal */
export function wrapLoopsWith(factory: typeof wrap): void {
  wrap = factory
}

/** @internal */
export function loopOf(handle: LoopHandle): Loop {
  return (wrappers.get(handle) as Loop | undefined) ?? wrap(handle)
}

/** @internal */
export function handleOf(loop: Loop, name = 'loop'): LoopHandle {
  if (!(loop instanceof LoopWrapper)) throw invalidType(name, 'a Loop', loop)
  if (isDestroyed(loop.handle)) throw codedError('ERR_EV_LOOP_DESTROYED', `${name} has been destroyed`)
  return loop.handle
}
