// node:tls and node:http2 take over the native handle of a net.Socket. Any other stream they put in a wrapper, whose
// handle passes on only bytes and the end. So an HTTPS handler would see no remoteAddress, an agent could not unref an
// idle connection, and the stream would end and close itself under a TLS socket that still has data to give.
//
// Node has no public way to that handle, but it calls the stream's `resume` while it builds the wrapper, and during
// that call the handle is the current async resource. Where that is not so, nothing here has any effect.
import { executionAsyncResource } from 'node:async_hooks'
import type { DescriptorDuplex } from './to-duplex.js'

type Handle = Record<string | symbol, unknown>

function wraps(handle: Handle, stream: DescriptorDuplex): boolean {
  const isOwner = (key: symbol) => (handle[key] as { stream?: unknown } | undefined)?.stream === stream
  return handle.isStreamBase === true && Object.getOwnPropertySymbols(handle).some(isOwner)
}

/** Fills in an address as a native handle does, and returns 0 or an error. */
function giveAddress(out: object, address: { address?: string | undefined }): number {
  if (address.address === undefined) return -1
  Object.assign(out, address)
  return 0
}

/** To be called from `resume`. If the caller is a new wrapper, it makes the stream behave there as a socket does. */
export function joinWrapper(stream: DescriptorDuplex): void {
  const handle = executionAsyncResource() as Handle
  if (!wraps(handle, stream) || 'getpeername' in handle) return
  // Node calls these on a handle that has them.
  Object.assign(handle, {
    getpeername(out: object) {
      const address = { address: stream.remoteAddress, family: stream.remoteFamily, port: stream.remotePort }
      return giveAddress(out, address)
    },
    getsockname: (out: object) => giveAddress(out, stream.address()),
    setNoDelay: (on: boolean) => void stream.setNoDelay(on),
    setKeepAlive: (on: boolean, seconds: number) => void stream.setKeepAlive(on, Math.max(0, seconds) * 1000),
    ref: () => void stream.ref(),
    unref: () => void stream.unref(),
  })
  // The layer above ends and destroys the stream, when its own user has read all. It has yet to copy `allowHalfOpen`.
  stream.prependOnceListener('end', () => {
    stream.allowHalfOpen = true
    ;(stream as unknown as { _readableState: { autoDestroy: boolean } })._readableState.autoDestroy = false
  })
}
