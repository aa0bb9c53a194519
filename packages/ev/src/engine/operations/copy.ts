import { WRITE } from '@node-libev/ev-native'
import { CHUNK_BYTES, type DescriptorKind, spliceFrom, spliceTo } from '@node-libev/ev-native/internal'
import type { CodedError } from '../../errors.js'
import { readNow } from '../../fd.js'
import type { Limit } from '../deadline.js'
import type { FdState } from '../fd-state.js'
import { type FdWatcher, When } from '../fd-watcher.js'
import { BLOCKED, DONE, Operation, type Owner, PROGRESS, type Step, WAIT } from '../operation.js'
import { borrowPipe, countPipeUsers, PIPE_BYTES, type Pipe, returnPipe } from '../pipe-pool.js'
import { ChunkRead, givesRecords, noteRead } from './read.js'
import { Write } from './write.js'

/** How much of a stream of bytes goes into one datagram. Every kind of socket takes this much. */
const DATAGRAM_BYTES = 16384

const splices = (kind: DescriptorKind) => kind === 'stream' || kind === 'pipe' || kind === 'file'

/** Reads into the copy's pipe, or where that cannot be done into a `buffer`. */
class CopyRead extends ChunkRead {
  declare readonly owner: Copy

  override attempt(state: FdState, forced: boolean): Step {
    const copy = this.owner
    if (state.drained && !state.readAhead) return WAIT
    // A plain read also gets past TCP's urgent byte, at which splice stops.
    const pipe = copy.splices && !state.readAhead && !forced ? borrowPipe() : undefined
    if (pipe) {
      let size: number | undefined
      try {
        size = spliceFrom(state.fd, state.kind === 'stream', pipe[1], PIPE_BYTES)
      } finally {
        if (size !== undefined && size > 0) copy.pipe = pipe
        else returnPipe(pipe)
      }
      if (size === undefined) copy.splices = false
      // What a read of 0 means is for the plain read to say.
      if (size) {
        noteRead(state, size, CHUNK_BYTES)
        this.size = Math.max(size, 0)
        return size > 0 ? DONE : BLOCKED
      }
    }
    return this.read(state, copy.makesDatagrams && !givesRecords(state) ? DATAGRAM_BYTES : CHUNK_BYTES)
  }
}

/** Writes the `length` bytes that are in the copy's pipe. It stops short if the descriptor refuses to splice. */
class PipeWrite extends Operation {
  declare readonly owner: Copy

  get direction(): number {
    return WRITE
  }

  attempt({ fd, kind }: FdState): Step {
    const size = spliceTo(fd, kind === 'stream', (this.owner.pipe as Pipe)[0], this.length - this.size)
    if (size === undefined) return DONE
    if (size <= 0) return BLOCKED
    this.size += size
    return this.size === this.length ? DONE : kind === 'file' ? PROGRESS : WAIT
  }
}

/** Moves the input of one descriptor to another, with a read and a write in turn. */
export abstract class Copy implements Owner {
  /** Bytes that have gone out. */
  written = 0
  /** @internal Holds what has been read and not yet written. */
  pipe: Pipe | undefined = undefined
  /** @internal */
  splices = false
  #from!: FdWatcher
  #to!: FdWatcher
  #limit: Limit | undefined
  /** Undefined once the copy is over. */
  #current: Operation | undefined

  /** Called once. After an error, what was read and not written is back with the source. */
  protected abstract ended(error: CodedError | undefined): void

  /** `limit` holds for each read and each write. */
  protected start(from: FdWatcher, to: FdWatcher, limit: Limit | undefined): void {
    this.#from = from
    this.#to = to
    this.#limit = limit
    this.splices = splices(from.descriptorKind) && splices(to.descriptorKind)
    countPipeUsers(1)
    this.#submit(from, new CopyRead(this), When.NextTurn)
  }

  /** Ends it with `error`, unless it is over. */
  stop(error: CodedError): void {
    this.#current?.watcher.cancel(this.#current, error)
  }

  /** @internal */
  get makesDatagrams(): boolean {
    return this.#to.descriptorKind === 'datagram' || this.#to.descriptorKind === 'packet'
  }

  #submit(watcher: FdWatcher, operation: Operation, when = When.Now): void {
    this.#current = operation
    watcher.submit(operation, when)
    if (this.#limit) watcher.limit(operation, this.#limit)
  }

  /** A slow reader that keeps taking bytes is not timed out. */
  progressed(write: Operation): void {
    if (this.#limit?.after !== undefined) write.watcher.limit(write, this.#limit)
  }

  settled(operation: Operation, error: CodedError | undefined): void {
    if (operation instanceof CopyRead) this.#afterRead(operation, error)
    else this.#afterWrite(operation, error)
  }

  #afterRead({ buffer, size, ended }: CopyRead, error: CodedError | undefined): void {
    if (error || ended) this.#end(error)
    else this.#submit(this.#to, buffer ? new Write(this, buffer) : new PipeWrite(this, undefined, size))
  }

  #afterWrite({ buffer, size, length }: Operation, error: CodedError | undefined): void {
    this.written += size
    const rest = this.pipe ? this.#emptyPipe(this.pipe, length - size) : (buffer as Buffer).subarray(size)
    if (error) {
      if (rest) this.#from.unread(rest)
      this.#end(error)
    } else if (rest?.length) {
      this.splices = false
      this.#submit(this.#to, new Write(this, rest))
    } else {
      this.#submit(this.#from, new CopyRead(this))
    }
  }

  /** Gives the pipe back, and returns the `count` bytes that were left in it. */
  #emptyPipe(pipe: Pipe, count: number): Buffer | undefined {
    const rest = count > 0 ? Buffer.alloc(count) : undefined
    if (rest) readNow(pipe[0], rest)
    this.pipe = undefined
    returnPipe(pipe)
    return rest
  }

  #end(error: CodedError | undefined): void {
    this.#current = undefined
    countPipeUsers(-1)
    this.ended(error)
  }
}
