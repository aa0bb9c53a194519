import { Socket } from 'node:net'
import { setAffinity } from '@node-libev/ev-native'
import {
  abortError,
  type CodedError,
  checkInteger,
  checkObject,
  checkSignal,
  codedError,
  invalidType,
} from '../errors.js'
import { type Address, connect, type Descriptor, own, setNonblocking } from '../fd.js'
import { Loop } from '../loop.js'
import { duplicateSocket, pollable, retireSocket } from './adopt.js'
import { Connection } from './connection.js'
import { type Channel, connectionClosed } from './link.js'
import { Channels, proactorClosed } from './links.js'
import { type Limit, Operation, type Result, secondsUntil } from './result.js'

/** How to make a proactor. */
export interface ProactorOptions {
  /** By default `Loop.default()`. */
  loop?: Loop | undefined
  /** The most bytes that one read into the swap buffer gives. By default 65,536. */
  bufferSize?: number | undefined
}

/** Connections that garbage collection `found` abandoned, and how many of them it `closed`. */
export interface GcStats {
  found: number
  closed: number
}

const MAX_BUFFER_SIZE = 2 ** 28
const MAX_UNCOLLECTED = 2 ** 20

function checkBuffer(buffer: Uint8Array): Buffer {
  if (!(buffer instanceof Uint8Array)) throw invalidType('buffer', 'a Buffer or Uint8Array', buffer)
  if (buffer.length === 0) throw codedError('ERR_EV_EMPTY_BUFFER', 'buffer must not be empty')
  return buffer instanceof Buffer ? buffer : Buffer.from(buffer.buffer, buffer.byteOffset, buffer.length)
}

/**
 * Completion I/O in the manner of gaio: submit operations, then collect their results in batches. Each operation
 * completes exactly once, in order per connection and direction, and keeps the process alive until it does.
 *
 * @example
 * const proactor = new Proactor<null>()
 * proactor.read(null, proactor.adopt(socket))
 * for (const { buffer, size } of await proactor.waitIO()) console.log(buffer.subarray(0, size))
 */
export class Proactor<Context = unknown> {
  readonly #channels: Channels

  constructor(options: ProactorOptions = {}) {
    const { loop = Loop.default(), bufferSize = 65536 } = checkObject('options', options)
    this.#channels = new Channels(loop, checkInteger('bufferSize', bufferSize, 1, MAX_BUFFER_SIZE))
  }

  /**
   * Takes ownership of a socket, pipe or terminal. A `net.Socket` is destroyed, and the bytes that it had buffered
   * come with the first reads. If this throws, the source is as it was.
   */
  adopt(source: Socket | Descriptor): Connection {
    const channels = this.#open()
    if (source instanceof Socket) {
      const conn = channels.connectionFor(duplicateSocket(source))
      Connection.channelOf(conn)?.prepend(retireSocket(source))
      return conn
    }
    const conn = channels.adopt(pollable(source))
    own(conn.fd)
    return conn
  }

  /** Reads at least one byte, into `buffer` or else into the swap buffer. */
  read(context: Context, conn: Connection, buffer?: Uint8Array | null, limit?: Limit): void {
    this.#submit(new Operation('read', context, conn, buffer == null ? undefined : checkBuffer(buffer), false), limit)
  }

  /** Reads until `buffer` is full. */
  readFull(context: Context, conn: Connection, buffer: Uint8Array, limit?: Limit): void {
    this.#submit(new Operation('read', context, conn, checkBuffer(buffer), true), limit)
  }

  /** Writes all of `buffer`. Leave it unchanged until the result comes; a swap buffer is copied if need be. */
  write(context: Context, conn: Connection, buffer: Uint8Array, limit?: Limit): void {
    const bytes = checkBuffer(buffer)
    const life = this.#channels.completions.swap.lifeOf(bytes)
    const operation = new Operation('write', context, conn, life === 0 ? Buffer.from(bytes) : bytes, true)
    operation.isSwapBuffer = life === 1
    this.#submit(operation, limit)
  }

  /** Takes the next connection from an adopted listening socket. It is the result's `accepted`. */
  accept(context: Context, listener: Connection, limit?: Limit): void {
    const channel = this.#channelOf(listener, 'listener')
    if (channel?.open) setNonblocking(channel.fd)
    this.#submit(new Operation('accept', context, listener, undefined, false), limit)
  }

  /** Connects to `address`. The connection takes reads and writes at once, and is freed if connecting fails. */
  connect(context: Context, address: Address, limit?: Limit): Connection {
    const channels = this.#roomForMore()
    secondsUntil(limit, channels.loop)
    let conn: Connection
    let refusal: CodedError | undefined
    try {
      conn = channels.connectionFor(connect(address))
    } catch (error) {
      if (!('syscall' in (error as CodedError))) throw error
      conn = new Connection(channels, undefined)
      refusal = error as CodedError
    }
    this.#submit(new Operation('connect', context, conn, undefined, false), limit, refusal)
    return conn
  }

  /** Resolves with the results so far, as soon as there is one. It ends the life of the last batch's swap buffers. */
  waitIO(options?: { signal?: AbortSignal | undefined }): Promise<Result<Context>[]> {
    try {
      const signal = options === undefined ? undefined : checkSignal(checkObject('options', options).signal)
      if (signal?.aborted) throw abortError(signal)
      return this.#open().completions.wait(signal) as Promise<Result<Context>[]>
    } catch (error) {
      return Promise.reject(error)
    }
  }

  /** Like `waitIO`, but runs the loop, blocking, until there is a result. With nothing submitted, returns none. */
  waitIOSync(): Result<Context>[] {
    const batch = this.#open().completions.waitSync()
    this.#open()
    return batch as Result<Context>[]
  }

  /** Yields the batches of `waitIO` until the proactor is closed. */
  async *[Symbol.asyncIterator](): AsyncGenerator<Result<Context>[], void, undefined> {
    this.#open()
    while (!this.closed) {
      try {
        yield await this.waitIO()
      } catch (error) {
        if (!this.closed) throw error
      }
    }
  }

  /** Closes a connection now. Its operations, waiting or yet to come, complete with `ERR_EV_CONN_CLOSED`. */
  free(conn: Connection): void {
    const channel = this.#channelOf(conn, 'conn')
    this.#open()
    channel?.shut()
  }

  /**
   * Closes every connection, and rejects a waiting `waitIO` with `ERR_EV_CLOSED`. Returns the results that were
   * not collected, among them the operations that this cut short. Calling it again does nothing.
   */
  close(): Result<Context>[] {
    return this.#channels.close() as Result<Context>[]
  }

  /** Closes the proactor, for `using`. */
  [Symbol.dispose](): void {
    this.close()
  }

  /** Whether the proactor has been closed, or its loop destroyed. */
  get closed(): boolean {
    return this.#channels.closed || this.#channels.loop.destroyed
  }

  /** What garbage collection has done about abandoned connections. */
  gcStats(): GcStats {
    return { ...this.#open().gc }
  }

  /** Binds this thread, which does the proactor's polling and system calls, to one CPU, counted from 0. */
  setAffinity(cpu: number): void {
    this.#open()
    setAffinity(cpu)
  }

  #open(): Channels {
    if (this.closed) throw proactorClosed()
    return this.#channels
  }

  #roomForMore(): Channels {
    const channels = this.#open()
    if (channels.completions.uncollected < MAX_UNCOLLECTED) return channels
    throw codedError('ERR_EV_LIMIT', `at most ${MAX_UNCOLLECTED} operations can be waiting or uncollected`)
  }

  #channelOf(conn: Connection, name: string): Channel | undefined {
    if (!Connection.belongsTo(conn, this.#channels)) throw invalidType(name, 'a connection of this proactor', conn)
    return Connection.channelOf(conn)
  }

  #submit(operation: Operation, limit: Limit | undefined, refusal?: CodedError): void {
    const { loop, completions } = this.#roomForMore()
    const channel = this.#channelOf(operation.conn, 'conn')
    const seconds = secondsUntil(limit, loop)
    completions.uncollected++
    if (channel?.open) {
      channel.submit(operation, seconds)
    } else {
      // Earlier operations come first, even if the news that the descriptor is gone is still on its way.
      channel?.shut()
      completions.add(operation, refusal ?? connectionClosed())
    }
  }
}
