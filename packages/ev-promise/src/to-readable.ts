import { Readable } from 'node:stream'
import type { Descriptor } from '@node-libev/ev'
import { beginRead } from './read.js'
import type { Wait, WaitOptions } from './wait.js'

/** A stream of the bytes of `fd`, which reads only as fast as they are consumed. It does not close the descriptor. */
export function toReadable(fd: Descriptor, options?: WaitOptions): Readable {
  let reading: Wait<Buffer | null> | undefined
  return new Readable({
    // No reading ahead: a failure destroys the stream, and would take the buffered bytes with it.
    highWaterMark: 0,
    read() {
      reading = beginRead(fd, options)
      reading.promise.then(
        (chunk) => this.destroyed || this.push(chunk),
        (error) => this.destroy(error),
      )
    },
    destroy(error, callback) {
      reading?.resolve(null)
      callback(error)
    },
  })
}
