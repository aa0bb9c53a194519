// Bun and Deno show no handle of libuv's, so a child's status is what they are about to tell the program.
import type { ChildProcess } from 'node:child_process'
import { channel } from 'node:diagnostics_channel'
import type { Children } from '../runtime.js'

/** Bun's own object for a child. It has the status as soon as the child is reaped, and real-time signals by number. */
interface Subprocess {
  exitCode: number | null
  signalCode: NodeJS.Signals | number | null
}

interface Followed extends ChildProcess {
  [ENDED]?: Subprocess
}

// Shared by all copies of the library, like the rest of what is known of children.
const ENDED = Symbol.for('node-libev.ended.1')

function subprocessOf(child: ChildProcess): Subprocess | undefined {
  for (let object: object | null = child; object; object = Object.getPrototypeOf(object)) {
    const key = Object.getOwnPropertySymbols(object).find(({ description }) => description === 'kHandle')
    if (key) return Reflect.get(child, key) ?? undefined
  }
  return undefined
}

function statusOf({ exitCode, signalCode }: Subprocess): number | null | undefined {
  if (typeof signalCode === 'number') return signalCode
  if (signalCode) return process.getBuiltinModule('node:os').constants.signals[signalCode] ?? null
  if (exitCode === null) return undefined
  return exitCode < 0 ? null : exitCode << 8
}

function hide(child: ChildProcess, key: PropertyKey, value: unknown): void {
  Object.defineProperty(child, key, { value, writable: true, configurable: true })
}

/** Deno's `kill` sets `signalCode`, and that then stands for the status, even if the child exits by itself. */
function keepKillOutOfStatus(child: ChildProcess): void {
  const { kill } = child
  hide(child, 'kill', function (this: ChildProcess, ...args: Parameters<typeof kill>) {
    const { signalCode } = child
    const sent = kill.apply(this, args)
    Object.assign(child, { signalCode })
    return sent
  })
}

/** By way of `emit`, since the program may remove any listener. */
function follow(child: Followed, onReaped: () => void): void {
  if (process.versions.deno) keepKillOutOfStatus(child)
  const { emit } = child as NodeJS.EventEmitter
  hide(child, 'emit', function (this: ChildProcess, ...args: [string, number | null, NodeJS.Signals | null]) {
    const [event, exitCode, signalCode] = args
    if (event === 'exit') {
      hide(child, ENDED, { exitCode, signalCode })
      onReaped()
    }
    return emit.apply(this, args)
  })
}

export const portableChildren: Children = {
  observe(observer) {
    // Copies of the library share what they know through this channel, which lives only while it has a subscriber.
    channel('child_process').subscribe(() => {})
    channel('tracing:child_process.spawn:end').subscribe((message) => {
      const child = (message as { process: ChildProcess }).process
      if (child.pid) follow(child, observer.started(child, child.pid))
    })
    channel('tracing:child_process.spawn:error').subscribe((message) => {
      const { process: child, error } = message as { process: ChildProcess; error: NodeJS.ErrnoException }
      if (error.errno) observer.failed(child, -Math.abs(error.errno))
    })
  },
  runningPid: (child) => (child.exitCode === null && child.signalCode === null ? child.pid : undefined),
  follow,
  reapedStatus(child: Followed) {
    const subprocess = subprocessOf(child)
    const status = subprocess && statusOf(subprocess)
    return status === undefined && child[ENDED] ? (statusOf(child[ENDED]) ?? null) : status
  },
}
