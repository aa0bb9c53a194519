import { type CodedError, codedError } from '@node-libev/ev/errors'
import { currentContext, When } from '@node-libev/ev/internal'
import type { Done } from './stream-batch.js'
import { StreamBridge } from './stream-bridge.js'
import { soon } from './stream-soon.js'

/** Keeps to the timing of a `net.Socket`, on which its clients rely without knowing it. */
export class SocketBridge extends StreamBridge {
  /** A write has its try during the call, so it has left even if `destroy` or `process.exit` comes next. */
  override write(chunks: readonly { chunk: Uint8Array }[], done: Done): void {
    this.context = currentContext()
    this.onActivity()
    // One that `destroy` cuts short must not call back ahead of the writes before it.
    super.write(chunks, (error) => (this.stream.destroyed ? process.nextTick(done, error) : done(error)), When.Forced)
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
