// A pty with a program: its output, and its end.
import { readFileSync } from 'node:fs'
import { Readable } from 'node:stream'
import { Child, ERROR, Io, READ, Timer } from '@node-libev/ev'
import { close, type PtyProcess, readChunk } from '@node-libev/ev/fd'
import { readOutput } from './read-output.js'
import { Terminal } from './terminal.js'
import type { IPtyForkOptions } from './types.js'

/** How long after the program's exit a job that still has the terminal may go on writing to it. */
const GRACE_SECONDS = 0.2
/** More than the kernel holds for a pty. Whatever comes after this much was written after the exit. */
const MOST_BUFFERED = 1 << 20

/** The first word of the command line of the job that has the terminal, which `pid` controls. */
function foregroundOf(pid: number): string | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'latin1')
    // The name in brackets may have spaces. The sixth field after it is the foreground process group.
    const group = stat.slice(stat.lastIndexOf(')') + 2).split(' ')[5]
    return readFileSync(`/proc/${group}/cmdline`, 'utf8').split('\0')[0]
  } catch {
    return undefined
  }
}

export class SpawnedTerminal extends Terminal {
  readonly pid: number
  protected closed = false
  readonly #file: string
  readonly #reader: Io
  readonly #grace = new Timer().set(this, this.#finishOutput)
  #exit: [exitCode: number, signal: number] | undefined
  /** No process has the terminal open. */
  #abandoned = false
  #killed = false

  constructor({ child, fd }: PtyProcess, file: string, options: IPtyForkOptions) {
    const readOn = () => void (this.closed || this.#abandoned || this.#reader.start())
    super(fd, new Readable({ read: readOn }), options)
    this.pid = child.pid as number
    this.#file = file
    this.#reader = new Io().set(this, this.#onReadable).set(fd, READ)
    this.output.once('close', () => this.#onOutputClosed())
    new Child().set(this, this.#onExit).start(child)
  }

  get process(): string {
    return (!this.#exit && foregroundOf(this.pid)) || this.#file
  }

  kill(signal?: string): void {
    this.#killed = true
    if (this.#exit) {
      this.#skipPause()
      return
    }
    try {
      process.kill(this.pid, signal || 'SIGHUP')
    } catch {
      // With node-pty, too, a signal that cannot be sent is no error.
    }
  }

  /** Hangs up, and drops the output that is left. */
  destroy(): void {
    this.kill()
    this.#close()
    this.output.destroy()
  }

  #onReadable(_: Io, revents: number): void {
    // Someone else has closed `fd`.
    if (revents & ERROR) this.closed = true
    const chunk = this.closed ? null : readOutput(this.fd, this.output.readableEncoding !== null)
    if (chunk === null) {
      // Closing now would hang up on a program that has only closed its descriptors.
      this.#abandoned = true
      this.#reader.stop()
      if (this.#exit) this.#finishOutput()
    } else if (chunk && !this.output.push(chunk)) {
      this.#reader.stop()
    }
  }

  #onExit({ rstatus }: Child): void {
    const status = rstatus ?? 0
    this.#exit = [(status >> 8) & 0xff, status & 0x7f]
    if (this.output.closed) this.emit('exit', ...this.#exit)
    else if (this.#abandoned) this.#finishOutput()
    else if (!this.closed) this.#grace.start(GRACE_SECONDS)
  }

  /** The program has gone, so all that it wrote is in the kernel or has been read. */
  #finishOutput(): void {
    const rest: Buffer[] = []
    for (let size = 0; size < MOST_BUFFERED && !this.closed; ) {
      const chunk = readChunk(this.fd)
      if (!chunk) break
      rest.push(chunk)
      size += chunk.length
    }
    this.#close()
    try {
      if (rest.length > 0) this.output.push(Buffer.concat(rest))
    } finally {
      this.output.push(null)
      this.#skipPause()
    }
  }

  /** A pause puts off the exit only for the sake of output, and not for a caller who has asked for the end. */
  #skipPause(): void {
    if (this.closed && (this.#killed || this.output.readableLength === 0)) this.output.resume()
  }

  #close(): void {
    this.#reader.stop()
    this.#grace.stop()
    if (!this.closed) close(this.fd)
    this.closed = true
  }

  #onOutputClosed(): void {
    this.emit('close')
    if (this.#exit) this.emit('exit', ...this.#exit)
  }
}
