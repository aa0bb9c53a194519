// What signal, ref, autoClose and allowHalfOpen do to each kind of stream.
import { getEventListeners, once } from 'node:events'
import { closeSync, fstatSync } from 'node:fs'
import { PassThrough, Writable } from 'node:stream'
import { text } from 'node:stream/consumers'
import { finished, pipeline } from 'node:stream/promises'
import { readChunk, shutdown } from '@node-libev/ev/fd'
import { close, read, toDuplex, toReadable, toSocket, toWritable, write } from '@node-libev/ev-promise'
import { describe, expect, it } from 'vitest'
import { defer, newLoop, pipe, printed, socketpair, turns, withCode } from '#support'
import { closed } from './socket/support.js'

const BIG = Buffer.alloc(1 << 20)
const aborted = { name: 'AbortError', cause: 'why' }

function kept(stream) {
  defer(() => stream.destroy())
  return stream
}

function isOpen(fd) {
  try {
    return Boolean(fstatSync(fd))
  } catch {
    return false
  }
}

describe('an abort', () => {
  it.each(Object.entries({ toWritable, toDuplex, toSocket }))('fails a quiet pipeline into %s', async (_, make) => {
    const controller = new AbortController()
    const piped = pipeline(new PassThrough(), make(socketpair()[0], { signal: controller.signal }))
    await turns()
    controller.abort('why')
    await expect(piped).rejects.toMatchObject(aborted)
  })

  it.each(Object.entries({ toReadable, toDuplex, toSocket }))('fails a stalled pipeline from %s', async (_, make) => {
    const [[near, far], controller] = [socketpair(), new AbortController()]
    const piped = pipeline(make(near, { signal: controller.signal }), new Writable({ highWaterMark: 1, write() {} }))
    for (const word of ['one', 'two']) await write(far, word).then(() => turns())
    controller.abort('why')
    await expect(piped).rejects.toMatchObject(aborted)
  })

  it('does not fail a stream that is complete', async () => {
    const [[from, to], controller] = [pipe(), new AbortController()]
    const options = { signal: controller.signal, autoClose: true }
    const last = toReadable(from, options).on('end', () => controller.abort())
    await finished(toWritable(to, options).end())
    await once(last.resume(), 'close')
    expect([controller.signal.aborted, last.errored]).toEqual([true, null])
  })

  it.each(Object.entries({ toWritable, toDuplex, toSocket }))('tells how much %s has written', async (_, make) => {
    const [[near, far], controller] = [socketpair(), new AbortController()]
    const stream = make(near, { signal: controller.signal })
    stream.write(BIG)
    await turns()
    controller.abort('why')
    const [error] = await once(stream, 'error')
    let arrived = 0
    for (let chunk = readChunk(far); chunk; chunk = readChunk(far)) arrived += chunk.length
    expect(error).toMatchObject({ ...aborted, bytesWritten: arrived })
  })
})

describe.each(Object.entries({ toReadable, toWritable, toDuplex, toSocket }))('%s', (_, make) => {
  const owning = (fd, options) => make(fd, make === toSocket ? options : { ...options, autoClose: true })

  it('is destroyed at an abort though nobody has used it', async () => {
    const controller = new AbortController()
    const stream = make(socketpair()[0], { signal: controller.signal })
    controller.abort('why')
    expect(stream.destroyed).toBe(true)
    await expect(finished(stream)).rejects.toMatchObject(aborted)
  })

  it('is destroyed by a signal that has aborted already, and closes what it owns', async () => {
    const [near] = socketpair()
    await expect(finished(owning(near, { signal: AbortSignal.abort('why') }))).rejects.toMatchObject(aborted)
    expect(isOpen(near)).toBe(false)
  })

  it('leaves no listener on its signal', () => {
    const { signal } = new AbortController()
    make(socketpair()[0], { signal }).destroy()
    expect(getEventListeners(signal, 'abort')).toEqual([])
  })

  it('closes a descriptor that it owns, even after its loop has gone', async () => {
    const [[near], loop] = [socketpair(), newLoop()]
    const stream = owning(near, { loop })
    loop.destroy()
    await closed(stream.destroy())
    expect(isOpen(near)).toBe(false)
  })

  it.each([close, closeSync])('does not close the next file of that number: %#', async (closeIt) => {
    const [old] = socketpair()
    const stream = owning(old)
    closeIt(old)
    const [next] = socketpair()
    await closed(stream.destroy())
    expect([next, isOpen(next)]).toEqual([old, true])
  })

  it('throws for a bad argument when it is to own the descriptor, and leaves that open', () => {
    const [near] = socketpair()
    expect(() => owning(near, { timeout: 'soon' })).toThrow(withCode('ERR_INVALID_ARG_TYPE'))
    expect(() => owning(987)).toThrow(withCode('EBADF'))
    expect(isOpen(near)).toBe(true)
  })
})

describe('autoClose', () => {
  it('lets the reader of a pipe see the end, and closes that side too', async () => {
    const [from, to] = pipe()
    toWritable(to, { autoClose: true }).end('all')
    const reader = toReadable(from, { autoClose: true })
    expect((await Promise.all([text(reader), closed(reader)]))[0]).toBe('all')
    expect([from, to].map(isOpen)).toEqual([false, false])
  })

  it.each([toReadable, toWritable, toDuplex])('is off by default, and must be a boolean: %#', async (make) => {
    const [near] = socketpair()
    await closed(make(near).destroy())
    expect(isOpen(near)).toBe(true)
    expect(() => make(near, { autoClose: 1 })).toThrow(withCode('ERR_INVALID_ARG_TYPE'))
  })
})

describe('allowHalfOpen', () => {
  it.each([
    ['toDuplex', (fd) => toDuplex(fd, { allowHalfOpen: false })],
    ['toSocket', toSocket],
  ])('off, %s ends and closes after its peer', async (_, make) => {
    const [near, far] = socketpair()
    shutdown(far)
    await once(make(near).resume(), 'close')
    expect(await read(far)).toBe(null)
  })

  it.each([
    ['toDuplex', toDuplex],
    ['toSocket', (fd) => toSocket(fd, { allowHalfOpen: true })],
  ])('on, %s can still answer', async (_, make) => {
    const [near, far] = socketpair()
    const stream = kept(make(near))
    shutdown(far)
    await once(stream.resume(), 'end')
    await turns()
    stream.write('answer')
    expect(String(await read(far))).toBe('answer')
  })
})

it.each(['toDuplex', 'toSocket'])('unref() lets the process end while %s waits with a timeout', async (name) => {
  const output = await printed(async (name) => {
    const stream = promise[name](fd.socketpair()[0], { timeout: 3_600_000 }).setTimeout(3_600_000).resume()
    stream.write(Buffer.alloc(1 << 20))
    await promise.sleep(5)
    stream.unref()
    process.on('exit', () => console.log(stream.destroyed))
  }, name)
  expect(output).toBe('false')
})

describe('destroy loses no byte', () => {
  it.each([toWritable, toDuplex, toSocket])('that the callback of a long write has written: %#', async (make) => {
    const [near, far] = socketpair()
    const stream = make(near)
    stream.write(BIG, () => {
      while (readChunk(far));
      stream.write('last words')
      stream.destroy()
    })
    const done = closed(stream)
    while (!stream.destroyed) {
      if (stream.writableLength > 0) readChunk(far)
      await turns(undefined, 1)
    }
    await done
    expect(String(readChunk(far))).toBe('last words')
  })

  it.each([toReadable, toDuplex])('that was read and not yet delivered: %#', async (make) => {
    const [near, far] = socketpair()
    await write(far, 'for the next reader')
    const stream = make(near)
    stream.read(0)
    stream.destroy()
    expect(String(await read(near, { timeout: 5000 }))).toBe('for the next reader')
  })
})
