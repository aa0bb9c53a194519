import { randomBytes } from 'node:crypto'
import { openSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { readChunk } from '@node-libev/ev/fd'
import { chunks, close, configureSocket, copy, read, setNonblocking, shutdown, write } from '@node-libev/ev-promise'
import { describe, expect, it } from 'vitest'
import {
  folder,
  newLoop,
  openDescriptors,
  owned,
  pipe,
  printedWithFewDescriptors,
  pty,
  socketpair,
  turns,
  withCode,
} from '#support'
import { connected, pair } from '../../../test/support/sockets.js'

const DATA = randomBytes(1_500_000)
const failure = (promise) => promise.then(expect.unreachable, (error) => error)

async function readAll(fd) {
  const parts = []
  for await (const chunk of chunks(fd)) parts.push(chunk)
  return Buffer.concat(parts)
}

async function feed(fd, piece = DATA.length) {
  for (let offset = 0; offset < DATA.length; offset += piece) await write(fd, DATA.subarray(offset, offset + piece))
  close(fd)
}

const blocking = (open) => async () => {
  const ends = await open()
  for (const fd of ends) setNonblocking(fd, false)
  return ends
}

/** Each makes the end to read and the end to write. */
const PAIRS = {
  TCP: async () => (await connected({ port: 0 })).slice(0, 2),
  'Unix socket': socketpair,
  'blocking socket': blocking(socketpair),
  pipe,
  'blocking pipe': blocking(pipe),
  seqpacket: () => pair('seqpacket'),
  pty: () => pty({ raw: true }),
}

function file(flags, contents = '') {
  const path = join(folder(), 'file')
  writeFileSync(path, contents)
  return [owned(openSync(path, flags)), path]
}

/** Each makes a descriptor that gives DATA. */
const SOURCES = {
  ...Object.fromEntries(
    Object.entries(PAIRS).map(([name, open]) => [
      name,
      async () => {
        const [from, to] = await open()
        feed(to, name === 'seqpacket' ? 100_000 : undefined)
        return from
      },
    ]),
  ),
  file: () => file('r', DATA)[0],
}

const intoFile = (flags) => () => {
  const [fd, path] = file(flags)
  return [fd, () => readFileSync(path)]
}

/** Each makes a descriptor, and a function that ends it and gives what it got. */
const SINKS = {
  ...Object.fromEntries(
    Object.entries(PAIRS).map(([name, open]) => [
      name,
      async () => {
        const [from, to] = await open()
        const all = readAll(from)
        return [to, () => close(to) ?? all]
      },
    ]),
  ),
  file: intoFile('w'),
  'file opened to append': intoFile('a'),
}

describe('copy moves every byte', () => {
  // The two ends know nothing of each other, so each kind meets one that splices and one that does not.
  const cells = ['TCP', 'seqpacket'].flatMap((other) => [
    ...Object.keys(SOURCES).map((name) => [name, other]),
    ...Object.keys(SINKS).flatMap((name) => (name === 'TCP' || name === 'seqpacket' ? [] : [[other, name]])),
  ])

  it.each([...cells, ['file', 'file']])('from %s to %s', async (source, sink) => {
    const [from, [to, received]] = [await SOURCES[source](), await SINKS[sink]()]
    expect(await copy(from, to)).toBe(DATA.length)
    expect((await received()).equals(DATA)).toBe(true)
  })

  it('back to the socket that it came from', async () => {
    const [near, far] = socketpair()
    copy(near, near).then(() => shutdown(near))
    write(far, DATA).then(() => shutdown(far))
    expect((await readAll(far)).equals(DATA)).toBe(true)
  })

  it('on more connections than there are pipes to lend, and leaves none open', async () => {
    const copies = Array.from({ length: 24 }, () => [file('r', DATA)[0], ...socketpair()])
    await turns()
    const before = openDescriptors()
    const counts = copies.map(([from, to]) => copy(from, to).finally(() => shutdown(to)))
    await turns()
    expect(openDescriptors() - before).toBe(2 * 16)
    for (const [, , far] of copies) expect((await readAll(far)).equals(DATA)).toBe(true)
    expect(new Set(await Promise.all(counts))).toEqual(new Set([DATA.length]))
    expect(openDescriptors()).toBe(before)
  })

  it('in a process that has no descriptor left for a pipe', async () => {
    const output = await printedWithFewDescriptors(async () => {
      const [[from, feed], [to, far]] = [fd.socketpair(), fd.socketpair()]
      await promise.write(feed, 'all of it')
      fd.shutdown(feed)
      await promise.sleep(0)
      try {
        for (;;) fd.duplicate(from)
      } catch {}
      await promise.copy(from, to)
      fs.writeSync(1, fd.readChunk(far))
    })
    expect(output).toBe('all of it')
  })
})

it("keeps the bytes of a file, a pipe and a socket out of JavaScript's memory", async () => {
  const [from] = file('r', DATA)
  const [middle, far] = [pipe(), socketpair()]
  const [to, received] = intoFile('w')()
  // The kernel counts a byte here when read(2) copies it out to us.
  const bytesRead = () => readFileSync('/proc/thread-self/io', 'utf8').match(/rchar: (\d+)/)[1]
  const before = bytesRead()
  await Promise.all([
    copy(from, middle[1]).then(() => close(middle[1])),
    copy(middle[0], far[0]).then(() => close(far[0])),
    copy(far[1], to),
  ])
  expect(bytesRead() - before).toBeLessThan(DATA.length / 4)
  expect(received().equals(DATA)).toBe(true)
})

it('keeps datagrams apart, the empty one too', async () => {
  const [[from, feed], [to, far]] = [pair('seqpacket'), pair('datagram')]
  const messages = ['one', '', 'three']
  for (const message of messages) await write(feed, message)
  close(feed)
  expect(await copy(from, to)).toBe(8)
  expect(messages.map(() => String(readChunk(far)))).toEqual(messages)
})

it('lets Node run while the input never runs dry', async () => {
  const [from, to] = [openSync('/dev/zero', 'r'), openSync('/dev/null', 'w')].map(owned)
  const controller = new AbortController()
  const copying = failure(copy(from, to, { signal: controller.signal }))
  await setTimeout(5)
  controller.abort()
  expect(await copying).toEqual(withCode('ABORT_ERR'))
})

describe.each(['pipe', 'blocking socket'])('a copy from a %s that cannot go on', (source) => {
  it.each([
    ['ABORT_ERR', ({ controller }) => controller.abort()],
    ['ETIMEDOUT', () => {}, 30],
    ['EPIPE', ({ to }) => shutdown(to)],
    ['EBADF', ({ to }) => close(to)],
    ['ERR_EV_LOOP_DESTROYED', ({ loop }) => loop.destroy()],
  ])('fails with %s, and loses nothing', async (code, end, timeout) => {
    const [from, [to, far]] = [await SOURCES[source](), socketpair()]
    const [controller, loop] = [new AbortController(), newLoop()]
    const copying = failure(copy(from, to, { signal: controller.signal, loop, timeout }))
    const first = await read(far)
    await turns(loop, 10)
    end({ controller, to, loop })
    // A socket that has been shut down reports nothing until it has room.
    const early = code === 'EPIPE' ? await readAll(far) : Buffer.alloc(0)
    const error = await copying
    expect(error).toEqual(withCode(code))
    if (code !== 'EBADF') close(to)
    const delivered = Buffer.concat([first, early, await readAll(far)])
    expect(delivered.length).toBe(error.bytesWritten)
    expect(Buffer.concat([delivered, await readAll(from)]).equals(DATA)).toBe(true)
  })
})

it('fails when the source is reset', async () => {
  const [from, far] = await connected({ port: 0 })
  const copying = failure(copy(from, pipe()[1]))
  configureSocket(far, { linger: 0 })
  close(far)
  expect(await copying).toMatchObject({ code: 'ECONNRESET', bytesWritten: 0 })
})

it('fails when the destination is closed while the source is quiet', async () => {
  const [[from], [, to]] = [pipe(), pipe()]
  const copying = failure(copy(from, to))
  await turns()
  close(to)
  expect(await copying).toEqual(withCode('EBADF'))
})

it.each([
  ['ERR_INVALID_ARG_TYPE', /^from /, (_, to) => copy('in', to)],
  ['ERR_OUT_OF_RANGE', /^to /, (from) => copy(from, -1)],
  ['EBADF', /987/, (from) => copy(from, 987)],
  ['ERR_OUT_OF_RANGE', /'end'/, (from, to) => copy(from, to, { end: true })],
  ['ABORT_ERR', /aborted/, (from, to) => copy(from, to, { signal: AbortSignal.abort() })],
])('refuses with %s, saying %s, and takes nothing', async (code, message, misuse) => {
  const [[from, feed], [, to]] = [pipe(), pipe()]
  await write(feed, 'kept')
  expect(await failure(misuse(from, to))).toMatchObject({
    code,
    message: expect.stringMatching(message),
    bytesWritten: 0,
  })
  expect(String(await read(from))).toBe('kept')
})
