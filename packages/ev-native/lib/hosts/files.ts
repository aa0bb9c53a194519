import { close, closeSync, fstatSync } from 'node:fs'
import type { Files } from './runtime.js'

/** For a runtime whose `fs` takes any number. */
export const plainFiles: Files = {
  fstat: (fd) => fstatSync(fd),
  close: (fd) => closeSync(fd),
  closeInPool: (fd) => close(fd, () => {}),
  holds: () => false,
}
