// Our streams in the hands of ordinary stream code.
import { AsyncLocalStorage } from 'node:async_hooks'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { closeSync, openSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { PassThrough } from 'node:stream'
import { buffer, text } from 'node:stream/consumers'
import { setImmediate } from 'node:timers/promises'
import { readChunk } from '@node-libev/ev/fd'
import { chunks, close, Loop, open, read, toDuplex, toReadable, toWritable, write } from '@node-libev/ev-promise'
import { describe, expect, it } from 'vitest'
import { defer, fifoPath, folder, owned, pipe, printed, socketpair, turns } from '#support'

function kept(stream) {
  defer(() => stream.destroy())
  return stream
}

const holding = () =>
  Loop.default()
    .watchers()
    .filter((watcher) => watcher.hasRef())

describe.each([toReadable, toDuplex])('reading stream %#', (make) => {
  it('can be paused after its first chunk, though more is ready', async () => {
    const [path, bytes] = [join(folder(), 'file'), randomBytes(500_000)]
    writeFileSync(path, bytes)
    const stream = kept(make(owned(openSync(path, 'r'))))
    const [first] = await once(stream, 'data')
    stream.pause()
    expect(Buffer.concat([first, await buffer(stream)]).equals(bytes)).toBe(true)
  })

  it.each([
    ['pause', (stream) => stream.pause()],
    ['unpipe', (stream) => stream.unpipe()],
  ])('takes nothing and holds nothing after %s, and can go on', async (_, stop) => {
    const [near, far] = socketpair()
    const stream = kept(make(near))
    stream.pipe(new PassThrough())
    await turns()
    expect(holding()).toHaveLength(1)
    stop(stream)
    await turns()
    expect(holding()).toEqual([])
    await write(far, 'for another')
    expect(String(await read(near))).toBe('for another')
    await write(far, 'again')
    expect(String((await once(stream.resume(), 'data'))[0])).toBe('again')
  })

  it('goes on to the end for a listener that reads once at each readable event', async () => {
    const [from, to] = pipe()
    const stream = kept(make(from))
    let heard = ''
    stream.on('readable', () => {
      heard += stream.read() ?? ''
    })
    const ended = once(stream, 'end')
    for (const word of ['a', 'b', 'c']) await write(to, word).then(() => turns())
    close(to)
    await ended
    expect(heard).toBe('abc')
  })

  it.each([
    ['an iterator', async (stream) => (await stream[Symbol.asyncIterator]().next()).value],
    ['a single listener', (stream) => new Promise((resolve) => stream.once('readable', () => resolve(stream.read())))],
  ])('reads nothing ahead of %s', async (_, takeOne) => {
    const [from, to] = pipe()
    await write(to, 'first')
    expect(String(await takeOne(kept(make(from))))).toBe('first')
    await write(to, 'second').then(() => turns())
    expect(holding()).toEqual([])
    expect(String(readChunk(from))).toBe('second')
  })

  it('goes on after a chunk that is only part of a character', async () => {
    const [from, to] = pipe()
    const all = text(kept(make(from)).setEncoding('utf8'))
    for (const byte of Buffer.from('€!')) await write(to, Buffer.from([byte])).then(() => turns())
    close(to)
    expect(await all).toBe('€!')
  })
})

it('a stream goes on after its listener has thrown', async () => {
  const output = await printed(() => {
    const [from, to] = fd.pipe()
    const rest = ['b', 'c']
    process.on('uncaughtException', () => (rest.length > 0 ? fd.write(to, Buffer.from(rest.shift())) : fd.close(to)))
    promise.toReadable(from).on('data', (chunk) => assert.fail(console.log(String(chunk))))
    fd.write(to, Buffer.from('a'))
  })
  expect(output).toBe('a\nb\nc')
})

it('two streams and write() keep their order on one descriptor', async () => {
  const [near, far] = socketpair()
  const [a, b] = [kept(toWritable(near)), kept(toWritable(near))]
  a.write('1')
  b.write('2')
  a.write('3')
  await write(near, '4')
  expect(String(readChunk(far))).toBe('1234')
})

it('each stream calls back in its own async context', async () => {
  const user = new AsyncLocalStorage()
  defer(() => user.disable())
  const [near, far] = socketpair()
  const seen = (start) => new Promise((resolve) => start(() => resolve(user.getStore())))
  const writes = (fd) => seen((done) => kept(toWritable(fd)).write('x', done))
  const reads = () => seen((done) => kept(toReadable(far)).once('readable', done))
  const stores = [
    user.run('first', writes, socketpair()[0]),
    user.run('second', writes, socketpair()[0]),
    writes(socketpair()[0]),
    user.run('third', reads),
    user.run('fourth', reads),
  ]
  await write(near, Buffer.alloc(100_000))
  expect(await Promise.all(stores)).toEqual(['first', 'second', undefined, 'third', 'fourth'])
})

it('a read finds a FIFO that was closed behind an abandoned iterator and opened again', async () => {
  const path = fifoPath()
  const [other, fd] = [owned(open(path, 'r+')), open(path)]
  const iterator = chunks(fd)
  defer(() => iterator.return())
  await Promise.all([iterator.next(), turns().then(() => write(other, 'one'))])
  closeSync(fd)
  expect(owned(open(path))).toBe(fd)
  const [again] = await Promise.all([read(fd), turns().then(() => write(other, 'two'))])
  expect(String(again)).toBe('two')
})

it('occasional writes are each tried at once, however many there have been', async () => {
  const [from, to] = pipe()
  for (let count = 0; count < 300; count++) {
    write(to, 'x')
    expect(String(readChunk(from))).toBe('x')
    await setImmediate()
  }
})
