import { READ, WRITE } from '@node-libev/ev-native'
import type { Operation } from '../engine/index.js'
import type { CodedError } from '../errors.js'
import type { ConnectionTable } from './connection-table.js'
import { connectionClosed, type OwnedFd } from './owned-fd.js'
import { endOfInput, resultOf } from './result.js'

/** Those that have had a reset as the result of a read. */
const toldOfReset = new WeakSet<Connection>()

/**
 * A descriptor that a proactor owns. Once the program can no longer reach it, and no operation on it is left,
 * garbage collection closes it.
 */
export class Connection {
  /** For `localAddress`, `shutdown` and the like. Leave reading, writing and closing to the proactor. -1 once freed. */
  get fd(): number {
    this.#owned?.flush()
    return this.#owned?.active ? this.#owned.descriptor : -1
  }

  readonly #owned: OwnedFd | undefined
  readonly #table: ConnectionTable

  /** @internal There is no descriptor if `connect` could not even make a socket. */
  constructor(table: ConnectionTable, owned: OwnedFd | undefined) {
    this.#table = table
    this.#owned = owned
  }

  /** @internal */
  settled(operation: Operation, error: CodedError | undefined): void {
    const { completions } = this.#table
    completions.swap.forget(operation)
    const result = resultOf(operation, error, completions.swap)
    // A connection has one reader, which gets its results in order. So it is told once, and may read on to the end.
    const isReset = error?.code === 'ECONNRESET' && result.operation === 'read'
    completions.add(isReset && toldOfReset.has(this) ? { ...result, error: endOfInput() } : result)
    if (isReset) toldOfReset.add(this)
    if (!error || !operation.connects) return
    // `shut` would try the writes first, and they would fail with errors of their own.
    this.#owned?.cancelAll(READ | WRITE, connectionClosed)
    this.#owned?.shut()
  }

  /** @internal */
  static belongsTo(value: unknown, table: ConnectionTable): boolean {
    return typeof value === 'object' && value !== null && #table in value && value.#table === table
  }

  /** @internal */
  static ownedFdOf(connection: Connection): OwnedFd | undefined {
    return connection.#owned
  }
}
