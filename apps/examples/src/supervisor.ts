// supervisor [COMMAND...]: restarts a command whenever it ends. On SIGINT or SIGTERM it asks the command to stop,
// kills it if that takes too long, and ends once the command has.
import { type ChildProcess, spawn } from 'node:child_process'
import { Child, Signal, Timer } from '@node-libev/ev'

const RESTART_SECONDS = 0.5
const GRACE_SECONDS = 3

class Supervisor {
  readonly child = new Child().set(this, this.onExit)
  readonly restart = new Timer().set(this, this.launch)
  readonly grace = new Timer().set(() => this.process?.kill('SIGKILL'))
  readonly signals = (['SIGINT', 'SIGTERM'] as const).map((name) =>
    new Signal().set(this, this.onSignal).start(name).unref(),
  )
  readonly command: string[]
  process: ChildProcess | undefined
  stopping = false

  constructor(command: string[]) {
    this.command = command
    this.launch()
  }

  launch(): void {
    const [file = '', ...args] = this.command
    this.process = spawn(file, args, { stdio: 'inherit' }).on('error', (error) => console.error(error.message))
    if (!this.process.pid) return
    this.child.start(this.process)
    console.log(`started ${this.process.pid}`)
  }

  onExit({ rpid, status }: Child): void {
    console.log(`${rpid} ended with ${status?.termSignal ?? `code ${status?.exitCode}`}`)
    this.grace.stop()
    if (!this.stopping) this.restart.start(RESTART_SECONDS)
  }

  onSignal(signal: Signal): void {
    console.log(`${signal.signalName}: shutting down`)
    this.stopping = true
    this.restart.stop()
    if (!this.child.active) return
    this.process?.kill('SIGTERM')
    if (!this.grace.active) this.grace.start(GRACE_SECONDS)
  }
}

new Supervisor(process.argv.length > 2 ? process.argv.slice(2) : ['sleep', '2'])
