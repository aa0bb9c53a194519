// The classes of our streams. Each is made at its first use, since loading node:stream would slow every script's start.
import type { Duplex, DuplexOptions, Readable, Writable } from 'node:stream'
import type { Descriptor } from '@node-libev/ev'
import type { WaitOptions } from './options.js'
import { StreamBridge } from './stream-bridge.js'

type Done = (error?: Error | null) => void
type StreamClass<S> = new (fd: Descriptor, options: WaitOptions | undefined) => S & { readonly [bridge]: StreamBridge }

export const bridge = Symbol('bridge')

/** No reading ahead: a failure destroys the stream, and would take the buffered bytes with it. */
const READ_AHEAD = 0

function bridged<S>(Base: typeof Duplex, baseOptions: DuplexOptions): StreamClass<S> {
  return class DescriptorStream extends Base {
    readonly [bridge]: StreamBridge

    constructor(fd: Descriptor, options: WaitOptions | undefined) {
      super(baseOptions)
      this[bridge] = new StreamBridge(this, fd, options)
    }

    override _destroy(error: Error | null, done: Done): void {
      this[bridge].close()
      done(error)
    }
  } as unknown as StreamClass<S>
}

function reading<S>(Base: StreamClass<Readable>): StreamClass<S> {
  return class DescriptorStream extends Base {
    override _read(): void {
      this[bridge].read()
    }

    /** A `'readable'` listener that has taken all there was wants more. An iterator takes its chunk later, and asks. */
    override emit(event: string | symbol, ...args: unknown[]): boolean {
      const heard = super.emit(event, ...args)
      if (event === 'readable' && this.readableLength === 0 && this.listenerCount(event) > 0) this.read(0)
      return heard
    }

    override pause(): this {
      const flowed = this.readableFlowing
      super.pause()
      if (flowed && !this.readableFlowing) this[bridge].stopReading()
      return this
    }
  } as unknown as StreamClass<S>
}

function writing<S>(Base: StreamClass<Writable>): StreamClass<S> {
  return class DescriptorStream extends Base {
    override write(chunk: unknown, encoding?: unknown, done?: Done): boolean {
      this[bridge].beforeWrite()
      return super.write(chunk, encoding as BufferEncoding, done)
    }

    override _write(chunk: Uint8Array, _encoding: string, done: Done): void {
      this[bridge].write([{ chunk }], done)
    }

    override _writev(chunks: { chunk: Uint8Array }[], done: Done): void {
      this[bridge].write(chunks, done)
    }

    override destroy(...args: [error?: Error]): this {
      if (!this.destroyed) this[bridge].beforeDestroy()
      return super.destroy(...args)
    }
  } as unknown as StreamClass<S>
}

const base = (name: 'Readable' | 'Writable' | 'Duplex') =>
  process.getBuiltinModule('node:stream')[name] as typeof Duplex

export const defineReadable = (): StreamClass<Readable> =>
  reading(bridged(base('Readable'), { highWaterMark: READ_AHEAD }))
export const defineWritable = (): StreamClass<Writable> => writing(bridged(base('Writable'), {}))
export const defineDuplex = (): StreamClass<Duplex> =>
  writing(reading(bridged(base('Duplex'), { readableHighWaterMark: READ_AHEAD })))
