// drain, as far as a pty shows it: its place among the writes. test/drivers has ports whose output takes time.
import { close, writeNow } from '@node-libev/ev/fd'
import { Proactor } from '@node-libev/ev/proactor'
import { lastValueFrom, of } from 'rxjs'
import { describe, expect, it } from 'vitest'
import { defer, pipe, pty, socketpair } from '#support'
import * as promised from '../../../ev-promise/dist/index.js'
import * as rx from '../../../ev-rx/dist/index.js'

const FLOOD = Buffer.alloc(200_000)

const WRITERS = {
  'ev-promise': (fd) => promised.write(fd, FLOOD),
  'ev-rx': (fd) => lastValueFrom(of(FLOOD).pipe(rx.writeTo(fd))),
  'a stream': (fd) => new Promise((resolve) => promised.toWritable(fd).end(FLOOD, resolve)),
  'the proactor': (fd) => {
    const proactor = new Proactor()
    defer(() => proactor.close())
    proactor.write('flood', proactor.adopt(fd), FLOOD)
    return proactor.waitIO()
  },
}

describe.each([
  ['ev-promise', promised.drain],
  ['ev-rx', (...args) => lastValueFrom(rx.drain(...args))],
])('drain of %s', (_, drain) => {
  it.each(Object.keys(WRITERS))('comes after a write of %s', async (writer) => {
    const [controller, terminal] = pty({ raw: true })
    let received = 0
    const written = WRITERS[writer](terminal)
    const receivedAtDrain = drain(terminal).then(() => received)
    while (received < FLOOD.length) received += (await promised.read(controller)).length
    // A pty holds less than this.
    expect(FLOOD.length - (await receivedAtDrain)).toBeLessThan(100_000)
    await written
  })

  it.each([
    ['a hang-up', 0, 'EIO'],
    ['a close', 1, 'EBADF'],
  ])('ends at %s', async (_, side, code) => {
    const sides = pty({ raw: true })
    const waits = Promise.allSettled([promised.write(sides[1], FLOOD), drain(sides[1])])
    close(sides[side])
    expect((await waits).map(({ reason }) => reason?.code)).toEqual([code, code])
  })

  it.each([
    [() => [], 'ERR_INVALID_ARG_TYPE', /^fd/],
    [() => [1 << 30], 'EBADF', /fd \d+/],
    [() => [pipe()[1]], 'ENOTTY', /fd \d+/],
    [() => [socketpair()[0]], 'ENOTTY', /fd \d+/],
    [() => [pty()[1], 100], 'ERR_INVALID_ARG_TYPE', /^options/],
    [() => [pty()[1], { timeOut: 1 }], 'ERR_OUT_OF_RANGE', /timeOut/],
  ])('refuses bad call %#', async (args, code, message) => {
    await expect(drain(...args())).rejects.toMatchObject({ code, message: expect.stringMatching(message) })
  })
})

it('lets later writes go on when it has timed out', async () => {
  const [controller, terminal] = pty({ raw: true })
  let sent = 0
  for (let count = 0; count >= 0; count = writeNow(terminal, Buffer.alloc(1024))) sent += count
  const first = promised.write(terminal, FLOOD)
  const timedOut = promised.drain(terminal, { timeout: 1 })
  const last = promised.write(terminal, 'last')
  await expect(timedOut).rejects.toMatchObject({ code: 'ETIMEDOUT' })
  expect(String((await promised.readFull(controller, sent + FLOOD.length + 4)).subarray(-4))).toBe('last')
  await Promise.all([first, last])
})
