// Opening devices and FIFOs.
import { type PathLike, statSync } from 'node:fs'
import { calls } from './addon.js'
import { invalidType, outOfRange } from './errors.js'
import { checkPath, pathError } from './path.js'

const addon = calls<{ open(path: Uint8Array, read: boolean, write: boolean): number }>()

/** For reading, for writing, or for both. */
export type OpenFlags = 'r' | 'w' | 'r+'

/**
 * Opens a device or a FIFO, without waiting for a peer or a carrier. The descriptor is non-blocking and
 * close-on-exec. It never creates or truncates a file, and a terminal never becomes the controlling one.
 *
 * For a serial port, use `openSerial`: the kernel makes an open wait while another program is closing the port.
 */
export function open(path: PathLike, flags: OpenFlags = 'r'): number {
  const bytes = checkPath(path)
  if (flags !== 'r' && flags !== 'w' && flags !== 'r+') {
    throw (typeof flags === 'string' ? outOfRange : invalidType)('flags', "'r', 'w' or 'r+'", flags)
  }
  const fd = addon.open(bytes, flags !== 'w', flags !== 'r')
  if (fd >= 0) return fd
  const error = pathError(fd, 'open', bytes)
  if (error.code === 'ENXIO' && statSync(bytes, { throwIfNoEntry: false })?.isFIFO()) {
    error.message += ": nobody has this FIFO open for reading; try again later, or open it with 'r+'"
  }
  throw error
}
