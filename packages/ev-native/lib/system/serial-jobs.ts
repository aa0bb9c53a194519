// The calls on a serial port that can wait for the device. src/system/serial_jobs.cc makes each on a thread of its own.
import type { PathLike } from 'node:fs'
import { calls } from './addon.js'
import { Errno } from './errno.js'
import { checkBoolean, systemError } from './errors.js'
import { close } from './ownership.js'
import { checkPath, pathError } from './path.js'
import { dropReadAhead } from './read-ahead.js'
import { checked, checkedOn } from './results.js'
import { type Message, receiveMessage } from './sockets/receive-message.js'
import { configureTerminal } from './terminal.js'
import { checkChanges, checkTaken, encodeChanges, showChanges, type TerminalChanges } from './terminal-settings.js'

interface Calls {
  startOpen(path: Uint8Array, changes: Int32Array, lock: boolean): number
  startDrain(fd: number): number
  unsentBytes(fd: number): number
  restoreLine(fd: number, state: Uint8Array): number
}

const addon = calls<Calls>()

/** How to open a serial port: any terminal setting, and whether to lock it. */
export interface SerialSettings extends TerminalChanges {
  /**
   * By default the port is locked with `flock`, as serialport and picocom lock it, until it is closed. With false it is
   * opened whoever has the lock, and keeps nobody out.
   */
  lock?: boolean | undefined
}

const DEFAULTS: TerminalChanges = {
  raw: true,
  baudRate: 9600,
  dataBits: 8,
  parity: 'none',
  stopBits: 1,
  flowControl: 'none',
  hangUpOnClose: true,
  ignoreCarrier: true,
}

const STEPS = ['open', 'flock', 'tcgetattr', 'tcsetattr', 'tcdrain'] as const

/** `Answer` in serial_jobs.cc. */
interface Answer {
  result: number
  syscall: (typeof STEPS)[number]
  before: Uint8Array
}

/** A thread that answers through a socket. */
class Job {
  #message: Message | undefined

  constructor(readonly fd: number) {}

  /** Undefined until the thread has ended, and so holds the port no longer. */
  answer(): Answer | undefined {
    let message = receiveMessage(this.fd)
    for (; message; message = receiveMessage(this.fd)) this.#message ??= message
    if (message === undefined) return undefined
    if (!this.#message) throw systemError(Errno.ENOBUFS, 'sendmsg')
    const { bytes } = this.#message
    const [result, step] = new Int32Array(Uint8Array.from(bytes.subarray(0, 8)).buffer)
    return { result: result!, syscall: STEPS[step!]!, before: bytes.subarray(8) }
  }

  /** The descriptor that came with the answer. */
  takeFd(): number | undefined {
    return this.#message?.fds.pop()
  }

  close(): void {
    close(this.fd)
    const passed = this.takeFd()
    if (passed !== undefined) close(passed)
  }
}

/** A port that is being opened. Call `finish` whenever `fd` is readable, and `close` in any case. */
export class SerialOpening {
  readonly #path: Buffer
  readonly #changes: TerminalChanges
  readonly #job: Job

  /** `waitOptions` names the members of `settings` that the caller sees to. */
  constructor(path: PathLike, settings: SerialSettings, waitOptions: readonly string[]) {
    this.#path = checkPath(path)
    const given = checkChanges(settings, ['lock', ...waitOptions])
    const { lock = true } = settings
    checkBoolean('lock', lock)
    this.#changes = { ...DEFAULTS, ...given }
    this.#job = new Job(
      checked(addon.startOpen(this.#path, encodeChanges(this.#changes), lock), 'open', `${this.#path}`),
    )
  }

  get fd(): number {
    return this.#job.fd
  }

  /** Returns the port, which is then the caller's, or undefined if it is not open yet. */
  finish(): number | undefined {
    const answer = this.#job.answer()
    if (!answer) return undefined
    if (answer.result < 0) throw this.#failure(answer)
    const port = this.#job.takeFd()
    // The kernel drops a descriptor that the process has no room for.
    if (port === undefined) throw pathError(Errno.EMFILE, 'open', this.#path)
    try {
      checkTaken(port, this.#changes, String(this.#path))
      configureTerminal(port, { rows: this.#changes.rows, columns: this.#changes.columns })
      // The same path may have had this number before.
      dropReadAhead(port)
      return port
    } catch (error) {
      addon.restoreLine(port, answer.before)
      close(port)
      throw error
    }
  }

  close(): void {
    this.#job.close()
  }

  #failure({ result, syscall }: Answer): Error {
    const isLocked = syscall === 'flock' && result === Errno.EAGAIN
    const error = pathError(isLocked ? Errno.EBUSY : result, syscall, this.#path)
    if (isLocked) error.message += ': the port is in use, by this program or another'
    else if (result === Errno.ENOTTY) error.message += ': path must be a serial port or a terminal'
    else if (syscall === 'tcsetattr') error.message += `: ${showChanges(this.#changes)}`
    return error
  }
}

/** How many bytes a terminal has yet to send. */
export function unsentBytes(fd: number): number {
  return checkedOn(fd, addon.unsentBytes(fd), 'ioctl')
}

/** Asks a USB adapter to tell when its own buffer is empty. */
export class AdapterDrain {
  private constructor(
    private readonly port: number,
    private readonly job: Job,
  ) {}

  /** Undefined for a port that cannot be asked, or need not be. */
  static start(port: number): AdapterDrain | undefined {
    const fd = checkedOn(port, addon.startDrain(port), 'tcdrain')
    return fd === 0 ? undefined : new AdapterDrain(port, new Job(fd))
  }

  isDone(): boolean {
    const answer = this.job.answer()
    return answer !== undefined && checkedOn(this.port, answer.result, answer.syscall) === 0
  }

  close(): void {
    this.job.close()
  }
}
