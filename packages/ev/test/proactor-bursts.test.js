// Many small writes at once, which the proactor copies together.
import * as fd from '@node-libev/ev/fd'
import { expect, it } from 'vitest'
import { collect, newProactor, pipe, socketpair } from '#support'

const PARTS = Array.from({ length: 60 }, (_, index) => Buffer.alloc(1000, index))
const outcomes = (results) => results.map(({ context, size, error }) => [context, size, error?.code])

function burst(parts = PARTS, [near, far] = socketpair()) {
  const proactor = newProactor()
  const conn = proactor.adopt(near)
  for (const [index, part] of parts.entries()) proactor.write(index, conn, part)
  return { proactor, conn, near, far }
}

it('each have a result with their own buffer, in order with the operations that follow', async () => {
  const { proactor, conn, far } = burst()
  proactor.write(60, conn, Buffer.from('limited'), { timeout: 3600 })
  proactor.write(61, conn, Buffer.from('last'))
  proactor.end(62, conn)
  const results = await collect(proactor, 63)
  expect(results.map(({ context }) => context)).toEqual([...Array(63).keys()])
  expect(PARTS.every((part, index) => results[index].buffer === part)).toBe(true)
  expect([fd.readChunk(far).equals(Buffer.concat([...PARTS, Buffer.from('limitedlast')])), fd.readChunk(far)]).toEqual([
    true,
    null,
  ])
})

it('account for every byte when only some fit', async () => {
  const ends = socketpair()
  fd.configureSocket(ends[0], { sendBufferSize: 8192 })
  const { proactor, conn, far } = burst(PARTS, ends)
  const early = await proactor.waitIO()
  const received = fd.readChunk(far)
  expect([early.length, received.length < 60_000, received.length % 1000 > 0]).toEqual([
    Math.floor(received.length / 1000),
    true,
    true,
  ])
  proactor.free(conn)
  const results = [...early, ...(await collect(proactor, 60 - early.length))]
  const all = Buffer.concat([received, fd.readChunk(far) ?? Buffer.alloc(0)])
  expect(results.map(({ context }) => context)).toEqual([...PARTS.keys()])
  expect(Buffer.concat(results.map(({ buffer, size }) => buffer.subarray(0, size))).equals(all)).toBe(true)
  expect(results.filter(({ size, error }) => (size === 1000) === Boolean(error))).toEqual([])
})

it.each([
  ['EPIPE', ({ far }) => fd.close(far)],
  ['EBADF', ({ near }) => fd.close(near)],
])('all fail with %s', async (code, end) => {
  const made = burst(PARTS.slice(0, 3))
  end(made)
  expect(outcomes(await collect(made.proactor, 3))).toEqual([0, 1, 2].map((index) => [index, 0, code]))
})

it('go out around one whose buffer has been detached', async () => {
  const parts = ['a', 'b', 'c'].map((letter) => Buffer.alloc(100, letter))
  const { proactor, far } = burst(parts, pipe().reverse())
  structuredClone(null, { transfer: [parts[1].buffer] })
  expect(outcomes(await collect(proactor, 3))).toEqual([
    [0, 100, undefined],
    [1, 0, 'ERR_EV_BUFFER_GONE'],
    [2, 100, undefined],
  ])
  expect(String(fd.readChunk(far))).toBe('a'.repeat(100) + 'c'.repeat(100))
})
