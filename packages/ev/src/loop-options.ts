import * as ev from '@node-libev/ev-native'
import { type Backend, backendBit } from './backends.js'
import { checkBoolean, checkObject } from './errors.js'

/** How to make a loop. As in libev, `LIBEV_FLAGS` overrides all but `attach`, unless `noEnv` is set. */
export interface LoopOptions {
  /** Run inside Node's loop, which takes epoll. Otherwise the loop runs only in `run()`. On unless set. */
  attach?: boolean | undefined
  /** By default the best, epoll. */
  backend?: Backend | undefined
  /** Ignore `LIBEV_FLAGS`. */
  noEnv?: boolean | undefined
  /** Compare the process id in each iteration. */
  forkCheck?: boolean | undefined
  /** Stat watchers poll instead of using inotify. */
  noInotify?: boolean | undefined
  /** Do not use a timerfd to notice jumps of the wall clock; they are then noticed within a minute. */
  noTimerFd?: boolean | undefined
  /** Without effect: signals come through libuv. */
  signalFd?: boolean | undefined
  /** Without effect: the signal mask is never changed. */
  noSigMask?: boolean | undefined
}

const FLAGS = [
  ['noEnv', ev.FLAG_NOENV],
  ['forkCheck', ev.FLAG_FORKCHECK],
  ['noInotify', ev.FLAG_NOINOTIFY],
  ['noTimerFd', ev.FLAG_NOTIMERFD],
  ['signalFd', ev.FLAG_SIGNALFD],
  ['noSigMask', ev.FLAG_NOSIGMASK],
] as const

/** @internal */
export function newHandle(options: LoopOptions): ev.LoopHandle {
  const { attach = true, backend } = checkObject('options', options)
  let flags = backend === undefined ? ev.FLAG_AUTO : backendBit(backend)
  for (const [name, flag] of FLAGS) if (checkBoolean(name, options[name] ?? false)) flags |= flag
  return ev.loopNew(flags, attach)
}
