import { randomBytes } from 'node:crypto'
import { readChunk, setNonblocking } from '@node-libev/ev/fd'
import { close, fromFd, Loop, writeTo } from '@node-libev/ev-rx'
import { concat, from, lastValueFrom, map, NEVER, of, range, Subject, tap, throwError, toArray } from 'rxjs'
import { describe, expect, it } from 'vitest'
import { newLoop, pipe, pty, socketpair, turns, withCode } from '#support'
import { fill, pair } from '../../../test/support/sockets.js'

const BIG = randomBytes(500_000)
const all = (source) => lastValueFrom(source.pipe(toArray()))
const readAll = async (fd) => Buffer.concat(await all(fromFd(fd)))
const failure = (source) => all(source).then(expect.unreachable, (error) => error)

describe('writeTo', () => {
  it.each([
    ['pipe', pipe],
    ['socket', socketpair],
    ['terminal', () => pty({ raw: true })],
  ])('writes in order to a blocking %s, and emits each length', async (_, open) => {
    const [near, far] = open()
    setNonblocking(far, false)
    const values = ['é', '', BIG, new Uint8Array([1, 2]), '', BIG, 'end']
    const written = all(from(values).pipe(writeTo(far))).finally(() => close(far))
    expect((await readAll(near)).equals(Buffer.concat(values.map((value) => Buffer.from(value))))).toBe(true)
    expect(await written).toEqual(values.map((value) => Buffer.byteLength(value)))
  })

  it('copies what it queues, so that the source may reuse its buffer', async () => {
    const [near, far] = pipe()
    const buffer = Buffer.alloc(50_000)
    const source = range(0, 10).pipe(map((index) => buffer.fill(index)))
    const [got] = await Promise.all([readAll(near), all(source.pipe(writeTo(far))).then(() => close(far))])
    expect(got.every((byte, index) => byte === Math.floor(index / 50_000))).toBe(true)
    expect(got).toHaveLength(500_000)
  })

  it.each([100_000, undefined])('fails past maxQueued: %s, stops the source and says what went out', async (max) => {
    const [near, far] = pipe()
    let made = 0
    const endless = range(0, Number.MAX_SAFE_INTEGER).pipe(
      tap(() => made++),
      map(() => BIG.subarray(0, 4096)),
    )
    const error = await failure(endless.pipe(writeTo(far, { maxQueued: max })))
    expect(error).toMatchObject({ code: 'ERR_EV_LIMIT', message: expect.stringContaining('maxQueued') })
    close(far)
    expect(await readAll(near)).toHaveLength(error.bytesWritten)
    const excess = made * 4096 - error.bytesWritten - (max ?? 16 * 2 ** 20)
    expect(excess).toBeGreaterThan(0)
    expect(excess).toBeLessThanOrEqual(2 * 4096)
  })

  it.each([0, 1, 10])(
    'holds values of %i bytes in about the memory of their bytes, and emits each length',
    async (size) => {
      const [near, far] = pipe()
      const filled = fill(far)
      const [source, COUNT] = [new Subject(), 100_000]
      const lengths = all(source.pipe(writeTo(far))).finally(() => close(far))
      const used = () => {
        globalThis.gc()
        return process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers
      }
      const before = used()
      source.next('.')
      for (let index = 0; index < COUNT; index++) source.next(BIG.subarray(index, index + size))
      // An operation for each takes over 200 bytes.
      expect((used() - before) / COUNT).toBeLessThan(60)
      source.complete()
      const expected = Buffer.concat(Array.from({ length: COUNT }, (_, index) => BIG.subarray(index, index + size)))
      expect((await readAll(near)).subarray(filled + 1).equals(expected)).toBe(true)
      expect(await lengths).toEqual([1, ...Array(COUNT).fill(size)])
    },
  )

  it('counts empty values against the bound', async () => {
    const [, far] = pipe()
    const source = concat(of(BIG), range(0, Number.MAX_SAFE_INTEGER).pipe(map(() => '')))
    expect(await failure(source.pipe(writeTo(far, { maxQueued: BIG.length })))).toEqual(withCode('ERR_EV_LIMIT'))
  })

  it('keeps small datagrams apart while they wait', async () => {
    const [near, far] = pair('seqpacket')
    const values = Array.from({ length: 2000 }, (_, index) => BIG.subarray(0, index % 7))
    const written = all(from(values).pipe(writeTo(far))).finally(() => close(far))
    expect(await all(fromFd(near))).toEqual(values)
    await written
  })

  it("lets no small value that waits pass another subscription's", async () => {
    const [near, far] = pipe()
    const filled = fill(far)
    const sources = [new Subject(), new Subject()]
    const written = Promise.all(sources.map((source) => all(source.pipe(writeTo(far))))).finally(() => close(far))
    for (const [index, letter] of [...'abcdefghijkl'].entries()) sources[Math.floor(index / 3) % 2].next(letter)
    for (const source of sources) source.complete()
    expect(String((await readAll(near)).subarray(filled))).toBe('abcdefghijkl')
    await written
  })

  it('counts only the bytes that are waiting against the bound', async () => {
    const [near, far] = pipe()
    const source = new Subject()
    const sendNext = map((_, index) => (index < 4 ? source.next(BIG) : source.complete()))
    const written = all(source.pipe(writeTo(far, { maxQueued: BIG.length }), sendNext)).finally(() => close(far))
    source.next(BIG)
    expect((await Promise.all([readAll(near), written]))[0].length).toBe(5 * BIG.length)
  })

  it("writes what it has before it passes the source's error on", async () => {
    const [near, far] = pipe()
    const source = concat(
      of(BIG),
      throwError(() => 'broken'),
    )
    const [got, error] = await Promise.all([
      readAll(near),
      failure(source.pipe(writeTo(far))).finally(() => close(far)),
    ])
    expect([got.equals(BIG), error]).toEqual([true, 'broken'])
  })

  it('keeps the process alive only while bytes are waiting', async () => {
    const [near, far] = pipe()
    const source = new Subject()
    const subscription = source.pipe(writeTo(far)).subscribe()
    const [io] = Loop.default().watchers()
    expect(io.hasRef()).toBe(false)
    source.next(BIG)
    expect(io.hasRef()).toBe(true)
    subscription.unsubscribe()
    while (readChunk(near));
    await turns()
    expect([source.observed, readChunk(near)]).toEqual([false, undefined])
  })

  it('does not write to the next file of the same number', async () => {
    const [fd, peer] = socketpair()
    const source = new Subject()
    const error = failure(source.pipe(writeTo(fd)))
    for (const end of [fd, peer]) close(end)
    const [near, far] = socketpair()
    expect(near).toBe(fd)
    source.next('stale')
    expect(await error).toMatchObject({ code: 'EBADF', bytesWritten: 0 })
    expect(readChunk(far)).toBe(undefined)
  })

  it.each([
    ['EPIPE', ({ near }) => close(near)],
    ['EBADF', ({ far }) => close(far)],
    ['ERR_EV_LOOP_DESTROYED', ({ loop }) => loop.destroy()],
  ])('fails with %s while bytes are waiting', async (code, end) => {
    const [[near, far], loop] = [pipe(), newLoop()]
    const error = failure(concat(of(BIG), NEVER).pipe(writeTo(far, { loop })))
    end({ near, far, loop })
    expect(await error).toMatchObject({ code, bytesWritten: expect.any(Number) })
  })

  it('sends bad input to the error channel', async () => {
    const [, far] = pipe()
    expect(await failure(of(42).pipe(writeTo(far)))).toEqual(withCode('ERR_INVALID_ARG_TYPE'))
    expect(await failure(of('x').pipe(writeTo(far, { maxQueued: -1 })))).toEqual(withCode('ERR_OUT_OF_RANGE'))
    expect(await failure(of('x').pipe(writeTo(987)))).toEqual(withCode('EBADF'))
  })
})
