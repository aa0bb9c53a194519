// Gets from a raw loop to its `Loop`, and back. A `Loop` makes watchers, so they cannot import that class: they ask
// here, where it registers itself.
import type * as ev from '@node-libev/ev-native'
import { codedError, invalidType } from './errors.js'
import type { Loop } from './loop.js'
import type { LoopOptions } from './loop-options.js'

/** @internal The option with which `new Loop` wraps a raw loop instead of making one. */
export const EXISTING_HANDLE = Symbol('existing handle')

const loops = new WeakMap<ev.LoopHandle, Loop>()
let LoopClass: typeof Loop

/** @internal */
export function registerLoopClass(loopClass: typeof Loop): void {
  LoopClass = loopClass
}

/** @internal */
export function registerLoop(loop: Loop): void {
  loops.set(loop.handle, loop)
}

/** @internal */
export function isLoop(value: unknown): value is Loop {
  return value instanceof LoopClass
}

/** @internal The one `Loop` of a raw loop, made when it is first asked for. */
export function loopOf(handle: ev.LoopHandle): Loop {
  return loops.get(handle) ?? new LoopClass({ [EXISTING_HANDLE]: handle } as LoopOptions)
}

/** @internal The raw loop of an argument, which must be a live `Loop`. */
export function handleOf(loop: Loop, name = 'loop'): ev.LoopHandle {
  if (!isLoop(loop)) throw invalidType(name, 'a Loop', loop)
  if (loop.destroyed) throw codedError('ERR_EV_LOOP_DESTROYED', `${name} has been destroyed`)
  return loop.handle
}
