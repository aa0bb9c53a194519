import { checkInteger, systemError } from '@node-libev/ev/errors'
import { close, discard, modemLines, readNow, setBreak, setModemLines } from '@node-libev/ev/fd'
import { drain, write } from '@node-libev/ev-promise'
import { canceled, checkOptions, coded, meansGone, reworded, wrongType, wrongValue } from './errors.js'
import { checkRate, hasLowLatency, rateOf, setLowLatency, setRate } from './line.js'
import { Poller } from './poller.js'
import type {
  BindingPortInterface,
  LinuxOpenOptions,
  LinuxPortStatus,
  LinuxSetOptions,
  UpdateOptions,
} from './types.js'

const ENXIO = -6

function checkBuffer(buffer: unknown): void {
  if (!Buffer.isBuffer(buffer)) throw wrongType('"buffer" is not a Buffer')
}

function checkCount(name: string, count: number): void {
  if (typeof count !== 'number' || Number.isNaN(count)) {
    throw wrongType(`"${name}" is not an integer got "${Number.isNaN(Number(count)) ? 'NaN' : typeof count}"`)
  }
  checkInteger(name, count, 0, Number.MAX_SAFE_INTEGER)
}

/** An open port. {@link BindingPortInterface} describes its methods. */
export class LinuxPortBinding implements BindingPortInterface {
  /** The descriptor, or null once the port is closed. */
  fd: number | null
  readonly openOptions: Required<LinuxOpenOptions>
  /** For waiting on the descriptor yourself. */
  readonly poller: Poller
  #lastWrite: Promise<void> | undefined

  /** Takes over a descriptor that is open and set up. */
  constructor(fd: number, openOptions: Required<LinuxOpenOptions>) {
    this.fd = fd
    this.openOptions = openOptions
    this.poller = new Poller(fd)
  }

  get isOpen(): boolean {
    return this.fd !== null
  }

  async close(): Promise<void> {
    const fd = this.#openFd()
    this.fd = null
    this.poller.stop()
    close(fd)
  }

  async read(buffer: Buffer, offset: number, length: number): Promise<{ buffer: Buffer; bytesRead: number }> {
    checkBuffer(buffer)
    checkCount('offset', offset)
    checkCount('length', length)
    if (offset + length > buffer.length) throw wrongValue('buffer is too small')
    const fd = this.#openFd()
    try {
      // Waiting first saves a failed read for each answer, and lets a flood starve nothing. But it would pass over
      // fewer than `vmin` bytes that are there already.
      let bytesRead = this.openOptions.vmin > 1 ? readNow(fd, buffer, offset, length) : -1
      while (bytesRead < 0) {
        const error = await new Promise<Error | null>((resolve) => this.poller.once('readable', resolve))
        if (error || !this.isOpen) throw error
        bytesRead = readNow(fd, buffer, offset, length)
      }
      // A port has no end of input but a hang-up.
      if (bytesRead === 0) throw systemError(ENXIO, 'read', this.openOptions.path)
      return { bytesRead, buffer }
    } catch (error) {
      throw this.#failure(error)
    }
  }

  async write(buffer: Buffer): Promise<void> {
    checkBuffer(buffer)
    const fd = this.#openFd()
    try {
      if (buffer.length === 0) return
      this.#lastWrite = write(fd, buffer)
      await this.#lastWrite
    } catch (error) {
      throw this.#failure(error)
    }
  }

  async update(options: UpdateOptions): Promise<void> {
    checkOptions(options)
    if (typeof options.baudRate !== 'number') throw wrongType('"options.baudRate" is not a number')
    const baudRate = checkRate(options.baudRate)
    this.#control(`cannot set baud rate of ${baudRate}`, (fd) => setRate(fd, baudRate))
  }

  async set(options: LinuxSetOptions): Promise<void> {
    checkOptions(options)
    // A break would cut into the output.
    if (options.brk) await this.drain()
    this.#control('cannot set', (fd) => {
      setBreak(fd, Boolean(options.brk))
      setModemLines(fd, { dtr: Boolean(options.dtr), rts: Boolean(options.rts) })
      setLowLatency(fd, Boolean(options.lowLatency))
    })
  }

  async get(): Promise<LinuxPortStatus> {
    return this.#control('cannot get', (fd) => {
      const { cts, dsr, dcd } = modemLines(fd)
      return { cts, dsr, dcd, lowLatency: hasLowLatency(fd) }
    })
  }

  async getBaudRate(): Promise<{ baudRate: number }> {
    return { baudRate: this.#control('cannot get baud rate', rateOf) }
  }

  async flush(): Promise<void> {
    this.#control('cannot flush', (fd) => discard(fd, 'both'))
  }

  async drain(): Promise<void> {
    this.#openFd()
    try {
      // The stream hands over what it holds only once the write before is done. The drain must come behind that.
      await this.#lastWrite?.catch(() => {})
      await new Promise((resolve) => setImmediate(resolve))
      await drain(this.#openFd())
    } catch (error) {
      throw this.isOpen ? reworded(error, 'cannot drain') : canceled()
    }
  }

  #openFd(): number {
    if (this.fd === null) throw coded(new Error('Port is not open'), 'EBADF')
    return this.fd
  }

  #control<T>(what: string, call: (fd: number) => T): T {
    const fd = this.#openFd()
    try {
      return call(fd)
    } catch (error) {
      throw reworded(error, what)
    }
  }

  #failure(error: unknown): unknown {
    if (!this.isOpen) return canceled()
    if (meansGone(error)) this.poller.emit('disconnect', Object.assign(error as Error, { disconnect: true }))
    return error
  }
}
