// Each kind of descriptor, written through each layer, in each situation.
import { setImmediate } from 'node:timers/promises'
import { WRITE } from '@node-libev/ev'
import { close, writeNow } from '@node-libev/ev/fd'
import { expect, it } from 'vitest'
import { spin, turns, withCode } from '#support'
import { eachCell, expectQuiet, lines, TIMED_OUT } from './cells.js'
import { ready } from './kinds.js'
import { WRITERS } from './layers.js'

const LINE = lines(1)
/** More than any of the kinds can hold. */
const MUCH = lines(50_000)
const MESSAGE = MUCH.subarray(0, 8000)

/** The pieces in which `length` bytes arrive. */
async function receiveAll(receive, length) {
  const pieces = []
  for (let left = length; left > 0; ) {
    const piece = receive()
    if (piece) left -= piece.length
    if (piece) pieces.push(piece)
    else await setImmediate()
  }
  return pieces
}

eachCell('output', WRITERS, ({ kind, layer, open, expectMode }) => {
  it('gets small writes across in order, and keeps apart what must stay apart', async () => {
    const { fd, receive } = open()
    const writer = layer.open(fd)
    const parts = kind.isCounter
      ? [1, 2, 3].map((count) => Buffer.from([count, 0, 0, 0, 0, 0, 0, 0]))
      : [1, 2, 3].map((n) => lines(n, n))
    await Promise.all(parts.map(writer.write))
    expectMode(fd)
    if (kind.discards) return
    const pieces = await receiveAll(receive, kind.isCounter ? 8 : 48)
    if (kind.isCounter) expect(pieces[0].readBigUInt64LE()).toBe(6n)
    else if (kind.hasMessages) expect(pieces).toEqual(parts)
    else expect(Buffer.concat(pieces)).toEqual(Buffer.concat(parts))
  })

  if (kind.hasMessages) {
    it('sends an empty write as an empty datagram', async () => {
      const { fd, receive } = open()
      const parts = [LINE, Buffer.alloc(0), LINE]
      await Promise.all(parts.map(layer.open(fd).write))
      expect(await receiveAll(receive, 16)).toEqual(parts)
    })
  }

  if (!layer.isRx) {
    it('is not timed out by a stall while there is room', async () => {
      const writing = layer.open(open().fd, { timeout: 1, signal: new AbortController().signal }).write(LINE)
      spin(0.002)
      await expect(writing.then(() => 'written')).resolves.toBe('written')
    })
  }

  if (kind.neverFull) return

  /** Begins a write that cannot finish. A message goes whole or not at all, so for those `before` bytes fill up. */
  function stuck(limit) {
    const peer = open()
    let before = 0
    while (kind.hasMessages && writeNow(peer.fd, MESSAGE) > 0) before += MESSAGE.length
    const bytes = kind.hasMessages ? MESSAGE : MUCH
    const writing = layer.open(peer.fd, limit).write(bytes)
    return {
      ...peer,
      before,
      bytes,
      writing,
      failed: writing.then(
        () => 'no failure',
        (error) => error,
      ),
    }
  }

  /** Asserts that exactly the bytes that the error counts have gone out. */
  async function expectAccounted({ receive, before, bytes }, { bytesWritten }) {
    // A canonical terminal holds back a line that is not finished.
    const expected = bytes.subarray(0, kind.holdsLines ? bytesWritten - (bytesWritten % 8) : bytesWritten)
    const got = Buffer.concat(await receiveAll(receive, before + expected.length)).subarray(before)
    expect(got.equals(expected)).toBe(true)
    await turns()
    expect(receive()).toBe(undefined)
  }

  it('waits for room without spinning, and loses nothing', async () => {
    const { fd, receive, before, bytes, writing, failed } = stuck()
    await expectQuiet(failed)
    expectMode(fd)
    const [pieces] = await Promise.all([receiveAll(receive, before + bytes.length), writing])
    expect(Buffer.concat(pieces).subarray(before).equals(bytes)).toBe(true)
  })

  it('fails when the peer hangs up in mid-write, and says how much went out', async () => {
    const { hangUp, bytes, failed } = stuck()
    await expectQuiet(failed)
    hangUp()
    const { code, bytesWritten } = await failed
    expect(code).toMatch(kind.isTerminal ? /^EIO$/ : /^(EPIPE|ECONNRESET|ECONNREFUSED)$/)
    expect([bytesWritten > 0, bytesWritten < bytes.length]).toEqual([!kind.hasMessages, true])
    await expectQuiet()
  })

  it('fails when it is closed while it waits', async () => {
    const { fd, failed } = stuck()
    await expectQuiet(failed)
    close(fd)
    expect(await failed).toMatchObject({ code: 'EBADF', bytesWritten: expect.any(Number) })
  })

  it('writes no more after an abort', async () => {
    const controller = new AbortController()
    const write = stuck(controller)
    await expectQuiet(write.failed)
    controller.abort()
    const error = await write.failed
    expect(error).toEqual(withCode('ABORT_ERR'))
    if (layer.isRx) await expectQuiet()
    else await expectAccounted(write, error)
  })

  if (!layer.isRx) {
    it('is not timed out by a stall during which room was made', async () => {
      const { fd, receive } = open()
      while (writeNow(fd, MESSAGE) > 0);
      const writing = layer.open(fd, { timeout: 1 }).write(LINE)
      // Let every layer find that there is no room, with no turn of the loop.
      await null
      while (receive());
      ready(fd, WRITE)
      spin(0.002)
      await expect(writing.then(() => 'written')).resolves.toBe('written')
    })

    it('is timed out while there is no room, and says how much went out', async () => {
      const write = stuck({ timeout: 1 })
      const error = await write.failed
      expect(error.code).toEqual(TIMED_OUT)
      await expectAccounted(write, error)
    })
  }
})
