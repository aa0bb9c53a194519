// Where Node keeps the handle of a socket. Bun and Deno have copied the layout.

export interface SocketHandle {
  fd?: number
}

/** Null once it has been closed. A server also has none before it listens. */
export function handleOf(socket: object, kind: string): SocketHandle | null | undefined {
  if (kind !== 'dgram.Socket') return (socket as { _handle?: SocketHandle | null })._handle
  // Its `_handle` is deprecated, and warns.
  const isState = ({ description }: symbol) => description === 'state symbol' || description === 'kStateSymbol'
  const key = Object.getOwnPropertySymbols(socket).find(isState)
  return key && (Reflect.get(socket, key) as { handle?: SocketHandle | null }).handle
}

export function descriptorOf(handle: SocketHandle | null | undefined): number | null {
  return handle === null ? null : (handle?.fd ?? -1)
}
