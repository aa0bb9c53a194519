import type { Stats } from 'node:fs'
import { Child, type ChildStatus, Io, Loop, Periodic, READ, Signal, Stat, Timer } from '@node-libev/ev'
import { pipe } from '@node-libev/ev/fd'
import { Proactor } from '@node-libev/ev/proactor'
import { TestClock } from '@node-libev/ev/testing'
import { expectTypeOf } from 'vitest'

export class Connection {
  io = new Io().set(this, this.onData)
  idle = new Timer().set(this, 'onTimeout')

  constructor(fd: number) {
    this.io.start(fd, READ)
    this.idle.start(30, 30)
  }
  onData(_io: Io, _revents: number) {
    this.idle.again()
  }
  onTimeout() {
    this.io.stop()
    this.idle.stop()
  }
}

export class Mistaken {
  count = 0

  constructor() {
    // @ts-expect-error: no such method
    new Timer().set(this, 'onTimeuot')
    // @ts-expect-error: no method
    new Timer().set(this, 'count')
    // @ts-expect-error: the method is for another type of watcher
    new Timer().set(this, 'onData')
    // @ts-expect-error: the same, by value
    new Timer().set(this, this.onData)
    // @ts-expect-error: revents is a number
    new Io().set(this, 'onText')
    // @ts-expect-error: the same, by value
    new Io().set(this, this.onText)
    // @ts-expect-error: the method needs another object
    new Io().set({}, this.onOwn)
  }
  onData(_io: Io) {}
  onText(_io: Io, _text: string) {}
  onOwn(this: Mistaken) {}
}

const connection = new Connection(0)
expectTypeOf(connection.io).toEqualTypeOf<Io>()
expectTypeOf(connection.idle).toEqualTypeOf<Timer>()
expectTypeOf(new Io().start({ fd: 0 }, READ).unref().stop()).toEqualTypeOf<Io>()
expectTypeOf(new Stat().attr).toEqualTypeOf<Stats | null>()
expectTypeOf(new Child().status).toEqualTypeOf<ChildStatus | null>()
expectTypeOf(pipe()).toExtend<[number, number]>()

new Timer(new TestClock().loop).set((timer, revents) => {
  expectTypeOf(timer).toEqualTypeOf<Timer>()
  expectTypeOf(revents).toEqualTypeOf<number>()
})
new Signal().set({ handleEvent: (signal) => expectTypeOf(signal).toEqualTypeOf<Signal>() }).set(new Loop())
new Periodic().start(0, 0, (now) => now + 1)
Loop.default().io(0, READ, (io) => expectTypeOf(io).toEqualTypeOf<Io>())

// @ts-expect-error: the events are missing
new Io().start(0)
// @ts-expect-error: seconds are a number
new Timer().start('1')
// @ts-expect-error: the callback is for another type of watcher
new Timer().set((_io: Io) => {})
// @ts-expect-error: only the watcher knows
new Timer().active = true
// @ts-expect-error: no such backend
new Loop({ backend: 'iocp' })

const proactor = new Proactor<{ id: number }>()
for (const { context, operation } of await proactor.waitIO()) {
  expectTypeOf(context).toEqualTypeOf<{ id: number }>()
  expectTypeOf(operation).toEqualTypeOf<'read' | 'write' | 'accept' | 'connect' | 'end'>()
}
// @ts-expect-error: the context is of another type
proactor.read('id', proactor.adopt(0))
// @ts-expect-error: a descriptor must be adopted first
proactor.read({ id: 1 }, 0)

Loop.default().periodic(new Date(), 0, (periodic) => expectTypeOf(periodic.offset).toEqualTypeOf<number>())
Loop.default().periodic(0, 60, 0, (periodic) => periodic.start(0, 0, (now) => new Date(now * 1000 + 1)))
// @ts-expect-error: of the numbers, only 0 stands for no reschedule
Loop.default().periodic(0, 60, 1, () => {})
