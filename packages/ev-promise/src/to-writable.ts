import { Writable } from 'node:stream'
import type { Descriptor } from '@node-libev/ev'
import { codedError } from '@node-libev/ev/errors'
import type { Wait, WaitOptions } from './wait.js'
import { beginWrite } from './write.js'

/** A stream that writes to `fd`, with back-pressure. It does not close the descriptor, not even when it ends. */
export function toWritable(fd: Descriptor, options?: WaitOptions): Writable {
  let writing: Wait<void> | undefined
  return new Writable({
    writev(queued, callback) {
      const bytes = queued.length === 1 ? queued[0]?.chunk : Buffer.concat(queued.map(({ chunk }) => chunk))
      writing = beginWrite(fd, bytes, options)
      writing.promise.then(() => callback(), callback)
    },
    destroy(error, callback) {
      writing?.reject(codedError('ERR_STREAM_DESTROYED', 'the stream was destroyed during the write'))
      callback(error)
    },
  })
}
