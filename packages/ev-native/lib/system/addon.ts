// Loads the addon, and declares what it exports. A negative result is a negated errno.
import { createRequire } from 'node:module'
import { constants } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { codedError, systemError } from './errors.js'

type View = ArrayBufferView
type Id = number
type Slot = number

interface Addon {
  readonly versionMajor: number
  readonly versionMinor: number
  readonly supportedBackends: number
  readonly recommendedBackends: number
  readonly embeddableBackends: number
  readonly maxBatch: number

  configure(dispatcher: (target: number) => void, worker: boolean): void
  shareResult(result: Int32Array): void
  uncaught(error: unknown): void
  /** Answers in `sharedTime`. */
  monotonic(): void
  time(): number

  loopNew(header: View, records: View, flags: number, attach: boolean, simulated: boolean): Id
  loopDestroy(loop: Id): void
  moveRecords(loop: Id, records: View): number
  run(loop: Id, flags: number): void
  breakLoop(loop: Id, how: number): void
  flush(loop: Id): void
  wake(loop: Id): void
  loopFork(loop: Id): void
  verify(loop: Id): void
  backend(loop: Id): number
  iteration(loop: Id): number
  now(loop: Id): number
  wall(loop: Id): number
  nowUpdate(loop: Id): void
  suspend(loop: Id): void
  resume(loop: Id): void
  setIoCollectInterval(loop: Id, seconds: number): void
  setTimeoutCollectInterval(loop: Id, seconds: number): void
  openAlarm(loop: Id): number
  advance(loop: Id, seconds: number, done: Slot): void
  setWall(loop: Id, seconds: number): void

  stop(loop: Id, slot: Slot): void
  updatePriority(loop: Id, slot: Slot): void
  ioStart(loop: Id, slot: Slot, fd: number, events: number): number
  feedFdEvent(loop: Id, fd: number, revents: number): void
  idleStart(loop: Id, slot: Slot): void
  prepareStart(loop: Id, slot: Slot): void
  checkStart(loop: Id, slot: Slot): void
  forkStart(loop: Id, slot: Slot): void
  periodicStart(loop: Id, slot: Slot, offset: number, interval: number, scheduler: Slot): number
  periodicTune(loop: Id, slot: Slot, offset: number, interval: number): void
  periodicMove(loop: Id, slot: Slot, time: number): void
  periodicAt(loop: Id, slot: Slot): number
  signalStart(loop: Id, slot: Slot, signum: number): number
  feedSignalEvent(loop: Id, signum: number): void
  asyncAddress(): number
  asyncStart(loop: Id, slot: Slot, address: number): number
  asyncSend(address: number): void
  asyncPending(address: number): boolean
  embedStart(loop: Id, slot: Slot, inner: Id): number

  childStatus(pid: number, traced: boolean): number
  pidfdOpen(pid: number): number
  setAffinity(cpu: number): number
  inotifyOpen(loop: Id): number
  inotifyAdd(fd: number, path: View, mask: number): number
  inotifyRemove(fd: number, watch: number): void

  // These answer in `sharedResult`.
  read(fd: number, bytes: View): void
  write(fd: number, bytes: View): void
  readNow(fd: number, bytes: View, offset: number, length: number): void
  writeNow(fd: number, bytes: View, offset: number, length: number): void
  readEach(entries: Int32Array, count: number, bytes: View, offset: number, length: number): void
  writeEach(entries: Int32Array, count: number, buffers: readonly View[]): void

  pipe(fds: Int32Array): number
  socketpair(fds: Int32Array): number
  pty(fds: Int32Array, raw: boolean): number
  setNonblocking(fd: number, on: boolean): number
  duplicate(fd: number): number
  own(fd: number): number
  close(fd: number): number
  listen(name: View, port: number, backlog: number, reusePort: boolean): number
  connect(name: View, port: number): number
  accept(fd: number): number
  socketError(fd: number): number
  socketAddress(fd: number, peer: boolean, host: View): number
  setNoDelay(fd: number, on: boolean): number
  shutdown(fd: number): number
}

function load(): Addon {
  // Bun and Deno lack parts of libuv that the addon calls, and would crash at the first such call.
  const runtime = process.versions.bun ? 'Bun' : process.versions.deno ? 'Deno' : undefined
  if (runtime) throw codedError('ERR_EV_UNSUPPORTED', `node-libev needs Node.js and its libuv loop; this is ${runtime}`)
  if (process.platform !== 'linux') {
    throw codedError('ERR_EV_UNSUPPORTED', `node-libev runs on Linux only; this is ${process.platform}`)
  }
  const home = join(fileURLToPath(import.meta.url), '../../..')
  try {
    // Not through require's cache: a test runner may evaluate these modules again, and each copy needs its own loops.
    const module = { exports: {} }
    process.dlopen(module, createRequire(import.meta.url)('node-gyp-build').resolve(home))
    return module.exports as Addon
  } catch (cause) {
    const message =
      `node-libev has no addon that loads on this linux-${process.arch} system. Build one by running ` +
      `\`npm run install\` in ${home}; that takes g++, make, Python 3 and libev-dev.`
    throw codedError('ERR_EV_NO_ADDON', message, { cause })
  }
}

export const addon: Addon = load()

export const sharedResult = new Int32Array(new SharedArrayBuffer(8))
export const sharedTime = new Float64Array(sharedResult.buffer)
addon.shareResult(sharedResult)

/** Returns the result of a call to the addon, or throws the error that it stands for. */
export function checked(result: number, syscall: string, subject?: string): number {
  if (result < 0) throw systemError(result, syscall, subject)
  return result
}

/** The same for a call on a descriptor. */
export function checkedOn(fd: number, result: number, syscall: string): number {
  if (result < 0) throw systemError(result, syscall, `fd ${fd}`)
  return result
}

const { EAGAIN } = constants.errno

/** The same, but -1 where the call would block. */
export function checkedOrBlocked(fd: number, result: number, syscall: string): number {
  return result === -EAGAIN ? -1 : checkedOn(fd, result, syscall)
}
