import { ERROR, NONE, READ, WRITE } from '@node-libev/ev-native'
import { type CodedError, codedError } from '../errors.js'
import { accept, checkConnected, close, readNow, writeNow } from '../fd.js'
import { Io } from '../io.js'
import type { Loop } from '../loop.js'
import { Timer } from '../timer.js'
import type { Completions, Reader } from './completions.js'
import type { Connection } from './connection.js'
import { append, type Operation, remove } from './operation.js'

/** What a channel needs of its proactor. */
export interface Owner {
  readonly loop: Loop
  readonly completions: Completions
  connectionFor(fd: number): Connection
  forget(channel: Channel): void
}

/** Operations of one connection and direction that are served in one go, before other connections have their turn. */
const BURST = 16
/** Seconds before the next `accept` after one failed, which for want of descriptors it would do again at once. */
const ACCEPT_PAUSE = 0.1

/** A read that fills this much has probably got everything, and one that has not can wait for the next poll. */
const LARGE_READ = 16384

const OPEN = 1
/** A read may find something. Otherwise it would be a wasted call, and the loop will tell us. */
const READABLE = 2
/** Reading waits for room in the swap buffer, or for the end of a pause. */
const STALLED = 4

/**
 * The queues and the watcher of one connection. It must not refer to the `Connection`, except through an
 * operation: the loop holds the channel, and the connection has to be collectable.
 *
 * The watcher is active for as long as the descriptor is ours, and referenced while an operation waits. Its
 * interest in reading stays between operations, so that a steady exchange costs no `epoll_ctl`.
 */
export class Channel extends Io implements Reader {
  readonly owner: Owner
  #state = OPEN | READABLE
  #reads: Operation | undefined
  #writes: Operation | undefined
  /** What Node had read from an adopted socket. */
  #leftover: Buffer | undefined

  constructor(owner: Owner, fd: number) {
    super(owner.loop)
    this.owner = owner
    this.set(this, this.#onEvent).unref().start(fd, NONE)
  }

  get open(): boolean {
    return (this.#state & OPEN) !== 0 && this.active
  }

  prepend(bytes: Buffer): void {
    if (bytes.length > 0) this.#leftover = bytes
  }

  submit(operation: Operation, seconds: number): void {
    if (operation.type === 'read' || operation.type === 'accept') {
      this.#reads = append(this.#reads, operation)
      if (this.#reads === operation) this.#serveReads()
    } else {
      this.#writes = append(this.#writes, operation)
      if (this.#writes === operation && operation.type === 'write') this.#serveWrites()
    }
    if (!operation.next) return
    if (seconds !== Number.POSITIVE_INFINITY) {
      operation.timer = new Timer(this.owner.loop).set(() => this.#onDeadline(operation)).start(seconds)
    }
    this.#update(this.events)
  }

  /** Ends every operation with `reason`, and closes the descriptor. Returns whether it did close it. */
  shut(reason?: CodedError): boolean {
    if (!(this.#state & OPEN)) return false
    const error = reason ?? (this.#reads || this.#writes ? connectionClosed() : undefined)
    this.#state = 0
    this.#leftover = undefined
    while (this.#writes) this.#complete(this.#writes, error)
    while (this.#reads) this.#complete(this.#reads, error)
    this.owner.forget(this)
    // A watcher that has been stopped for us says that the number is no longer ours to close.
    const ours = this.active
    this.stop()
    try {
      if (ours) close(this.fd)
      return ours
    } catch {
      return false
    }
  }

  resumeReading(): void {
    this.#state &= ~STALLED
    if (!this.open) return
    this.#serveReads()
    this.#update(this.events)
  }

  #onEvent(_io: Io, revents: number): void {
    if (revents & ERROR) return void this.shut(codedError('EBADF', 'the descriptor of conn was closed elsewhere'))
    // Interest goes only when an event has found no use.
    let keep = this.events
    if (revents & WRITE) {
      this.#serveWrites()
      keep &= ~WRITE
    }
    if (revents & READ) {
      if (!this.#reads || this.#state & STALLED) keep &= ~READ
      this.#state |= READABLE
      this.#serveReads()
    }
    this.#update(keep)
  }

  #onDeadline(operation: Operation): void {
    if (!this.open) return
    // The loop may have been held up, so give the operation a last chance.
    if (operation === this.#reads) this.#onEvent(this, READ)
    else if (operation === this.#writes && operation.type === 'write') this.#onEvent(this, WRITE)
    if (!operation.next) return
    this.#fail(operation, codedError('ERR_EV_DEADLINE', `the ${operation.type} did not complete within its limit`))
    this.#update(this.events)
  }

  #update(keep: number): void {
    if (!(this.#state & OPEN)) return
    const waiting = (this.#reads && !(this.#state & STALLED) ? READ : NONE) | (this.#writes ? WRITE : NONE)
    if ((keep | waiting) !== this.events) {
      try {
        this.events = keep | waiting
      } catch (error) {
        return void this.stop().shut(error as CodedError)
      }
    }
    if (waiting) this.ref()
    else this.unref()
  }

  #complete(operation: Operation, error?: CodedError, accepted?: Connection): void {
    if (operation.type === 'read' || operation.type === 'accept') this.#reads = remove(this.#reads, operation)
    else this.#writes = remove(this.#writes, operation)
    this.owner.completions.add(operation, error, accepted)
  }

  #fail(operation: Operation, error: CodedError): void {
    this.#complete(operation, error)
    if (operation.type === 'connect') this.shut()
  }

  #serveReads(): void {
    // While connecting, a read could take the error that belongs to the connect.
    if (this.#writes?.type === 'connect') return
    for (let left = BURST; this.#reads && !(this.#state & STALLED); left--) {
      if (!this.#leftover && (left <= 0 || !(this.#state & READABLE))) return
      const operation = this.#reads
      try {
        if (operation.type === 'accept') this.#accept(operation)
        else this.#read(operation)
      } catch (error) {
        this.#fail(operation, error as CodedError)
        if (operation.type === 'accept') this.#pause()
      }
    }
  }

  #read(operation: Operation): void {
    const { completions } = this.owner
    const { swap } = completions
    const own = operation.buffer
    if (!own && swap.full) {
      this.#state |= STALLED
      completions.stall(this)
      return
    }
    const size = own
      ? this.#fill(intact(operation, own), operation.size, operation.length - operation.size)
      : this.#fill(swap.target, swap.offset, swap.readSize)
    if (size === 0) throw codedError('EOF', 'the end of input was reached')
    if (size < 0) return
    if (!own) {
      operation.buffer = swap.take(size)
      operation.isSwapBuffer = true
    }
    operation.size += size
    if (operation.size >= operation.needed) this.#complete(operation)
  }

  #fill(target: Buffer, offset: number, room: number): number {
    const leftover = this.#leftover
    if (leftover) {
      const size = leftover.copy(target, offset, 0, Math.min(room, leftover.length))
      this.#leftover = size < leftover.length ? leftover.subarray(size) : undefined
      return size
    }
    const size = readNow(this.fd, target, offset, room)
    if (size !== 0 && (size < room || size >= LARGE_READ)) this.#state &= ~READABLE
    return size
  }

  #accept(operation: Operation): void {
    const fd = accept(this.fd)
    if (fd < 0) this.#state &= ~READABLE
    else this.#complete(operation, undefined, this.owner.connectionFor(fd))
  }

  #pause(): void {
    this.#state |= STALLED
    new Timer(this.owner.loop).set(this, this.resumeReading).start(ACCEPT_PAUSE)
  }

  #serveWrites(): void {
    for (let left = BURST; this.#writes && left > 0; left--) {
      const operation = this.#writes
      try {
        if (operation.type === 'connect') {
          checkConnected(this.fd)
        } else {
          operation.size += Math.max(
            0,
            writeNow(this.fd, intact(operation, operation.buffer as Buffer), operation.size),
          )
          if (operation.size < operation.length) return
        }
        this.#complete(operation)
      } catch (error) {
        this.#fail(operation, error as CodedError)
      }
    }
  }
}

export function connectionClosed(): CodedError {
  return codedError('ERR_EV_CONN_CLOSED', 'conn has been freed')
}

function intact(operation: Operation, buffer: Buffer): Buffer {
  if (buffer.length === operation.length) return buffer
  throw codedError('ERR_EV_BUFFER_GONE', 'buffer was detached or resized while its operation was waiting')
}
