// What a pty offers whether or not it has a program. Besides `IPty`, that is the events and the stream methods of
// node-pty's earlier releases, which it still has and programs still use.
import { EventEmitter } from 'node:events'
import type { Readable } from 'node:stream'
import { invalidNumber, invalidType, outOfRange } from '@node-libev/ev/errors'
import { configureTerminal, terminalName, write } from '@node-libev/ev-promise'
import type { IBasePtyForkOptions, IDisposable, IPty } from './types.js'

const MAX_SIZE = 0xffff

/** A size that was worked out from pixels need not be whole. */
function checkSize(name: string, size: number): number {
  if (typeof size === 'number' && size > 0 && size <= MAX_SIZE) return Math.trunc(size)
  throw invalidNumber(name, `a positive number, up to ${MAX_SIZE}`, size)
}

/** The options that every pty has, checked, and with their defaults. */
export function settingsOf({ cols, rows, encoding = 'utf8' }: IBasePtyForkOptions) {
  if (encoding && !Buffer.isEncoding(encoding)) {
    throw (typeof encoding === 'string' ? outOfRange : invalidType)('encoding', "one of Buffer's, or null", encoding)
  }
  return {
    size: { columns: checkSize('cols', cols || 80), rows: checkSize('rows', rows || 24) },
    encoding: (encoding || undefined) as BufferEncoding | undefined,
  }
}

const ignore = () => {}

export abstract class Terminal extends EventEmitter implements IPty {
  abstract readonly pid: number
  abstract readonly process: string
  /** Once it is, `fd` may be another file's number. */
  protected abstract readonly closed: boolean
  abstract kill(signal?: string): void
  abstract destroy(): void

  readonly fd: number
  readonly ptsName: string
  cols: number
  rows: number
  handleFlowControl: boolean
  protected readonly output: Readable
  readonly #encoding: BufferEncoding | undefined
  readonly #pauseText: string
  readonly #resumeText: string

  constructor(fd: number, output: Readable, options: IBasePtyForkOptions) {
    super()
    const { size, encoding } = settingsOf(options)
    this.fd = fd
    this.ptsName = terminalName(fd)
    this.cols = size.columns
    this.rows = size.rows
    this.handleFlowControl = Boolean(options.handleFlowControl)
    this.output = output
    this.#encoding = encoding
    this.#pauseText = options.flowControlPause || '\x13'
    this.#resumeText = options.flowControlResume || '\x11'
    this.setMaxListeners(0).setEncoding(encoding)
    output.on('data', (data) => this.emit('data', data))
    output.on('end', () => this.emit('end'))
    output.on('error', (error) => this.emit('error', error))
  }

  // These two work without their object, as in `const { onData } = pty`.
  readonly onData: IPty['onData'] = (listener) => this.#subscribe('data', (data: string) => listener(data))
  readonly onExit: IPty['onExit'] = (listener) =>
    this.#subscribe('exit', (exitCode: number, signal: number) => listener({ exitCode, signal }))

  #subscribe(event: string, listener: Parameters<EventEmitter['on']>[1]): IDisposable {
    this.on(event, listener)
    return { dispose: () => void this.off(event, listener) }
  }

  write(data: string | Buffer): void {
    if (typeof data !== 'string' && !ArrayBuffer.isView(data) && !Array.isArray(data)) {
      throw invalidType('data', 'a string or a Buffer', data)
    }
    if (this.closed) return
    if (this.handleFlowControl && data === this.#pauseText) this.pause()
    else if (this.handleFlowControl && data === this.#resumeText) this.resume()
    // A copy, since the caller may reuse a buffer at once. A write fails only when nobody is left to read it.
    else write(this.fd, Buffer.from(data as string, this.#encoding)).catch(ignore)
  }

  /** A pty cannot be half closed, so this only writes. */
  end(data?: string | Buffer): void {
    if (data !== undefined) this.write(data)
  }

  resize(columns: number, rows: number): void {
    const size = { columns: checkSize('columns', columns), rows: checkSize('rows', rows) }
    if (!this.closed) configureTerminal(this.fd, size)
    this.cols = size.columns
    this.rows = size.rows
  }

  clear(): void {}

  pause(): void {
    this.output.pause()
  }

  resume(): void {
    this.output.resume()
  }

  setEncoding(encoding?: BufferEncoding | null): void {
    if (encoding) this.output.setEncoding(encoding)
  }

  pipe<T extends NodeJS.WritableStream>(destination: T, options?: { end?: boolean }): T {
    return this.output.pipe(destination, options)
  }
}
