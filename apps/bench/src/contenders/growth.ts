// growth VARIANT COUNT: the CPU time that each of COUNT waits on one descriptor takes, from its call to its end.
import { READ } from '@node-libev/ev'
import { close, duplicate, socketpair, writeNow } from '@node-libev/ev/fd'
import { Proactor } from '@node-libev/ev/proactor'
import { chunks, read, readable, readFull, toWritable, write } from '@node-libev/ev-promise'
import { fromFd, fromIo, writeTo } from '@node-libev/ev-rx'
import { lastValueFrom, of, type Subscription } from 'rxjs'
import { choose, cpuTime, finish, numbers } from './measure.js'

let count = 0
const BYTE = Buffer.from('x')
const ignore = () => {}

function times<T>(make: () => T): T[] {
  return Array.from({ length: count }, make)
}

/** Returns how many bytes the socket took. */
function fill(fd: number): number {
  const block = Buffer.alloc(65536)
  let total = 0
  for (let size = 0; size >= 0; size = writeNow(fd, block)) total += size
  return total
}

/** Queues a byte for each call of `queue` on a full socket, and then lets the peer read them. */
const queued = (queue: (fd: number) => Promise<unknown>) => async (near: number, far: number) => {
  const filled = fill(near)
  await Promise.all([...times(() => queue(near)), readFull(far, filled + count)])
}

function unsubscribed(subscribe: (fd: number) => Subscription) {
  return async (near: number) => {
    fill(near)
    for (const subscription of times(() => subscribe(near))) subscription.unsubscribe()
  }
}

const round = choose<(near: number, far: number) => Promise<unknown>>({
  write: queued((fd) => write(fd, BYTE)),
  writeTo: queued((fd) => lastValueFrom(of(BYTE).pipe(writeTo(fd)))),
  toWritable: queued((fd) => new Promise((resolve) => toWritable(fd).on('close', resolve).end(BYTE))),

  readable: (near, far) => Promise.all([...times(() => readable(near)), write(far, BYTE)]),

  async next(near, far) {
    const iterator = chunks(near)
    const steps = times(() => iterator.next())
    for (const step of steps) await Promise.all([write(far, BYTE), step])
    await iterator.return?.()
  },

  'read-timeouts': (near) => Promise.all(times(() => read(near, { timeout: 1 }).catch(ignore))),

  'write-timeouts'(near) {
    fill(near)
    return Promise.all(times(() => write(near, BYTE, { timeout: 1 }).catch(ignore)))
  },

  aborts(near) {
    const controllers = times(() => new AbortController())
    const reads = controllers.map(({ signal }) => read(near, { signal }).catch(ignore))
    for (const controller of controllers) controller.abort()
    return Promise.all(reads)
  },

  async waitIO(near) {
    const proactor = new Proactor<null>()
    proactor.read(null, proactor.adopt(duplicate(near)))
    const controllers = times(() => new AbortController())
    const waits = controllers.map(({ signal }) => proactor.waitIO({ signal }).catch(ignore))
    for (const controller of controllers.reverse()) controller.abort()
    await Promise.all(waits)
    proactor.close()
  },

  'fromFd-ends': unsubscribed((fd) => fromFd(fd).subscribe()),
  'fromIo-ends': unsubscribed((fd) => fromIo(fd, READ).subscribe()),
  'writeTo-ends': unsubscribed((fd) => of(BYTE).pipe(writeTo(fd)).subscribe()),
})

async function cpuFor(waits: number): Promise<number> {
  count = waits
  const [near, far] = socketpair()
  const before = cpuTime()
  await round(near, far)
  const cpu = cpuTime() - before
  for (const fd of [near, far]) close(fd)
  return cpu / waits
}

for (let warmUp = 0; warmUp < 10; warmUp++) await cpuFor(200)
finish({ cpu: await cpuFor(numbers[0] ?? 0) })
