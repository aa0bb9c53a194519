// The objects of Node's that will close a descriptor themselves. They are known by their shape, since `instanceof`
// would load the modules that define them.
import type { Socket as DatagramSocket } from 'node:dgram'
import fs from 'node:fs'
import type { FileHandle } from 'node:fs/promises'
import type { Server } from 'node:net'
import type { Readable, Writable } from 'node:stream'
import { runtime } from '../hosts/choice.js'

/**
 * An object that closes its descriptor itself: a `FileHandle`, a stream of `net`, `tty`, `fs` or a child, a
 * `net.Server` or a `dgram.Socket`.
 */
export type DescriptorHolder = FileHandle | Readable | Writable | Server | DatagramSocket

/** What is known of a {@link DescriptorHolder}. */
export interface Holder {
  readonly kind: 'FileHandle' | 'net.Socket' | 'file stream' | 'stream' | 'net.Server' | 'dgram.Socket'
  /** Negative if it has none. */
  readonly fd: number
  /** Whether it has been closed, and not just never opened. */
  readonly closed: boolean
  /** Whether it has taken writes that it has yet to make. */
  readonly unsent?: boolean
  /** The standard descriptor that it stands for, and leaves open. For a terminal, `fd` is another number. */
  readonly standard?: number | undefined
  /** Makes it close its descriptor. */
  close(): void
}

type Stream = Readable & { fd?: number | null; writableLength?: number; _isStdio?: boolean }

const isStandard = (fd: number): boolean => fd >= 0 && fd <= 2

function fileHandle(file: FileHandle): Holder {
  const close = () => void file.close().catch((error) => process.emitWarning(error))
  return { kind: 'FileHandle', fd: file.fd, closed: file.fd < 0, close }
}

function stream(source: Stream): Holder | undefined {
  const closed = source.destroyed === true
  const unsent = !closed && Boolean(source.writableLength)
  const close = () => void source.destroy()
  if ('_handle' in source) {
    const fd = closed ? -1 : (runtime.socketDescriptor(source, 'net.Socket') ?? -1)
    const standard = [source.fd ?? -1, fd].find(isStandard)
    return { kind: 'net.Socket', fd, closed, unsent, standard, close }
  }
  if (!closed && typeof source.fd !== 'number') runtime.checkStream(source)
  if (source._isStdio || source instanceof fs.ReadStream || source instanceof fs.WriteStream) {
    const fd = closed ? -1 : (source.fd ?? -1)
    const standard = isStandard(fd) || source.fd === 0 ? (source.fd as number) : undefined
    // Unlike libuv, `fs` would free the numbers 1 and 2.
    return { kind: 'file stream', fd, closed, unsent, standard, close: fd === 1 || fd === 2 ? () => {} : close }
  }
  // Nothing says that any other stream with an `fd` closes it.
  return typeof source.fd === 'number' ? undefined : { kind: 'stream', fd: -1, closed, close }
}

function server(source: Server): Holder {
  const fd = runtime.socketDescriptor(source, 'net.Server') ?? -1
  return { kind: 'net.Server', fd, closed: false, close: () => void source.close() }
}

function datagramSocket(source: DatagramSocket): Holder {
  const fd = runtime.socketDescriptor(source, 'dgram.Socket')
  const unsent = fd !== null && source.getSendQueueCount() > 0
  return { kind: 'dgram.Socket', fd: fd ?? -1, closed: fd === null, unsent, close: () => void source.close() }
}

/** Undefined for a number, and for an object that only carries one. */
export function holderOf(source: unknown): Holder | undefined {
  if (typeof source !== 'object' || source === null) return undefined
  if ('readableWebStream' in source) return fileHandle(source as FileHandle)
  if ('pipe' in source && 'destroy' in source) return stream(source as Stream)
  if ('getConnections' in source) return server(source as Server)
  if ('addMembership' in source) return datagramSocket(source as DatagramSocket)
  return undefined
}
