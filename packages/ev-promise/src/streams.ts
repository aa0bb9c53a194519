// The parts that our streams are made of. A class is made at its first use, since loading node:stream would slow the
// start of every script.
import type { Duplex, DuplexOptions as NodeOptions } from 'node:stream'
import type { Descriptor } from '@node-libev/ev'
import type { Done } from './stream-batch.js'
import { StreamBridge } from './stream-bridge.js'
import type { StreamOptions } from './stream-options.js'

export const bridge = Symbol('bridge')

/** Every part is typed as a `Duplex`, and uses only the directions that its base has. */
export type StreamClass<More = unknown> = new (
  fd: Descriptor | undefined,
  options: StreamOptions | undefined,
) => Duplex & { readonly [bridge]: StreamBridge } & More

/** No reading ahead: a failure destroys the stream, and would take the buffered bytes with it. */
export const NO_READ_AHEAD = 0

/** One of Node's classes, with its transfers done by a bridge. */
export function bridged(
  base: 'Readable' | 'Writable' | 'Duplex',
  baseOptions: NodeOptions,
  Bridge = StreamBridge,
): StreamClass {
  const Base = process.getBuiltinModule('node:stream')[base] as typeof Duplex
  return class DescriptorStream extends Base {
    readonly [bridge]: StreamBridge

    constructor(fd: Descriptor | undefined, options: StreamOptions | undefined) {
      super(baseOptions)
      this[bridge] = new Bridge(this, fd, options)
    }

    override _read(): void {
      this[bridge].read()
    }

    override _write(chunk: Uint8Array, _encoding: string, done: Done): void {
      this[bridge].write([{ chunk }], done)
    }

    override _writev(chunks: { chunk: Uint8Array }[], done: Done): void {
      this[bridge].write(chunks, done)
    }

    override _destroy(error: Error | null, done: Done): void {
      try {
        this[bridge].close()
      } catch (failure) {
        return void done(error ?? (failure as Error))
      }
      done(error)
    }
  }
}

/** Reads only while a consumer asks. */
export function readsOnDemand(Base: StreamClass): StreamClass {
  return class DescriptorStream extends Base {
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
  }
}

/** Sends the writes of one burst in one system call. */
export function coalescesWrites(Base: StreamClass): StreamClass {
  return class DescriptorStream extends Base {
    override write(chunk: unknown, encoding?: unknown, done?: Done): boolean {
      this[bridge].holdWrites()
      return super.write(chunk, encoding as BufferEncoding, done)
    }

    override destroy(...args: [error?: Error]): this {
      if (!this.destroyed) this[bridge].flushWrites()
      return super.destroy(...args)
    }
  }
}
