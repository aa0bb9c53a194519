// inotify says nothing of a mount over a folder. The kernel's table of mounts raises POLLPRI for that.
import { halt } from '../core/activation.js'
import { URGENT } from '../core/constants.js'
import { systemWatcher } from '../core/kind.js'
import type { LoopHandle } from '../core/loop-handle.js'
import { open } from '../system/open.js'
import { close } from '../system/ownership.js'
import { ioStart } from './io.js'

/** Calls back after each mount and unmount, if there is a /proc and a descriptor to spare. Returns what ends that. */
export function watchMounts(loop: LoopHandle, onChange: () => void): () => void {
  const io = systemWatcher('io', onChange)
  let fd: number | undefined
  try {
    fd = open('/proc/self/mountinfo')
    ioStart(loop, io, fd, URGENT)
  } catch {
    // Polling finds these changes too.
  }
  return () => {
    halt(io)
    if (fd !== undefined) close(fd)
  }
}
