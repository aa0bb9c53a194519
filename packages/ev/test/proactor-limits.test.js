// Ending a connection, and ending an operation early.
import { randomBytes } from 'node:crypto'
import { getEventListeners } from 'node:events'
import * as fd from '@node-libev/ev/fd'
import { TestClock } from '@node-libev/ev/testing'
import { describe, expect, it } from 'vitest'
import { collect, defer, newProactor, openDescriptors, owned, pipe, socketpair, spin, turns, withCode } from '#support'

const codes = (results) => results.map(({ context, error }) => [context, error?.code])

function pair(options) {
  const proactor = newProactor(options)
  const [near, far] = socketpair()
  return { proactor, conn: proactor.adopt(near), far }
}

describe('end', () => {
  it('comes after the writes before it, and leaves the way back open', async () => {
    const { proactor, conn, far } = pair()
    const peer = proactor.adopt(far)
    const sent = randomBytes(1_000_000)
    proactor.write('write', conn, sent)
    proactor.end('end', conn)
    proactor.write('too late', conn, sent)
    proactor.readFull('peer', peer, Buffer.alloc(sent.length + 1))
    const results = await collect(proactor, 4)
    expect(codes(results)).toEqual([
      ['write', undefined],
      ['end', undefined],
      ['too late', 'EPIPE'],
      ['peer', 'EOF'],
    ])
    expect([results[1].operation, results[3].buffer.subarray(0, results[3].size).equals(sent)]).toEqual(['end', true])
    proactor.write(null, peer, Buffer.from('answer'))
    proactor.read(null, conn)
    expect(String((await collect(proactor, 2))[1].buffer)).toBe('answer')
  })

  it('has a limit like any operation, and fails on what is no socket', async () => {
    const { proactor, conn } = pair()
    proactor.write('write', conn, Buffer.alloc(1 << 22))
    proactor.end('end', conn, { timeout: 0 })
    proactor.end('pipe', proactor.adopt(pipe()[1]))
    expect(codes(await collect(proactor, 2))).toEqual([
      ['pipe', 'ENOTSOCK'],
      ['end', 'ERR_EV_DEADLINE'],
    ])
    expect(() => proactor.end(1, {})).toThrow(withCode('ERR_INVALID_ARG_TYPE'))
  })
})

describe('a signal', () => {
  it('aborts its operations alone, through one listener, with the bytes moved', async () => {
    const { proactor, conn, far } = pair()
    const controller = new AbortController()
    fd.write(far, Buffer.from('abc'))
    proactor.readFull('partial', conn, Buffer.alloc(9), controller)
    proactor.read('kept', conn)
    for (let count = 0; count < 20; count++) proactor.read(count, conn, null, controller)
    proactor.accept('accept', proactor.adopt(fd.listen({ port: 0 })), controller)
    expect(getEventListeners(controller.signal, 'abort')).toHaveLength(1)
    controller.abort('why')
    const results = await collect(proactor, 22)
    expect(new Set(results.map(({ error }) => `${error.name} ${error.cause}`))).toEqual(new Set(['AbortError why']))
    expect(results.find(({ context }) => context === 'partial').size).toBe(3)
    expect(getEventListeners(controller.signal, 'abort')).toEqual([])
    fd.write(far, Buffer.from('next'))
    expect((await proactor.waitIO()).map(({ context, buffer }) => [context, String(buffer)])).toEqual([
      ['kept', 'next'],
    ])
  })

  it('that has been aborted already lets nothing happen', async () => {
    const { proactor, conn, far } = pair()
    const limit = { signal: AbortSignal.abort() }
    const address = fd.localAddress(owned(fd.listen({ port: 0 })))
    const before = openDescriptors()
    proactor.write('write', conn, Buffer.from('x'), limit)
    proactor.end('end', conn, limit)
    proactor.connect('connect', address, limit)
    expect((await collect(proactor, 3)).map(({ error }) => error.code)).toEqual(['ABORT_ERR', 'ABORT_ERR', 'ABORT_ERR'])
    expect([fd.readChunk(far), openDescriptors()]).toEqual([undefined, before])
  })

  it('lets the write behind an aborted one go', async () => {
    const { proactor, conn, far } = pair()
    const controller = new AbortController()
    proactor.write(1, conn, Buffer.from('aborted'), controller)
    proactor.write(2, conn, Buffer.from('kept'))
    controller.abort()
    expect(await collect(proactor, 2)).toMatchObject([{ size: 0 }, { size: 4 }])
    expect(String(fd.readChunk(far))).toBe('kept')
  })

  it.each([{ signal: {} }, new AbortController().signal])('must be one, inside a limit: %#', (limit) => {
    const { proactor, conn } = pair()
    expect(() => proactor.read(1, conn, null, limit)).toThrow(withCode('ERR_INVALID_ARG_TYPE'))
    expect(proactor.close()).toEqual([])
  })
})

describe('a limit that passes during a stall', () => {
  it.each([
    ['timeout', () => ({ timeout: 0.001 })],
    ['deadline', () => ({ deadline: new Date(Date.now() + 1) })],
  ])('does not fail a connect, or what waits behind it, that is ready by its %s', async (_, limit) => {
    const proactor = newProactor()
    const listener = owned(fd.listen({ port: 0 }))
    const conn = proactor.connect('connect', fd.localAddress(listener), limit())
    proactor.write('write', conn, Buffer.from('x'), limit())
    proactor.read('read', conn, null, limit())
    proactor.end('end', conn, limit())
    let peer = -1
    while (peer < 0) peer = fd.accept(listener)
    fd.write(owned(peer), Buffer.from('y'))
    spin(0.02)
    expect((await collect(proactor, 4)).filter(({ error }) => error)).toEqual([])
  })

  it('does not fail any of many reads that are ready', async () => {
    const { proactor, conn, far } = pair()
    for (let count = 0; count < 500; count++) proactor.read(count, conn, Buffer.alloc(1), { timeout: 0.001 })
    fd.write(far, Buffer.alloc(500))
    spin(0.002)
    expect((await collect(proactor, 500)).filter(({ error }) => error)).toEqual([])
  })
})

it('a deadline follows the wall clock, and a timeout does not', async () => {
  const clock = new TestClock({ wallTime: new Date(1e12) })
  defer(() => clock.loop.destroy())
  const { proactor, conn } = pair({ loop: clock.loop })
  proactor.read('timeout', conn, null, { timeout: 60 })
  proactor.read('soon', conn, null, { deadline: new Date(1e12 + 30_000) })
  proactor.read('late', conn, null, { deadline: new Date(1e12 + 3_600_000) })
  clock.setWallTime(new Date(1e12 - 3_600_000))
  await clock.advance(61)
  expect(codes(await proactor.waitIO())).toEqual([['timeout', 'ERR_EV_DEADLINE']])
  clock.setWallTime(new Date(1e12 + 3_600_001))
  await turns(clock.loop)
  expect((await collect(proactor, 2)).map(({ context }) => context)).toEqual(['soon', 'late'])
})
