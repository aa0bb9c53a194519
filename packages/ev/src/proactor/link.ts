import { ERROR, NONE, type Outcome, READ, WRITE } from '@node-libev/ev-native'
import { type CodedError, codedError } from '../errors.js'
import { accept, checkConnected, close, readNow, writeNow } from '../fd.js'
import type { Loop } from '../loop.js'
import { Io } from '../watchers/io.js'
import { Timer } from '../watchers/timer.js'
import type { Completions } from './completions.js'
import type { Connection } from './connection.js'
import { append, forEach, intact, leaveSwap, type Operation, remove } from './result.js'
import type { Reader, Writer } from './transfers.js'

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
/** Reading waits for its turn at the swap buffer, or for the end of a pause. */
const STALLED = 4
/** The first write has not been tried yet: it goes out with those of other connections. */
const GATHERED = 8

/**
 * The queues and the watcher of one connection. It must not refer to the `Connection`, except through an
 * operation: the loop holds the channel, and the connection has to be collectable.
 *
 * The watcher is active for as long as the descriptor is ours, and referenced while an operation waits. Its
 * interest in reading stays between operations, so that a steady exchange costs no `epoll_ctl`.
 */
export class Channel extends Io implements Reader, Writer {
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
      if (operation.type === 'write' && !(this.#state & GATHERED)) this.#gather(operation)
    }
    if (!operation.next) return
    if (seconds !== Number.POSITIVE_INFINITY) {
      operation.timer = new Timer(this.owner.loop).set(() => this.#onDeadline(operation)).start(seconds)
    }
    this.#update(this.events)
  }

  #gather(write: Operation): void {
    if (write !== this.#writes) return void leaveSwap(write)
    this.#state |= GATHERED
    this.owner.completions.transfers.addWriter(this)
  }

  /** Tries the writes that were being held back, so that what is done next to the descriptor comes after them. */
  flush(): void {
    if (this.#state & GATHERED) this.owner.completions.transfers.write()
  }

  /** Ends every operation with `reason`, and closes the descriptor. Returns whether it did close it. */
  shut(reason?: CodedError): boolean {
    this.flush()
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

  get wantsSwapRead(): boolean {
    return this.#reads?.type === 'read' && !this.#reads.buffer && !this.#leftover && this.open
  }

  didRead(outcome: Outcome): void {
    const operation = this.#reads as Operation
    if (typeof outcome !== 'number') this.#fail(operation, outcome)
    else this.#received(operation, outcome, this.owner.completions.swap.readSize)
  }

  resumeReading(): void {
    this.#state &= ~STALLED
    if (!this.open) return
    this.#serveReads()
    this.#update(this.events)
  }

  get firstWrite(): Buffer | undefined {
    const operation = this.open ? this.#writes : undefined
    return operation?.size === 0 && operation.buffer?.length === operation.length ? operation.buffer : undefined
  }

  didWrite(outcome: Outcome): void {
    const operation = this.#writes as Operation
    if (typeof outcome !== 'number') this.#fail(operation, outcome)
    else this.#sent(operation, outcome)
  }

  resumeWriting(): void {
    this.#state &= ~GATHERED
    if (this.open) this.#serveWrites()
    forEach(this.#writes, leaveSwap)
    if (this.open) this.#update(this.events)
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
    this.owner.completions.flush()
    if (!operation.next) return
    this.#fail(operation, codedError('ERR_EV_DEADLINE', `the ${operation.type} did not complete within its limit`))
    this.#update(this.events)
  }

  #update(keep: number): void {
    const state = this.#state
    if (!(state & OPEN)) return
    const waiting =
      (this.#reads && !(state & STALLED) ? READ : NONE) | (this.#writes && !(state & GATHERED) ? WRITE : NONE)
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
    const { swap, transfers } = this.owner.completions
    const { buffer, size, length } = operation
    if (buffer && this.#leftover) {
      this.#received(operation, this.#copyLeftover(intact(operation), size, length - size), 0)
    } else if (buffer) {
      this.#received(operation, readNow(this.fd, intact(operation), size, length - size), length - size)
    } else if (this.#leftover && !swap.full) {
      this.#received(operation, this.#copyLeftover(swap.target, swap.offset, swap.readSize), 0)
    } else {
      this.#state |= STALLED
      transfers.addReader(this)
    }
  }

  #copyLeftover(target: Buffer, offset: number, room: number): number {
    const leftover = this.#leftover as Buffer
    const size = leftover.copy(target, offset, 0, Math.min(room, leftover.length))
    this.#leftover = size < leftover.length ? leftover.subarray(size) : undefined
    return size
  }

  /** `size` is what a read gave, of the bytes that the kernel was `asked` for. */
  #received(operation: Operation, size: number, asked: number): void {
    if (size === 0) return void this.#fail(operation, codedError('EOF', 'the end of input was reached'))
    if (size < asked || size >= LARGE_READ) this.#state &= ~READABLE
    if (size < 0) return
    if (!operation.buffer) {
      operation.buffer = this.owner.completions.swap.take(size)
      operation.isSwapBuffer = true
    }
    operation.size += size
    if (operation.size >= operation.needed) this.#complete(operation)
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
          this.#complete(operation)
        } else if (!this.#sent(operation, writeNow(this.fd, intact(operation), operation.size))) {
          return
        }
      } catch (error) {
        this.#fail(operation, error as CodedError)
      }
    }
  }

  /** Returns whether that was all. */
  #sent(operation: Operation, size: number): boolean {
    operation.size += Math.max(0, size)
    if (operation.size < operation.length) return false
    this.#complete(operation)
    return true
  }
}

export function connectionClosed(): CodedError {
  return codedError('ERR_EV_CONN_CLOSED', 'conn has been freed')
}
