import { halt } from '../core/activation.js'
import { checkLoop, type LoopHandle } from '../core/loop-handle.js'
import { clearPending, setCb } from '../core/watcher.js'
import { RawHandle, type WatcherHandle } from '../core/watcher-handle.js'
import type { Descriptor } from '../system/descriptor.js'
import { checkFunction, checkTime } from '../system/errors.js'
import { ioStart } from './io.js'
import { timerStart } from './timer.js'

/**
 * Calls back once, when `fd` has one of `events` or after `timeout` seconds, with what happened. A negative or
 * null `fd` means no descriptor, and a negative `timeout` no limit. A class library may supply the two watchers.
 */
export function once(
  loop: LoopHandle,
  fd: Descriptor | null | undefined,
  events: number,
  timeout: number,
  callback: (revents: number) => void,
  io: WatcherHandle<'io'> = new RawHandle('io'),
  timer: WatcherHandle<'timer'> = new RawHandle('timer'),
): void {
  checkLoop(loop)
  checkTime('timeout', timeout)
  checkFunction('callback', callback)
  const finish = (_watcher: WatcherHandle, revents: number) => {
    const all = revents | clearPending(io) | clearPending(timer)
    halt(io)
    halt(timer)
    callback(all)
  }
  setCb(io, finish)
  setCb(timer, finish)
  if (fd != null && !(typeof fd === 'number' && fd < 0)) ioStart(loop, io, fd, events)
  if (timeout >= 0) timerStart(loop, timer, timeout)
}
