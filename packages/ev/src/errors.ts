import { ioFailure, type WatcherHandle } from '@node-libev/ev-native'
import { type CodedError, codedError } from '@node-libev/ev-native/errors'

export * from '@node-libev/ev-native/errors'

/** Why the library gave a watcher an `ERROR` event: `EBADF`, a refusal of the kernel, or `ERR_EV_LOOP_DESTROYED`. */
export function failureOf(watcher: WatcherHandle): CodedError {
  if (watcher.kind === 'io') return ioFailure(watcher as WatcherHandle<'io'>)
  return codedError('ERR_EV_LOOP_DESTROYED', 'the loop has been destroyed')
}
