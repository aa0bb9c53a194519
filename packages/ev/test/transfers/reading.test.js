// Each kind of descriptor, read through each layer, in each situation.
import { READ } from '@node-libev/ev'
import { close, readChunk } from '@node-libev/ev/fd'
import { expect, it } from 'vitest'
import { spin, withCode } from '#support'
import { eachCell, expectQuiet, failure, lines, TIMED_OUT } from './cells.js'
import { ready } from './kinds.js'
import { READERS } from './layers.js'

const [FIRST, SECOND] = [lines(1, 1), lines(1, 2)]
const NOTHING = Buffer.alloc(0)

eachCell('input', READERS, ({ kind, layer, open, expectMode }) => {
  if (kind.neverEmpty) {
    it('gives what there is, and then the end', async () => {
      const { fd, send } = open()
      send?.(FIRST)
      const reader = layer.open(fd)
      if (send) expect(await reader.next(8)).toEqual(FIRST)
      expect(await reader.next(8)).toBe(null)
      expectMode(fd)
    })
  } else {
    it('waits for its peer without spinning, gives its bytes, and ends only when that does', async () => {
      const { fd, send, end } = open()
      const reader = layer.open(fd)
      const first = reader.next(8)
      await expectQuiet(first)
      send(FIRST)
      expect(await first).toEqual(FIRST)

      // Bytes that nobody has asked for yet.
      send(SECOND)
      await expectQuiet()
      if (!kind.endless && !kind.endDiscards) end()
      expect(await reader.next(8)).toEqual(SECOND)
      expectMode(fd)
      const last = reader.next(8)
      if (kind.endless || kind.endDiscards) await expectQuiet(last)
      if (kind.endless) close(fd)
      else if (kind.endDiscards) end()
      expect(await last.catch(({ code }) => code)).toBe(kind.endless ? 'EBADF' : null)
    })

    it('fails when it is closed while it waits', async () => {
      const { fd } = open()
      const waiting = failure(layer.open(fd).next(8))
      await expectQuiet(waiting)
      close(fd)
      expect(await waiting).toEqual(withCode('EBADF'))
    })

    it('takes nothing after an abort', async () => {
      const { fd, send } = open()
      const controller = new AbortController()
      const waiting = failure(layer.open(fd, controller).next(8))
      await expectQuiet(waiting)
      send(FIRST)
      controller.abort()
      expect(await waiting).toEqual(withCode('ABORT_ERR'))
      await expectQuiet()
      ready(fd, READ)
      expect(readChunk(fd)).toEqual(FIRST)
    })
  }

  // An Observable has no deadline of its own.
  if (!layer.isRx) {
    it('is not timed out by a stall during which the bytes came', async () => {
      const { fd, send } = open()
      if (kind.neverEmpty) send?.(FIRST)
      const waiting = layer.open(fd, { timeout: 1, signal: new AbortController().signal }).next(8)
      if (!kind.neverEmpty) send(FIRST)
      ready(fd, READ)
      spin(0.002)
      expect(await waiting).toEqual(send ? FIRST : null)
    })
  }

  if (!layer.isRx && !kind.neverEmpty) {
    it('is timed out while nothing comes', async () => {
      expect((await failure(layer.open(open().fd, { timeout: 1 }).next(8))).code).toEqual(TIMED_OUT)
    })
  }

  if (kind.hasMessages) {
    it('gives one datagram at a time, and takes no empty one for the end', async () => {
      const { fd, send, end } = open()
      for (const message of [FIRST, NOTHING, SECOND, NOTHING]) send(message)
      if (!kind.endless) end()
      const reader = layer.open(fd)
      const expected = layer.joins ? [FIRST, SECOND] : [FIRST, NOTHING, SECOND, NOTHING]
      for (const message of expected) expect(await reader.next(8)).toEqual(message)
      if (!kind.endless) expect(await reader.next(8)).toBe(null)
    })
  }
})
