import type { Channel } from './link.js'

/**
 * A descriptor that a proactor owns. Once the program can no longer reach it, and no operation on it is left,
 * garbage collection closes it.
 */
export class Connection {
  /** For `localAddress`, `shutdown` and the like. Leave reading, writing and closing to the proactor. -1 once freed. */
  get fd(): number {
    this.#channel?.flush()
    return this.#channel?.open ? this.#channel.fd : -1
  }

  readonly #channel: Channel | undefined
  readonly #owner: object

  /** @internal There is no channel if `connect` could not even make a socket. */
  constructor(owner: object, channel: Channel | undefined) {
    this.#owner = owner
    this.#channel = channel
  }

  /** @internal */
  static belongsTo(value: unknown, owner: object): boolean {
    return typeof value === 'object' && value !== null && #owner in value && value.#owner === owner
  }

  /** @internal */
  static channelOf(connection: Connection): Channel | undefined {
    return connection.#channel
  }
}
