/// <reference types="node" preserve="true" />
// Bytes that a layer above has taken from a descriptor and not delivered. The calls of this layer give them first.
import { calls } from './addon.js'

interface Calls {
  markOpenFile(fd: number): boolean
  isMarked(fd: number): boolean
}

const addon = calls<Calls>()

/** Marks this opening of a file, and returns whether it could. Opened again, even under the same number, it has no mark. */
export function markOpenFile(fd: number): boolean {
  return addon.markOpenFile(fd)
}

export function isMarked(fd: number): boolean {
  return addon.isMarked(fd)
}

type Take = (fd: number, most: number) => Buffer | undefined

let take: Take | undefined

/** Says how to get at such bytes. Until there have been some, no read pays for the question. */
export function setReadAheadSource(source: Take): void {
  take = source
}

/** Removes and returns the first of them, if there are any. */
export function takeReadAhead(fd: number, most = Number.POSITIVE_INFINITY): Buffer | undefined {
  return take?.(fd, most)
}

export function dropReadAhead(fd: number): void {
  takeReadAhead(fd)
}

/** Moves as many as fit into the `length` bytes of `buffer` from `offset`, and returns their count. */
export function moveReadAhead(fd: number, buffer: ArrayBufferView, offset: number, length?: number): number {
  const bytes = take?.(fd, length ?? buffer.byteLength)
  return bytes ? bytes.copy(new Uint8Array(buffer.buffer, buffer.byteOffset + offset)) : 0
}
