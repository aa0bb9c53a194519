import { READ, URGENT, WRITE } from '../core/constants.js'
import { defineKind } from '../core/kind.js'
import { checkLoop, type LoopHandle } from '../core/loop-handle.js'
import { checkEvents } from '../core/watcher.js'
import { checkWatcher, type WatcherHandle } from '../core/watcher-handle.js'
import { calls } from '../system/addon.js'
import { type Descriptor, descriptorNumber } from '../system/descriptor.js'
import { Errno } from '../system/errno.js'
import { type CodedError, codedError, invalidNumber, systemError } from '../system/errors.js'
import { checkedOn } from '../system/results.js'

interface Calls {
  ioStart(loop: number, slot: number, fd: number, events: number): number
  ioRefusal(loop: number, fd: number): number
  feedFdEvent(loop: number, fd: number, revents: number): void
}

const addon = calls<Calls>()

/** A descriptor, and any of `READ`, `WRITE` and `URGENT`. */
export type IoArgs = [fd: Descriptor, events: number]

function checkMask(events: number): number {
  if (typeof events === 'number' && (events & (READ | WRITE | URGENT)) === events) return events
  throw invalidNumber('events', 'any of READ, WRITE and URGENT, or NONE', events)
}

// A watcher keeps its descriptor and events in one number: an array would cost each `fd` two more cache misses.
const MASKS = 2 * URGENT
const fdOf = (args: number) => Math.floor(args / MASKS)

const io = defineKind('io', {
  parse: (...[fd, events]: IoArgs) => descriptorNumber(fd) * MASKS + checkMask(events),
  // Not a queued command, because a closed descriptor must throw here. libev still batches its epoll_ctl calls.
  open: (loop, slot, args) =>
    void checkedOn(fdOf(args), addon.ioStart(loop._id, slot, fdOf(args), args % MASKS), 'ev_io_start'),
})

/** Makes a watcher that fires while a descriptor is readable, writable or has something urgent. */
export const ioInit = io.init
/** Changes the descriptor and events, and restarts the watcher if it is active. */
export const ioSet = io.set
/** Starts the watcher, with new arguments if given. Throws `EBADF` if the descriptor is not open. */
export const ioStart = io.start
/** Stops the watcher. */
export const ioStop = io.stop

/** The watcher's descriptor, or -1 before it has one. */
export function ioFd(watcher: WatcherHandle<'io'>): number {
  checkWatcher(watcher, 'io')
  return watcher._args === undefined ? -1 : fdOf(watcher._args as number)
}

/** The events that the watcher waits for. */
export function ioEvents(watcher: WatcherHandle<'io'>): number {
  checkWatcher(watcher, 'io')
  return ((watcher._args as number | undefined) ?? 0) % MASKS
}

/** Changes the events alone, and restarts the watcher if it is active. */
export function ioModify(watcher: WatcherHandle<'io'>, events: number): void {
  ioSet(watcher, ioFd(watcher), checkMask(events))
}

/** Why the watcher got an `ERROR` event: `EBADF` if its descriptor was closed, or what the kernel answered. */
export function ioFailure(watcher: WatcherHandle<'io'>): CodedError {
  const fd = ioFd(watcher)
  const loop = watcher._loop
  if (!loop || loop._destroyed) return codedError('ERR_EV_LOOP_DESTROYED', 'the loop has been destroyed')
  const errno = addon.ioRefusal(loop._id, fd)
  if (errno === 0) return systemError(Errno.EBADF, 'poll', `fd ${fd} was closed`)
  return systemError(errno, 'poll', `the kernel refuses to watch fd ${fd}`)
}

/** Makes the loop's watchers of `fd` pending, as if the kernel had reported `revents`. */
export function feedFdEvent(loop: LoopHandle, fd: Descriptor, revents: number): void {
  const number = descriptorNumber(fd)
  addon.feedFdEvent(checkLoop(loop)._id, number, checkEvents(revents))
}
