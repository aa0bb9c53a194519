import type { Descriptor } from '@node-libev/ev'
import { type CodedError, checkKeys } from '@node-libev/ev/errors'
import { descriptorNumber } from '@node-libev/ev/fd'
import { Copy, FdWatcher } from '@node-libev/ev/internal'
import { checkNotAborted } from './call.js'
import { type Settings, settingsOf, timedOut, WAIT_OPTIONS, type WaitOptions } from './options.js'

/** Either end of a copy. A close of it ends the copy, even while that waits for the other. */
class End extends FdWatcher {
  protected override failed(reason: () => CodedError): void {
    ;(this.data as Copy).stop(reason())
    super.failed(reason)
  }
}

class CopyCall extends Copy {
  readonly #resolve: (count: number | Promise<never>) => void
  readonly #from: End
  readonly #to: End

  constructor(from: number, to: number, settings: Settings, resolve: (count: number | Promise<never>) => void) {
    super()
    const { loop, ref, signal, timeout } = settings
    this.#resolve = resolve
    this.#from = new End(from, loop, ref)
    try {
      this.#to = to === from ? this.#from : new End(to, loop, ref)
    } catch (error) {
      this.#from.close()
      throw error
    }
    this.#from.data = this.#to.data = this
    const after = timeout === undefined ? undefined : timeout / 1000
    const limited = signal !== undefined || after !== undefined
    this.start(
      this.#from,
      this.#to,
      limited ? { signal, after, expired: () => timedOut(timeout as number, 'copy') } : undefined,
    )
  }

  protected ended(error: CodedError | undefined): void {
    this.#from.close()
    this.#to.close()
    this.#resolve(error ? Promise.reject(Object.assign(error, { bytesWritten: this.written })) : this.written)
  }
}

function numberOf(name: string, fd: Descriptor): number {
  try {
    return descriptorNumber(fd)
  } catch (error) {
    ;(error as Error).message = (error as Error).message.replace(/^fd\b/, name)
    throw error
  }
}

/**
 * Moves bytes from one descriptor to another until the end of input, and resolves with their count. It reads only as
 * fast as `to` takes them, and between sockets, pipes and files they stay in the kernel. It closes neither descriptor.
 *
 * `timeout` is for a silence: that long without a byte to read, or without room to write. It fails with a `WriteError`,
 * and the next read of `from` gives the bytes that were taken and not written.
 *
 * @example
 * await copy(0, 1)
 */
export function copy(from: Descriptor, to: Descriptor, options?: WaitOptions): Promise<number> {
  return new Promise((resolve, reject) => {
    try {
      const settings = settingsOf(options)
      if (options) checkKeys('options', options, WAIT_OPTIONS)
      checkNotAborted(settings)
      new CopyCall(numberOf('from', from), numberOf('to', to), settings, resolve)
    } catch (error) {
      reject(Object.assign(error as Error, { bytesWritten: 0 }))
    }
  })
}
