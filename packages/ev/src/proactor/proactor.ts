import { types } from 'node:util'
import { setAffinity } from '@node-libev/ev-native'
import { Dialer } from '@node-libev/ev-native/internal'
import { Accept, BatchedRead, BufferRead, Connect, HalfClose, type Operation, When, Write } from '../engine/index.js'
import {
  abortError,
  type CodedError,
  checkInteger,
  checkObject,
  checkSignal,
  codedError,
  invalidType,
} from '../errors.js'
import type { ConnectOptions, Descriptor, DescriptorHolder } from '../fd.js'
import { Loop } from '../loop.js'
import { adopt } from './adopt.js'
import { Connection } from './connection.js'
import { ConnectionTable, proactorClosed } from './connection-table.js'
import { checkLimit, impose, type Limit } from './limits.js'
import { connectionClosed, type OwnedFd } from './owned-fd.js'
import type { Result } from './result.js'

/** How to make a proactor. */
export interface ProactorOptions {
  /** By default `Loop.default()`. */
  loop?: Loop | undefined
  /** The most bytes that one read into the swap buffer gives. By default 65,536. */
  bufferSize?: number | undefined
}

/** Connections that garbage collection `found` abandoned, and how many of them it `closed`. */
export interface GcStats {
  /** Connections that the program could no longer reach. */
  found: number
  /** Those of them whose descriptor was then closed. */
  closed: number
}

// The global is a getter, which costs more than the checks that it serves.
const { Buffer } = globalThis

const MAX_BUFFER_SIZE = 2 ** 28
const MAX_UNCOLLECTED = 2 ** 20
const MAX_COPIED_BYTES = 2 ** 30

function checkBuffer(buffer: Uint8Array, mayBeEmpty = false): Buffer {
  if (!types.isUint8Array(buffer)) throw invalidType('buffer', 'a Buffer or Uint8Array', buffer)
  if (buffer.length === 0 && !mayBeEmpty) throw codedError('ERR_EV_EMPTY_BUFFER', 'buffer must not be empty')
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
  readonly #table: ConnectionTable

  constructor(options: ProactorOptions = {}) {
    const { loop = Loop.default(), bufferSize = 65536 } = checkObject('options', options)
    this.#table = new ConnectionTable(loop, checkInteger('bufferSize', bufferSize, 1, MAX_BUFFER_SIZE))
  }

  /**
   * Takes ownership of a socket, pipe, terminal or eventfd. An object of Node's, such as a `net.Socket`, is closed,
   * and the bytes that it had buffered come with the first reads. If this throws, the source is as it was.
   */
  adopt(source: Descriptor | DescriptorHolder): Connection {
    return adopt(this.#open(), source)
  }

  /** Reads at least one byte, or one datagram, into `buffer` or else into the swap buffer. */
  read(context: Context, conn: Connection, buffer?: Uint8Array | null, limit?: Limit): void {
    const read =
      buffer == null
        ? new BatchedRead(conn, this.#table.completions.reads)
        : new BufferRead(conn, checkBuffer(buffer), false)
    this.#submit(read, context, limit)
  }

  /** Reads until `buffer` is full. */
  readFull(context: Context, conn: Connection, buffer: Uint8Array, limit?: Limit): void {
    this.#submit(new BufferRead(conn, checkBuffer(buffer), true), context, limit)
  }

  /** Writes all of `buffer`. Leave it unchanged until the result comes; a swap buffer is copied if need be. */
  write(context: Context, conn: Connection, buffer: Uint8Array, limit?: Limit): void {
    const owned = this.#ownedFdOf(conn, 'conn')
    const bytes = checkBuffer(buffer, owned?.descriptorKind === 'datagram' || owned?.descriptorKind === 'packet')
    const { completions } = this.#roomForMore()
    const { swap } = completions
    const life = swap.lifeOf(bytes)
    if (life <= 1 && swap.copiedBytes > MAX_COPIED_BYTES) {
      throw codedError('ERR_EV_LIMIT', `at most ${MAX_COPIED_BYTES} bytes of swap buffers can be waiting to be written`)
    }
    if (life > 0 && limit === undefined && owned?.coalesce(context, conn, bytes, life === 1)) {
      return void completions.uncollected++
    }
    const checked = limit === undefined ? undefined : checkLimit(limit)
    const write = new Write(conn, bytes)
    // Its area will have been read into again by the time of the result.
    if (life === 0) swap.copy(write)
    this.#submit(write, context, checked)
    if (life === 1) swap.outlive(write)
  }

  /** Half-closes a socket after the writes submitted before: the peer reads the end of input, and can still answer. */
  end(context: Context, conn: Connection, limit?: Limit): void {
    this.#submit(new HalfClose(conn), context, limit)
  }

  /** Takes the next connection from an adopted listening socket. It is the result's `accepted`. */
  accept(context: Context, listener: Connection, limit?: Limit): void {
    this.#ownedFdOf(listener, 'listener')
    this.#submit(new Accept(listener, this.#table.connectionFor), context, limit)
  }

  /** Connects to `address`. The connection takes reads and writes at once, and is freed if connecting fails. */
  connect(context: Context, address: ConnectOptions, limit?: Limit): Connection {
    const table = this.#roomForMore()
    const signal = limit === undefined ? undefined : checkLimit(limit).signal
    let conn: Connection
    let dialer: Dialer | undefined
    let refusal: CodedError | undefined
    try {
      dialer = signal?.aborted ? undefined : new Dialer(address, true)
      conn = dialer ? table.connectionFor(dialer.fd) : new Connection(table, undefined)
    } catch (error) {
      if (!('syscall' in (error as CodedError))) throw error
      conn = new Connection(table, undefined)
      refusal = error as CodedError
    }
    this.#submit(new Connect(conn, dialer), context, limit, refusal)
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
    const owned = this.#ownedFdOf(conn, 'conn')
    this.#open()
    owned?.shut()
  }

  /**
   * Closes every connection, and rejects a waiting `waitIO` with `ERR_EV_CLOSED`. Returns the results that were
   * not collected, among them the operations that this cut short. Calling it again does nothing.
   */
  close(): Result<Context>[] {
    return this.#table.close() as Result<Context>[]
  }

  /** Closes the proactor, for `using`. */
  [Symbol.dispose](): void {
    this.close()
  }

  /** Whether the proactor has been closed, or its loop destroyed. */
  get closed(): boolean {
    return this.#table.closed || this.#table.loop.destroyed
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

  #open(): ConnectionTable {
    if (this.closed) throw proactorClosed()
    return this.#table
  }

  #roomForMore(): ConnectionTable {
    const table = this.#open()
    if (table.completions.uncollected < MAX_UNCOLLECTED) return table
    throw codedError('ERR_EV_LIMIT', `at most ${MAX_UNCOLLECTED} operations can be waiting or uncollected`)
  }

  #ownedFdOf(conn: Connection, name: string): OwnedFd | undefined {
    if (!Connection.belongsTo(conn, this.#table)) throw invalidType(name, 'a connection of this proactor', conn)
    return Connection.ownedFdOf(conn)
  }

  #submit(operation: Operation, context: Context, given: Limit | undefined, refusal?: CodedError): void {
    const { completions } = this.#roomForMore()
    const owned = this.#ownedFdOf(operation.owner as Connection, 'conn')
    const limit = given === undefined ? undefined : checkLimit(given)
    completions.uncollected++
    operation.data = context
    if (limit?.signal?.aborted) return void operation.owner.settled(operation, abortError(limit.signal))
    if (!owned?.active) {
      // Earlier operations come first, even if the news that the descriptor is gone is still on its way.
      owned?.shut()
      return void operation.owner.settled(operation, refusal ?? connectionClosed())
    }
    // An abort that follows a write at once finds nothing sent, and `connect` returns a connection that is still open.
    const later = operation.connects || (limit?.signal !== undefined && operation instanceof Write)
    owned.submit(operation, later ? When.NextTurn : When.Now)
    if (limit && operation.queued) impose(limit, operation)
  }
}
