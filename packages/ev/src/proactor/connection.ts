import { READ, WRITE } from '@node-libev/ev-native'
import type { Operation } from '../engine/operation.js'
import type { CodedError } from '../errors.js'
import { connectionClosed, type Home, type Link } from './owned-fd.js'
import { resultOf } from './result.js'

/**
 * A descriptor that a proactor owns. Once the program can no longer reach it, and no operation on it is left,
 * garbage collection closes it.
 */
export class Connection {
  /** For `localAddress`, `shutdown` and the like. Leave reading, writing and closing to the proactor. -1 once freed. */
  get fd(): number {
    this.#link?.flush()
    return this.#link?.active ? this.#link.state.fd : -1
  }

  readonly #link: Link | undefined
  readonly #home: Home

  /** @internal There is no link if `connect` could not even make a socket. */
  constructor(home: Home, link: Link | undefined) {
    this.#home = home
    this.#link = link
  }

  /** @internal */
  settled(operation: Operation, error: CodedError | undefined): void {
    this.#home.completions.add(resultOf(operation, error))
    if (!error || !operation.connects) return
    // `shut` would try the writes first, and they would fail with errors of their own.
    this.#link?.cancelAll(READ | WRITE, connectionClosed)
    this.#link?.shut()
  }

  /** @internal */
  static belongsTo(value: unknown, home: Home): boolean {
    return typeof value === 'object' && value !== null && #home in value && value.#home === home
  }

  /** @internal */
  static linkOf(connection: Connection): Link | undefined {
    return connection.#link
  }
}
