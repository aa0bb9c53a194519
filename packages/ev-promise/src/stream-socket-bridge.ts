import { setImmediate } from 'node:timers'
import { type CodedError, codedError } from '@node-libev/ev/errors'
import { currentContext, When } from '@node-libev/ev/internal'
import type { Done } from './stream-batch.js'
import { StreamBridge } from './stream-bridge.js'
import { soon } from './stream-soon.js'

/** 16 MiB. A peer that has only stopped reading could go on sending for ever. */
const MOST_LAST_READS = 256

/** Keeps to the timing of a `net.Socket`, on which its clients rely without knowing it. */
export class SocketBridge extends StreamBridge {
  /** How many reads may still be made without waiting for the loop, ahead of a write's failure. */
  #lastReads = 0

  /** A write has its try during the call, so it has left even if `destroy` or `process.exit` comes next. */
  override write(chunks: readonly { chunk: Uint8Array }[], done: Done): void {
    this.context = currentContext()
    this.onActivity()
    let waited = false
    super.write(chunks, (error) => (error ? this.#fail(done, error, waited) : done()), When.Forced)
    waited = true
  }

  #fail(done: Done, error: NodeJS.ErrnoException, waited: boolean): void {
    if (waited && error.syscall) {
      // The peer has hung up, and may have said why. The failure would destroy the socket, so that is read first.
      this.#lastReads = MOST_LAST_READS
      setImmediate(done, error)
    } else if (waited) {
      // It has been cut short, and must not call back ahead of the writes before it.
      process.nextTick(done, error)
    } else done(error)
  }

  override read(when?: When): void {
    if (this.#lastReads === 0) return void super.read(when)
    this.#lastReads--
    super.read(When.Forced)
  }

  /**
   * After the promises that are ready, so that code which has just awaited `'end'` hears `'finish'`, and before any
   * more input.
   */
  override end(done: Done): void {
    const end = () => (this.stream.destroyed ? done() : super.end(done))
    soon(currentContext(), process, process.nextTick, end, undefined)
  }

  protected override cutWriteError(): CodedError {
    return codedError('ECANCELED', 'the socket was destroyed during the write')
  }

  /** A socket reads ahead, and an abort does not wait for anyone to take that. */
  protected override get owesBytes(): boolean {
    return false
  }
}
