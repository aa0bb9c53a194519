// Each way to move bytes, behind one interface. `limit` is `{ signal, timeout }`, in milliseconds.
//
// A reader's `next(length)` resolves with bytes, or null at the end. A writer's `write(bytes)` rejects with an error
// that has `bytesWritten`.
import { fromEvent, NEVER, Subject, takeUntil } from 'rxjs'
import { defer, newProactor } from '#support'
import * as promise from '../../../ev-promise/dist/index.js'
import * as rx from '../../../ev-rx/dist/index.js'

const ignore = () => {}

function iterating(iterator) {
  defer(() => iterator.return())
  return { next: async () => (await iterator.next()).value ?? null }
}

function destroyedAfter(stream) {
  defer(() => stream.destroy())
  return stream.on('error', ignore)
}

function streamReader(open) {
  return (fd, limit) => {
    const iterator = destroyedAfter(open(fd, limit))[Symbol.asyncIterator]()
    return { next: async () => (await iterator.next()).value ?? null }
  }
}

function streamWriter(open) {
  return (fd, limit) => {
    const stream = destroyedAfter(open(fd, limit))
    return {
      write: (bytes) =>
        new Promise((resolve, reject) => stream.write(bytes, (error) => (error ? reject(error) : resolve()))),
    }
  }
}

/** To an Observable, an abort is the end of the subscription. */
const untilAborted = (signal) => takeUntil(signal ? fromEvent(signal, 'abort') : NEVER)
const aborted = () => Object.assign(new Error('unsubscribed'), { code: 'ABORT_ERR' })

function fromFd(fd, { signal } = {}) {
  const [arrived, waiting] = [[], []]
  const deliver = (outcome) => (waiting.length > 0 ? waiting.shift()(outcome) : arrived.push(outcome))
  const subscription = rx
    .fromFd(fd)
    .pipe(untilAborted(signal))
    .subscribe({ next: deliver, error: deliver, complete: () => deliver(signal?.aborted ? aborted() : null) })
  defer(() => subscription.unsubscribe())
  return {
    async next() {
      const outcome = arrived.length > 0 ? arrived.shift() : await new Promise((resolve) => waiting.push(resolve))
      if (outcome instanceof Error) throw outcome
      return outcome
    },
  }
}

function writeTo(fd, { signal } = {}) {
  const [source, waiting] = [new Subject(), []]
  const fail = (error) => {
    for (const { reject } of waiting.splice(0)) reject(error)
  }
  const subscription = source
    .pipe(rx.writeTo(fd), untilAborted(signal))
    .subscribe({ next: () => waiting.shift().resolve(), error: fail, complete: () => fail(aborted()) })
  defer(() => subscription.unsubscribe())
  return { write: (bytes) => new Promise((resolve, reject) => waiting.push({ resolve, reject }) && source.next(bytes)) }
}

/** Each operation's context is the function that takes its result. */
function onProactor(fd, { signal, timeout } = {}) {
  const proactor = newProactor()
  const conn = proactor.adopt(fd)
  const limit = { signal, timeout: timeout === undefined ? undefined : timeout / 1000 }
  const dispatch = async () => {
    for await (const batch of proactor) for (const result of batch) result.context(result)
  }
  dispatch()
  return (method, buffer) =>
    new Promise((resolve, reject) => {
      const context = ({ error, buffer, size }) => {
        if (error?.code === 'EOF') resolve(null)
        else if (error) reject(Object.assign(error, { bytesWritten: size }))
        else resolve(Buffer.from(buffer.subarray(0, size)))
      }
      proactor[method](context, conn, buffer, limit)
    })
}

function proactorReader(method, bufferFor) {
  return (fd, limit) => {
    const submit = onProactor(fd, limit)
    return { next: (length) => submit(method, bufferFor(length)) }
  }
}

function readFull(fd, limit) {
  const atEnd = (error) => (error.code === 'EOF' && error.bytes.length === 0 ? null : Promise.reject(error))
  return { next: (length) => promise.readFull(fd, length, limit).catch(atEnd) }
}

export const READERS = {
  read: { open: (fd, limit) => ({ next: () => promise.read(fd, limit) }) },
  readFull: { open: readFull, joins: true },
  chunks: { open: (fd, limit) => iterating(promise.chunks(fd, limit)) },
  toReadable: { open: streamReader(promise.toReadable), joins: true },
  toDuplex: { open: streamReader(promise.toDuplex), joins: true },
  fromFd: { open: fromFd, isRx: true },
  'proactor.read': { open: proactorReader('read', () => null), isProactor: true },
  'proactor.read into a buffer': { open: proactorReader('read', (length) => Buffer.alloc(length)), isProactor: true },
  'proactor.readFull': { open: proactorReader('readFull', Buffer.alloc), isProactor: true, joins: true },
}

function proactorWriter(fd, limit) {
  const submit = onProactor(fd, limit)
  return { write: (bytes) => submit('write', bytes) }
}

export const WRITERS = {
  write: { open: (fd, limit) => ({ write: (bytes) => promise.write(fd, bytes, limit) }) },
  toWritable: { open: streamWriter(promise.toWritable) },
  toDuplex: { open: streamWriter(promise.toDuplex) },
  writeTo: { open: writeTo, isRx: true },
  'proactor.write': { open: proactorWriter, isProactor: true },
}
