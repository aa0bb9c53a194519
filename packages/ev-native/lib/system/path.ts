import type { PathLike } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { types } from 'node:util'
import { type CodedError, invalidType, outOfRange, systemError } from './errors.js'

function bytesOf(path: PathLike): Buffer {
  if (typeof path === 'string') return Buffer.from(path)
  if (types.isUint8Array(path)) return Buffer.from(path)
  if (path?.protocol === 'file:') return Buffer.from(fileURLToPath(path))
  throw invalidType('path', 'a string, a Buffer or a file URL', path)
}

/** Checks a path, and returns it as the addon takes it. */
export function checkPath(path: PathLike): Buffer {
  const bytes = bytesOf(path)
  if (bytes.includes(0)) throw outOfRange('path', 'without null bytes', path)
  return bytes
}

/** A failed system call on a path, which the error has as Node's do. */
export function pathError(errno: number, syscall: string, path: Buffer): CodedError {
  return Object.assign(systemError(errno, syscall, String(path)), { path: String(path) })
}
