import * as ev from '@node-libev/ev-native'
import { Watcher } from './watcher.js'

/** The watcher's arguments. With events alone, it keeps its descriptor. */
export type IoArgs = ev.IoArgs | [events: number]

/**
 * Fires in every iteration in which a descriptor is readable, writable or has something urgent. If the descriptor is
 * closed under it, it stops and gets `ERROR | READ | WRITE`.
 *
 * @example
 * new Io().set((io) => io.stop()).start(0, READ)
 */
export class Io extends Watcher<'io', IoArgs> {
  get kind(): 'io' {
    return 'io'
  }

  /** Starts the watcher, or with arguments restarts it. Throws `EBADF` if the descriptor is not open. */
  override start(...args: ev.IoArgs | []): this {
    ev.ioStart(this.loopHandle, this, ...args)
    return this
  }

  /** The descriptor, or -1 before it has one. Assigning restarts an active watcher. */
  get fd(): number {
    return ev.ioFd(this)
  }

  set fd(fd: ev.Descriptor) {
    ev.ioSet(this, fd, this.events)
  }

  /** Any of `READ`, `WRITE` and `URGENT`. Assigning restarts an active watcher. */
  get events(): number {
    return ev.ioEvents(this)
  }

  set events(events: number) {
    ev.ioModify(this, events)
  }

  /** @internal */
  protected override setArguments(args: unknown[]): void {
    if (args.length === 1 && typeof args[0] === 'number' && this.fd >= 0) this.events = args[0]
    else super.setArguments(args)
  }

  /** @internal */
  protected override describe(): object {
    const names = Object.entries({ READ: ev.READ, WRITE: ev.WRITE, URGENT: ev.URGENT })
    const events = names.flatMap(([name, bit]) => (this.events & bit ? name : []))
    return { fd: this.fd, events: events.join(' | ') || 'NONE' }
  }
}
