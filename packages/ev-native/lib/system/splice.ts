// Moving bytes between descriptors inside the kernel, by way of a pipe.
import { calls } from './addon.js'
import { Errno } from './errno.js'
import { checkedOrBlocked, sharedResult } from './results.js'

interface Calls {
  largePipe(fds: Int32Array, bytes: number): number
  /** Answers in `sharedResult`. */
  spliceNow(from: number, to: number, bytes: number, socket: number): void
}

const { largePipe: sysLargePipe, spliceNow } = calls<Calls>()

/** A pipe that holds up to `bytes`. Undefined if the process can have none. */
export function largePipe(bytes: number): readonly [readFd: number, writeFd: number] | undefined {
  const fds = new Int32Array(2)
  return sysLargePipe(fds, bytes) < 0 ? undefined : [fds[0]!, fds[1]!]
}

function outcome(fd: number, syscall: string): number | undefined {
  const result = sharedResult[0]!
  if (result >= 0) return result
  const refused = result === Errno.EINVAL || result === Errno.ENOSYS || result === Errno.EPERM
  return refused ? undefined : checkedOrBlocked(fd, result, syscall)
}

/** Moves up to `bytes` from `fd` into a pipe. Returns the count, -1 where it would block, or undefined if `fd` cannot. */
export function spliceFrom(fd: number, isSocket: boolean, pipe: number, bytes: number): number | undefined {
  spliceNow(fd, pipe, bytes, isSocket ? fd : -1)
  return outcome(fd, 'read')
}

/** The same from a pipe to `fd`. */
export function spliceTo(fd: number, isSocket: boolean, pipe: number, bytes: number): number | undefined {
  spliceNow(pipe, fd, bytes, isSocket ? fd : -1)
  return outcome(fd, 'write')
}
