import { spawn } from 'node:child_process'
import { Check } from '@node-libev/ev'
import * as ev from '@node-libev/ev-rx'
import { debounceTime, type Observable, of } from 'rxjs'
import { expectTypeOf } from 'vitest'

const options: ev.SourceOptions = { loop: new ev.Loop(), priority: 1, ref: false }
const [from, to] = ev.pipe()

expectTypeOf(ev.fromWatcher((loop) => new Check(loop), options)).toEqualTypeOf<Observable<number>>()
expectTypeOf(ev.fromIo(from, ev.READ, options)).toEqualTypeOf<Observable<number>>()
expectTypeOf(ev.fromFd(process.stdin, options)).toEqualTypeOf<Observable<Buffer>>()
expectTypeOf(ev.fromFd(from).pipe(ev.writeTo(to, { maxQueued: 1 }))).toEqualTypeOf<Observable<number>>()
expectTypeOf(of('text').pipe(ev.writeTo(to))).toEqualTypeOf<Observable<number>>()
expectTypeOf(ev.timer(new Date(), { precise: true })).toEqualTypeOf<Observable<0>>()
expectTypeOf(ev.timer(1, 1, options)).toEqualTypeOf<Observable<number>>()
expectTypeOf(ev.interval(1, options)).toEqualTypeOf<Observable<number>>()
expectTypeOf(ev.periodic(0, 1000, options)).toEqualTypeOf<Observable<number>>()
expectTypeOf(ev.periodic((now) => new Date(now + 1), options)).toEqualTypeOf<Observable<number>>()
expectTypeOf(ev.fromSignal('SIGINT', options)).toEqualTypeOf<Observable<NodeJS.Signals>>()
expectTypeOf(ev.fromChild(spawn('true'), { trace: true })).toEqualTypeOf<Observable<ev.ChildEvent>>()
expectTypeOf(ev.fromStat('file', options)).toEqualTypeOf<Observable<ev.Change>>()
expectTypeOf(ev.fromIdle(options)).toEqualTypeOf<Observable<number>>()
expectTypeOf(ev.fromProactor(new ev.Proactor<string>())).toEqualTypeOf<Observable<ev.Result<string>>>()
expectTypeOf(of('text').pipe(debounceTime(1, ev.evScheduler))).toEqualTypeOf<Observable<string>>()

// @ts-expect-error: each subscription needs a watcher of its own
ev.fromWatcher(new Check())
// @ts-expect-error: the events are missing
ev.fromIo(from)
// @ts-expect-error: a number is no bytes
of(42).pipe(ev.writeTo(to))
// @ts-expect-error: milliseconds are a number
ev.interval('1')
// @ts-expect-error: a source is ended by unsubscribing
ev.fromFd(from, { signal: AbortSignal.abort() })
// @ts-expect-error: a schedule returns a time
ev.periodic(() => 'soon')
