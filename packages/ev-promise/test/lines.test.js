import { closeSync, openSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import * as sync from '@node-libev/ev/fd'
import * as ev from '@node-libev/ev-promise'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { collect, folder, newProactor, owned, pipe, printed, pty, runs, socketpair, turns, withCode } from '#support'

const put = (fd, data) => sync.writeNow(fd, Buffer.from(data))
const TIMED_OUT = withCode('ETIMEDOUT')
const LIMIT = withCode('ERR_EV_LIMIT')

async function all(iterable) {
  const values = []
  for await (const value of iterable) values.push(value)
  return values
}

/** The reading end of a pipe that has `data` in it, and whose writer stays unless `end`. */
function holding(data, end = false) {
  const [from, to] = pipe()
  put(to, data)
  if (end) ev.close(to)
  return from
}

describe('against a plain split of the whole input', () => {
  const text = fc.array(fc.constantFrom('a', 'b', 'ab', '\r', '\n', '\r\n', '°', '€', '😀'), { maxLength: 30 })
  const cuts = fc.array(fc.integer({ min: 1, max: 7 }), { minLength: 1, maxLength: 8 })
  const delimiters = fc.constantFrom('\n', '\r\n', 'aab', 'abab', '€', '\r\n\r\n')

  /** Sends the bytes in pieces, and after each calls `next` until that times out. Returns what it gave. */
  async function inPieces(bytes, sizes, next) {
    const [from, to] = sync.pipe()
    const results = []
    async function takeAll() {
      try {
        for (let result = await next(from); result !== null; result = await next(from)) results.push(result)
      } catch (error) {
        if (error.code !== 'ETIMEDOUT') results.push(error.code)
        return error.code === 'ETIMEDOUT'
      }
    }
    let going = true
    for (let at = 0, index = 0; going && at < bytes.length; index++) {
      at += put(to, bytes.subarray(at, at + sizes[index % sizes.length]))
      going = await takeAll()
    }
    ev.close(to)
    if (going) await takeAll()
    ev.close(from)
    return results
  }

  function plainSplit(input, separator, maxBytes = Infinity) {
    const lines = input.split(separator)
    if (lines.at(-1) === '') lines.pop()
    const tooLong = lines.findIndex((line) => Buffer.byteLength(line) > maxBytes)
    return tooLong < 0 ? lines : [...lines.slice(0, tooLong), 'ERR_EV_LIMIT']
  }

  it('readLine gives the same lines, and the same refusal, wherever the input is cut', async () => {
    const limits = fc.option(fc.nat(12), { nil: undefined, freq: 2 })
    const separators = fc.option(delimiters, { nil: undefined, freq: 2 })
    const property = fc.asyncProperty(text, cuts, separators, limits, async (parts, sizes, delimiter, maxBytes) => {
      const input = parts.join('')
      const next = (fd) => ev.readLine(fd, { delimiter, maxBytes, timeout: 0 })
      expect(await inPieces(Buffer.from(input), sizes, next)).toEqual(plainSplit(input, delimiter ?? /\r?\n/, maxBytes))
    })
    await fc.assert(property, runs(150))
  })

  it('readUntil gives the same pieces, with their delimiters', async () => {
    const property = fc.asyncProperty(text, cuts, delimiters, async (parts, sizes, delimiter) => {
      const input = parts.join('')
      const pieces = await inPieces(Buffer.from(input), sizes, (fd) => ev.readUntil(fd, delimiter, { timeout: 0 }))
      const expected = input
        .split(delimiter)
        .map((piece, index, { length }) => piece + (index < length - 1 ? delimiter : ''))
      expect(pieces.map(String)).toEqual(expected.filter(Boolean))
    })
    await fc.assert(property, runs(80))
  })

  it('lines gives the same of many short lines, be they ASCII, UTF-8 or neither', async () => {
    const ascii = fc.constantFrom('\n', '\r\n', '\r', 'a', 'ab', 'some more text '.repeat(4))
    const rare = fc.constantFrom('\xc2\xb0', '\xff', '\xe2\x82')
    const part = fc.oneof({ arbitrary: ascii, weight: 200 }, { arbitrary: rare, weight: 1 })
    const parts = fc.array(part, { maxLength: 900, size: 'max' })
    const property = fc.asyncProperty(parts, fc.constantFrom(undefined, '\n', 'aab', '°'), async (texts, delimiter) => {
      const bytes = Buffer.from(texts.join(''), 'latin1')
      expect(await all(ev.lines(holding(bytes, true), { delimiter }))).toEqual(
        plainSplit(String(bytes), delimiter ?? /\r?\n/),
      )
    })
    await fc.assert(property, runs(60))
  })

  it('lines gives the same of long and short lines, written in large pieces', async () => {
    const lengths = fc.array(fc.oneof(fc.nat(3), fc.nat(100), fc.nat(100), fc.nat(50_000)), {
      maxLength: 80,
      size: 'max',
    })
    const property = fc.asyncProperty(lengths, fc.integer({ min: 500, max: 100_000 }), async (counts, size) => {
      const input = counts.map((count, index) => 'é€x'[index % 3].repeat(count) + (index % 2 ? '\r\n' : '\n')).join('')
      const bytes = Buffer.from(input)
      const [from, to] = socketpair()
      const reading = all(ev.lines(from))
      for (let at = 0; at < bytes.length; at += size) await ev.write(to, bytes.subarray(at, at + size))
      ev.close(to)
      expect(await reading).toEqual(plainSplit(input, /\r?\n/))
    })
    await fc.assert(property, runs(15))
  })
})

describe('what a line reader took and did not deliver', () => {
  const LEAVERS = {
    'a line': (fd) => ev.readLine(fd),
    'a break': async (fd) => {
      for await (const _ of ev.lines(fd)) break
    },
    'a timeout': async (fd) => {
      await ev.readLine(fd)
      await expect(ev.readUntil(fd, '!', { timeout: 1 })).rejects.toEqual(TIMED_OUT)
    },
    'an abort': async (fd) => {
      await ev.readLine(fd)
      await expect(ev.readLine(fd, { signal: AbortSignal.timeout(1) })).rejects.toEqual(withCode('ABORT_ERR'))
    },
    'a refusal': async (fd) => {
      await ev.readLine(fd)
      await expect(ev.lines(fd, { maxBytes: 3 }).next()).rejects.toEqual(LIMIT)
    },
  }

  const into = (read) => (fd) => {
    const buffer = Buffer.alloc(9)
    return buffer.subarray(0, read(fd, buffer))
  }

  const READERS = {
    read: (fd) => ev.read(fd),
    readFull: (fd) => ev.readFull(fd, 4),
    receive: async (fd) => (await ev.receive(fd)).bytes,
    toReadable: async (fd) => (await ev.toReadable(fd).take(1).toArray())[0],
    'readable, then readChunk': (fd) => ev.readable(fd).then(() => sync.readChunk(fd)),
    'once, then readNow': (fd) => ev.once(fd, ev.READ).then(() => into(sync.readNow)(fd)),
    'the plain read': into(sync.read),
    receiveMessage: (fd) => sync.receiveMessage(fd).bytes,
    'the proactor': async (fd) => {
      const proactor = newProactor()
      proactor.read(null, proactor.adopt(fd))
      const [{ buffer, size }] = await collect(proactor, 1)
      return buffer.subarray(0, size)
    },
  }

  async function check(leave, read) {
    const [near, far] = socketpair()
    put(far, 'head\nrest')
    await leave(near)
    expect(String(await read(near))).toBe('rest')
  }

  it.each(Object.keys(LEAVERS))('is still there after %s', (name) => check(LEAVERS[name], READERS.read))
  it.each(Object.keys(READERS))('comes first for %s', (name) => check(ev.readLine, READERS[name]))

  it('wakes a readable that was waiting already', async () => {
    const [from, to] = pipe()
    const waiting = ev.readable(from)
    await turns()
    put(to, 'a\nb\n')
    expect(await ev.readLine(from)).toBe('a')
    await waiting
    expect(await ev.readLine(from)).toBe('b')
    await expect(ev.readable(from, { timeout: 1 })).rejects.toEqual(TIMED_OUT)
  })

  it.each([
    ['closeSync', closeSync],
    ['close', ev.close],
  ])('does not pass to the same file, opened again after %s', async (_, close) => {
    const path = join(folder(), 'file')
    writeFileSync(path, 'one\ntwo\n')
    for (const read of [ev.readLine, ev.readLine, async (fd) => String(sync.readChunk(fd)).slice(0, 3), ev.readLine]) {
      const fd = openSync(path)
      expect(await read(fd)).toBe('one')
      close(fd)
    }
  })

  it('does not pass to the next pty with the same number', async () => {
    const [controller, terminal] = ev.pty()
    put(terminal, 'one\ntwo')
    expect(await ev.readLine(controller)).toBe('one')
    await expect(ev.readLine(controller, { timeout: 5 })).rejects.toEqual(TIMED_OUT)
    for (const fd of [controller, terminal]) ev.close(fd)
    const [next, itsTerminal] = pty()
    put(itsTerminal, 'three\n')
    expect([next, await ev.readLine(next)]).toEqual([controller, 'three'])
  })

  it('goes with the rest of the input that is discarded', async () => {
    const [controller, terminal] = pty()
    put(controller, 'one;stale\n')
    await ev.readUntil(terminal, ';')
    ev.discard(terminal, 'input')
    put(controller, 'fresh\n')
    expect(await ev.readLine(terminal)).toBe('fresh')
  })

  it('is searched afresh for another delimiter', async () => {
    const from = holding('login: ')
    await expect(ev.readLine(from, { timeout: 1 })).rejects.toEqual(TIMED_OUT)
    expect(String(await ev.readUntil(from, ':'))).toBe('login:')
  })
})

describe('the line readers', () => {
  it('give calls that overlap their lines in order', async () => {
    const from = holding('a\n\nb\r\nc', true)
    expect(await Promise.all([1, 2, 3, 4, 5].map(() => ev.readLine(from)))).toEqual(['a', '', 'b', 'c', null])
  })

  it('end at a terminal whose input ends after an unfinished line', async () => {
    const [controller, terminal] = pty()
    put(controller, 'a\nb\x04\x04')
    expect(await all(ev.lines(terminal))).toEqual(['a', 'b'])
  })

  it('join datagrams', async () => {
    const [near, far] = ev.socketpair({ type: 'datagram' }).map(owned)
    for (const message of ['a', '', 'b\nc', '\n']) put(far, message)
    expect([await ev.readLine(near), await ev.readLine(near)]).toEqual(['ab', 'c'])
  })

  it('take 1 MiB by default, and refuse the byte after it without waiting for more', async () => {
    const [near, far] = socketpair()
    const longest = 'x'.repeat(2 ** 20)
    const writing = ev.write(far, `${longest}\r\n${longest}y`)
    expect((await ev.readLine(near)) === longest).toBe(true)
    await expect(ev.readLine(near)).rejects.toEqual(LIMIT)
    await writing
    expect((await ev.readUntil(near, 'y', { maxBytes: Infinity })).length).toBe(2 ** 20 + 1)
  })

  it('let timers run while lines keep coming', async () => {
    let fired = false
    setTimeout(() => (fired = true))
    for await (const _ of ev.lines(owned(openSync('/dev/zero')), { delimiter: '\0' })) if (fired) break
    expect(fired).toBe(true)
  })

  it('do not let a short piece keep a large buffer alive', async () => {
    const [near, far] = socketpair()
    const writing = ev.write(far, `a;${'x'.repeat(500_000)};b;rest`)
    const pieces = [await ev.readUntil(near, ';'), await ev.readUntil(near, ';'), await ev.readUntil(near, ';')]
    await writing
    for (const short of [pieces[0], pieces[2], await ev.read(near)]) {
      expect(short.buffer.byteLength).toBeLessThanOrEqual(Buffer.from('pooled').buffer.byteLength)
    }
  })

  it('search and copy a line that trickles in across timeouts only a few times over', async () => {
    const output = await printed(async () => {
      let touched = 0
      const { indexOf, copy } = Buffer.prototype
      Buffer.prototype.indexOf = function (needle, from = 0) {
        touched += this.length - from
        return indexOf.call(this, needle, from)
      }
      Buffer.prototype.copy = function (...args) {
        const size = copy.apply(this, args)
        touched += size
        return size
      }
      const [from, to] = fd.pipe()
      for (let piece = 0; piece < 200; piece++) {
        fd.writeNow(to, Buffer.alloc(100, 'x'))
        await assert.rejects(promise.readLine(from, { timeout: 0 }), { code: 'ETIMEDOUT' })
      }
      fd.writeNow(to, Buffer.from('\n'))
      console.log(touched / (await promise.readLine(from)).length)
    })
    expect(Number(output)).toBeGreaterThanOrEqual(1)
    expect(Number(output)).toBeLessThan(4)
  })

  it.each([
    ['readLine', [{ delimiter: '' }], 'ERR_OUT_OF_RANGE', 'options.delimiter'],
    ['lines', [{ delimiter: /\n/ }], 'ERR_INVALID_ARG_TYPE', 'options.delimiter'],
    ['readLine', [{ maxBytes: -1 }], 'ERR_OUT_OF_RANGE', 'options.maxBytes'],
    ['lines', [{ maxBytes: '1' }], 'ERR_INVALID_ARG_TYPE', 'options.maxBytes'],
    ['readLine', [{ encoding: 'latin1' }], 'ERR_OUT_OF_RANGE', "'encoding'"],
    ['lines', [{ timeOut: 1 }], 'ERR_OUT_OF_RANGE', "'timeOut'"],
    ['readUntil', [], 'ERR_INVALID_ARG_TYPE', 'delimiter'],
    ['readUntil', [Buffer.alloc(0)], 'ERR_OUT_OF_RANGE', 'delimiter'],
    ['readUntil', [';', { delimiter: ';' }], 'ERR_OUT_OF_RANGE', "'delimiter'"],
  ])('refuse %s(fd, ...%j), and take nothing', async (name, args, code, argument) => {
    const from = holding('a\n')
    const result = { ...ev }[name](from, ...args)
    await expect(result.next?.() ?? result).rejects.toMatchObject({ code, message: expect.stringContaining(argument) })
    expect(await ev.readLine(from)).toBe('a')
  })
})
