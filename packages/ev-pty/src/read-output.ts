// Reads a program's output in large pieces, though the kernel gives a controller 4 KiB at a time.
import { read, readChunk } from '@node-libev/ev/fd'

/** A shorter read has emptied the kernel's buffer, so the next would be in vain. */
const WORTH_ANOTHER_READ = 2048
const MOST = 65536

let shared: Buffer | undefined

/**
 * Null at the end of the output, and undefined if there is none yet. With `borrow`, the bytes are good only until the
 * next call.
 */
export function readOutput(fd: number, borrow: boolean): Buffer | null | undefined {
  shared ??= Buffer.allocUnsafeSlow(MOST)
  let size = 0
  try {
    for (let count = WORTH_ANOTHER_READ; count >= WORTH_ANOTHER_READ && size < MOST; size += Math.max(count, 0)) {
      count = read(fd, size === 0 ? shared : shared.subarray(size))
    }
  } catch {
    // The end shows as EIO, which the kernel can also answer too early. `readChunk` tells these apart.
  }
  if (size === 0) return readChunk(fd)
  return borrow ? shared.subarray(0, size) : Buffer.from(shared.subarray(0, size))
}
