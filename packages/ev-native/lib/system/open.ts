// Opening devices and FIFOs.
import { type PathLike, statSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { types } from 'node:util'
import { calls } from './addon.js'
import { invalidType, outOfRange, systemError } from './errors.js'

const addon = calls<{ open(path: Uint8Array, read: boolean, write: boolean): number }>()

/** For reading, for writing, or for both. */
export type OpenFlags = 'r' | 'w' | 'r+'

function bytesOf(path: PathLike): Buffer {
  if (typeof path === 'string') return Buffer.from(path)
  if (types.isUint8Array(path)) return Buffer.from(path)
  if (path?.protocol === 'file:') return Buffer.from(fileURLToPath(path))
  throw invalidType('path', 'a string, a Buffer or a file URL', path)
}

/**
 * Opens a device or a FIFO, without waiting for a peer or a carrier. The descriptor is non-blocking and
 * close-on-exec. It never creates or truncates a file, and a terminal never becomes the controlling one.
 */
export function open(path: PathLike, flags: OpenFlags = 'r'): number {
  const bytes = bytesOf(path)
  if (bytes.includes(0)) throw outOfRange('path', 'without null bytes', path)
  if (flags !== 'r' && flags !== 'w' && flags !== 'r+') {
    throw (typeof flags === 'string' ? outOfRange : invalidType)('flags', "'r', 'w' or 'r+'", flags)
  }
  const fd = addon.open(bytes, flags !== 'w', flags !== 'r')
  if (fd >= 0) return fd
  const error = Object.assign(systemError(fd, 'open', String(bytes)), { path: String(bytes) })
  if (error.code === 'ENXIO' && statSync(bytes, { throwIfNoEntry: false })?.isFIFO()) {
    error.message += ": nobody has this FIFO open for reading; try again later, or open it with 'r+'"
  }
  throw error
}
