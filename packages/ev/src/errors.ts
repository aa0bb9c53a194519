import { constants } from 'node:os'
import { ioFd, isDestroyed, type WatcherHandle, watcherLoop } from '@node-libev/ev-native'
import { type CodedError, codedError, systemError } from '@node-libev/ev-native/errors'

export * from '@node-libev/ev-native/errors'

/** Why the library gave a watcher an `ERROR` event: `EBADF` or `ERR_EV_LOOP_DESTROYED`. */
export function failureOf(watcher: WatcherHandle): CodedError {
  const loop = watcherLoop(watcher)
  if (watcher.kind === 'io' && loop && !isDestroyed(loop)) {
    return systemError(-constants.errno.EBADF, 'poll', `fd ${ioFd(watcher as WatcherHandle<'io'>)} was closed`)
  }
  return codedError('ERR_EV_LOOP_DESTROYED', 'the loop has been destroyed')
}
