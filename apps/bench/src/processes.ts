// Runs contenders, each in a process of its own, and reads the figures that they print.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { compiled, contender } from './paths.js'
import { inTurns } from './turns.js'

export type Figures = Record<string, number>
export type Command = [file: string, ...args: (string | number)[]]

const TIME_LIMIT_MS = 120_000
/** Seconds of a server's warm-up, and then of measuring. */
const TIMES = [1, 0.75]

// Node would parse the extra certificates as it starts, which takes longer than all that we add, and so would hide it.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env

/**
 * Arguments for `env`. A program that frees large buffers has two speeds: in some runs they lie at the top of the heap,
 * and malloc gives their pages back to the kernel each time. With this, every run is like the faster ones.
 */
const KEEP_HEAP = ['MALLOC_TRIM_THRESHOLD_=268435456']

/** The contender needs a function that the commit under test does not have. */
export class Unavailable extends Error {}

class Program {
  readonly #child
  readonly #closed: Promise<unknown>
  readonly #lines: AsyncIterator<string>

  constructor([file, ...args]: Command) {
    this.#child = spawn(file, args.map(String), { env, stdio: ['pipe', 'pipe', 'inherit'], timeout: TIME_LIMIT_MS })
    this.#closed = once(this.#child, 'close').catch(() => {})
    this.#lines = createInterface(this.#child.stdout)[Symbol.asyncIterator]()
  }

  get pid(): number {
    return this.#child.pid ?? -1
  }

  async next(): Promise<Figures> {
    const { done, value } = await this.#lines.next()
    if (done) throw new Error(`${this.#child.spawnargs.join(' ')} printed no result`)
    const figures: Figures = JSON.parse(value)
    if (figures.unavailable) throw new Unavailable()
    return figures
  }

  ask(): Promise<Figures> {
    this.#child.stdin.write('\n')
    return this.next()
  }

  /** Runs `use`, and then ends the process. */
  async during<T>(use: (program: Program) => Promise<T>): Promise<T> {
    try {
      return await use(this)
    } finally {
      this.#child.kill('SIGKILL')
      await this.#closed
    }
  }
}

export function node(home: string, name: string, ...args: (string | number)[]): Command {
  return [process.execPath, '--expose-gc', contender(home, name), ...args]
}

export function run(command: Command): Promise<Figures> {
  return new Program(command).during((program) =>
    program.pid < 0 ? program.next() : inTurns(program.pid, program.next()),
  )
}

/** Runs a reader of what the shell command `producer` prints. The reader takes the shell's place, to be stopped in turn. */
export function fromPipe(producer: string, reader: Command): Promise<Figures> {
  return run(['bash', '-c', `exec env "$@" < <(${producer})`, 'bash', ...KEEP_HEAP, ...reader])
}

export function underLoad(
  command: Command,
  load: 'load' | 'udp-load' | 'connect-load',
  clients: number,
  bytes: number,
): Promise<Figures> {
  return new Program(command).during(async (server) => {
    const { port = 0 } = await server.next()
    return run([compiled(load), port, server.pid, clients, bytes, ...TIMES])
  })
}

/** Streams `mebibytes` through an echo server, on one connection. */
export function inBulk(command: Command, mebibytes: number): Promise<Figures> {
  return new Program(['env', ...KEEP_HEAP, ...command]).during(async (server) => {
    const { port = 0 } = await server.next()
    return run([compiled('bulk'), port, server.pid, mebibytes, mebibytes])
  })
}

/** Runs a writer, whose last argument is a port, against a sink that compares every byte. */
export function intoSink(command: Command, period: number): Promise<Figures> {
  return new Program([compiled('sink'), period]).during(async (sink) => {
    const { port = 0 } = await sink.next()
    const { written, ...figures } = await run([...command, port])
    const { received } = await sink.next()
    if (received !== written) throw new Error(`${command.join(' ')} wrote ${written} bytes, and ${received} came`)
    return figures
  })
}

export function idleMemory(command: Command, connections: number): Promise<Figures> {
  return new Program(command).during(async (server) => {
    const { port = 0 } = await server.next()
    const { bytes: before = 0 } = await server.ask()
    return new Program([compiled('load'), port, server.pid, connections, 1024, 0, 0]).during(async (load) => {
      await load.next()
      const { bytes: after = 0 } = await server.ask()
      return { bytes: (after - before) / connections }
    })
  })
}
