import { spawn } from 'node:child_process'
import type { Stats } from 'node:fs'
import type { Readable, Writable } from 'node:stream'
import { Io, Timer } from '@node-libev/ev'
import * as ev from '@node-libev/ev-promise'
import { expectTypeOf } from 'vitest'

const options: ev.WaitOptions = { signal: AbortSignal.abort(), timeout: 1, loop: new ev.Loop(), ref: false }
const [from, to] = ev.pipe()

expectTypeOf(ev.sleep()).toEqualTypeOf<Promise<void>>()
expectTypeOf(ev.sleep(1, { ...options, precise: true })).toEqualTypeOf<Promise<void>>()
expectTypeOf(ev.sleep(1, 'value')).toEqualTypeOf<Promise<string>>()
expectTypeOf(ev.sleep(1, { id: 1 }, options)).toEqualTypeOf<Promise<{ id: number }>>()
expectTypeOf(ev.sleepUntil(new Date(), options)).toEqualTypeOf<Promise<void>>()
expectTypeOf(ev.readable(process.stdin, options)).toEqualTypeOf<Promise<void>>()
expectTypeOf(ev.writable(to, options)).toEqualTypeOf<Promise<void>>()
expectTypeOf(ev.once(new Timer(), options)).toEqualTypeOf<Promise<number>>()
expectTypeOf(ev.once(from, ev.READ, 1, options)).toEqualTypeOf<Promise<number>>()
expectTypeOf(ev.signalled('SIGINT', options)).toEqualTypeOf<Promise<NodeJS.Signals>>()
expectTypeOf(ev.signals(['SIGINT', 1], options)).toEqualTypeOf<AsyncIterableIterator<NodeJS.Signals>>()
expectTypeOf(ev.exited(spawn('true'), options)).toEqualTypeOf<Promise<ev.ChildStatus>>()
expectTypeOf(ev.exited(1, options)).toEqualTypeOf<Promise<ev.ChildStatus | null>>()
expectTypeOf(await ev.changed('file', options)).toEqualTypeOf<{ attr: Stats | null; prev: Stats | null }>()
expectTypeOf(ev.idle(options)).toEqualTypeOf<Promise<void>>()
expectTypeOf(ev.read(from, options)).toEqualTypeOf<Promise<Buffer | null>>()
expectTypeOf(ev.readFull(from, 1, options)).toEqualTypeOf<Promise<Buffer>>()
expectTypeOf(ev.write(to, 'text', options)).toEqualTypeOf<Promise<void>>()
expectTypeOf(ev.toReadable(from, options)).toEqualTypeOf<Readable>()
expectTypeOf(ev.toWritable(to, options)).toEqualTypeOf<Writable>()
for await (const tick of ev.interval(1, { ...options, missed: 'burst' })) expectTypeOf(tick).toEqualTypeOf<number>()
for await (const chunk of ev.chunks(from, options)) expectTypeOf(chunk).toEqualTypeOf<Buffer>()
for await (const revents of ev.events(new Io(), options)) expectTypeOf(revents).toEqualTypeOf<number>()

// @ts-expect-error: milliseconds are a number
ev.sleep('1')
// @ts-expect-error: a path is no descriptor
ev.read('/dev/null')
// @ts-expect-error: no such option
ev.read(from, { timeOut: 1 })
// @ts-expect-error: the length is missing
ev.readFull(from, options)
// @ts-expect-error: a number is no bytes
ev.write(to, 42)
// @ts-expect-error: the events are missing
ev.once(from)
// @ts-expect-error: no watcher
ev.events(process.stdin)
// @ts-expect-error: no such policy
ev.interval(1, { missed: 'never' })
