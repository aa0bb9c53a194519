import { ioFailure, type WatcherHandle } from '@node-libev/ev-native'
import { type CodedError, codedError, invalidType as plainInvalidType } from '@node-libev/ev-native/errors'

export * from '@node-libev/ev-native/errors'

function looksLikeLoop(value: unknown): boolean {
  return Object.prototype.toString.call((value as { handle?: unknown } | undefined)?.handle) === '[object LoopHandle]'
}

/** `ERR_INVALID_ARG_TYPE`: "`name` must be `expected`; received ...". It knows the objects of another copy. */
export function invalidType(name: string, expected: string, received: unknown): CodedError {
  const loop = expected === 'a watcher' ? (received as { loop?: unknown } | undefined)?.loop : received
  const isForeign = (expected === 'a Loop' || expected === 'a watcher') && looksLikeLoop(loop)
  if (!isForeign) return plainInvalidType(name, expected, received)
  const message =
    `${name} is from another copy of @node-libev/ev: two copies are loaded, and they share no loop or watcher. ` +
    'Find them with `npm ls @node-libev/ev`, and make them one with `npm dedupe`'
  return Object.assign(new TypeError(message), { code: 'ERR_INVALID_ARG_TYPE' })
}

/** Why the library gave a watcher an `ERROR` event: `EBADF`, a refusal of the kernel, or `ERR_EV_LOOP_DESTROYED`. */
export function failureOf(watcher: WatcherHandle): CodedError {
  if (watcher.kind === 'io') return ioFailure(watcher as WatcherHandle<'io'>)
  return codedError('ERR_EV_LOOP_DESTROYED', 'the loop has been destroyed')
}
