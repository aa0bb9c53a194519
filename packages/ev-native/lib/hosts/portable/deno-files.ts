// Deno's `fs` has a table of the descriptors that it opened, and answers EBADF for any other.
import { existsSync, fstatSync, statSync } from 'node:fs'
import { calls } from '../../system/addon.js'
import { plainFiles } from '../files.js'
import type { Files } from '../runtime.js'

const addon = calls<{ closeNow(fd: number): number }>()

function holds(fd: number): boolean {
  try {
    fstatSync(fd)
    return true
  } catch {
    return false
  }
}

export const denoFiles: Files = {
  fstat(fd) {
    const path = `/proc/self/fd/${fd}`
    return existsSync(path) ? statSync(path) : fstatSync(fd)
  },
  close: (fd) => void (holds(fd) ? plainFiles.close(fd) : addon.closeNow(fd)),
  closeInPool: (fd) => void (holds(fd) ? plainFiles.closeInPool(fd) : addon.closeNow(fd)),
  holds,
}
