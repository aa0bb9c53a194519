// The addon's functions on loops. A loop is passed by its id.
import { calls } from '../system/addon.js'

export interface LoopCalls {
  readonly versionMajor: number
  readonly versionMinor: number
  readonly supportedBackends: number
  readonly recommendedBackends: number
  readonly embeddableBackends: number
  configure(dispatcher: (target: number) => void): void
  /** `listener` is told of each descriptor that is about to be closed. */
  setClosingListener(listener: (fd: number) => void): void
  /** Fails the watchers of a descriptor, without telling the listener. */
  failDescriptor(fd: number): void
  uncaught(error: unknown): void
  /** Answers in `sharedTime`. */
  monotonic(): void
  time(): number
  loopNew(header: ArrayBufferView, records: ArrayBufferView, flags: number, attach: boolean, simulated: boolean): number
  loopDestroy(loop: number): void
  moveRecords(loop: number, records: ArrayBufferView): number
  run(loop: number, flags: number): void
  breakLoop(loop: number, how: number): void
  flush(loop: number): void
  wake(loop: number): void
  loopFork(loop: number): void
  verify(loop: number): void
  backend(loop: number): number
  iteration(loop: number): number
  now(loop: number): number
  wall(loop: number): number
  nowUpdate(loop: number): void
  suspend(loop: number): void
  resume(loop: number): void
  setIoCollectInterval(loop: number, seconds: number): void
  setTimeoutCollectInterval(loop: number, seconds: number): void
  openTimerFd(loop: number): number
  advance(loop: number, seconds: number, done: number): void
  setWall(loop: number, seconds: number): void
  stop(loop: number, slot: number): void
  updatePriority(loop: number, slot: number): void
}

export const addon = calls<LoopCalls>()
