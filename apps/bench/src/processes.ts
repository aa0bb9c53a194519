// Runs contenders, each in a process of its own, and reads the figures that they print.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { compiled, contender } from './paths.js'

export type Figures = Record<string, number>
export type Command = [file: string, ...args: (string | number)[]]

const TIME_LIMIT_MS = 120_000

class Program {
  readonly #child
  readonly #closed: Promise<unknown>
  readonly #lines: AsyncIterator<string>

  constructor([file, ...args]: Command) {
    this.#child = spawn(file, args.map(String), { stdio: ['pipe', 'pipe', 'inherit'], timeout: TIME_LIMIT_MS })
    this.#closed = once(this.#child, 'close').catch(() => {})
    this.#lines = createInterface(this.#child.stdout)[Symbol.asyncIterator]()
  }

  get pid(): number {
    return this.#child.pid ?? -1
  }

  async next(): Promise<Figures> {
    const { done, value } = await this.#lines.next()
    if (done) throw new Error(`${this.#child.spawnargs.join(' ')} printed no result`)
    return JSON.parse(value)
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

export function node(name: string, ...args: (string | number)[]): Command {
  return [process.execPath, '--expose-gc', contender(name), ...args]
}

export function run(command: Command): Promise<Figures> {
  return new Program(command).during((program) => program.next())
}

/** A second of warm-up, then two of measuring. */
export function underLoad(command: Command, connections: number, bytes: number): Promise<Figures> {
  return new Program(command).during(async (server) => {
    const { port = 0 } = await server.next()
    return run([compiled('load'), port, server.pid, connections, bytes, 1, 2])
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
