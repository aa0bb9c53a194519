import { randomBytes } from 'node:crypto'
import { constants, createReadStream, openSync, readFileSync, writeFileSync, writeSync } from 'node:fs'
import { join } from 'node:path'
import { Readable, Writable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { accept, connect, listen, localAddress, readChunk, setNonblocking } from '@node-libev/ev/fd'
import * as ev from '@node-libev/ev-promise'
import { describe, expect, it } from 'vitest'
import {
  commandOf,
  fifoPath,
  folder,
  newLoop,
  outputOf,
  owned,
  pipe,
  pty,
  socketpair,
  start,
  turns,
  withCode,
} from '#support'

const { chunks, close, read, readable, readFull, toReadable, toWritable, writable, write } = ev
const BIG = randomBytes(1 << 20)
const modeOf = (fd) => readFileSync(`/proc/self/fdinfo/${fd}`, 'utf8').match(/flags:\s*(\d+)/)[1]
const failure = (promise) => promise.then(expect.unreachable, (error) => error)
const codes = async (waits) => (await Promise.allSettled(waits)).map(({ reason }) => reason?.code)

async function readAll(fd) {
  const parts = []
  for await (const chunk of chunks(fd)) parts.push(chunk)
  return Buffer.concat(parts)
}

function fifo() {
  const path = fifoPath()
  return [constants.O_RDONLY, constants.O_WRONLY].map((mode) => owned(openSync(path, mode | constants.O_NONBLOCK)))
}

async function tcp() {
  const listener = owned(listen({ host: '127.0.0.1', port: 0 }))
  const client = owned(connect(localAddress(listener)))
  await Promise.all([readable(listener), writable(client)])
  return [owned(accept(listener)), client]
}

const KINDS = { pipe, FIFO: fifo, 'Unix socket': socketpair, 'TCP socket': tcp, terminal: () => pty({ raw: true }) }

describe.each(Object.keys(KINDS).flatMap((kind) => ['non-blocking', 'blocking'].map((mode) => [mode, kind])))(
  'a %s %s',
  (mode, kind) => {
    async function open() {
      const ends = await KINDS[kind]()
      for (const fd of ends) setNonblocking(fd, mode === 'non-blocking')
      return ends
    }

    it('carries more than it can hold, and keeps its mode', async () => {
      const [from, to] = await open()
      const before = [from, to].map(modeOf)
      const reading = readFull(from, BIG.length)
      await turns()
      const writing = write(to, BIG)
      expect([from, to].map(modeOf)).toEqual(before)
      expect((await Promise.all([reading, writing]))[0].equals(BIG)).toBe(true)
      expect([from, to].map(modeOf)).toEqual(before)
    })

    it('does not hold the loop up while it is silent, and is read to its end', async () => {
      const [from, to] = await open()
      await expect(read(from, { timeout: 2 })).rejects.toEqual(withCode('ETIMEDOUT'))
      await write(to, 'é')
      expect(await readFull(from, 2)).toEqual(Buffer.from('é'))
      const all = readAll(from)
      await write(to, new Uint8Array([1, 2, 3]))
      close(to)
      expect(await all).toEqual(Buffer.from([1, 2, 3]))
      expect(await read(from)).toBe(null)
    })
  },
)

describe('inherited, blocking standard input', () => {
  it.each([
    ['pipe', pipe],
    ['socket', socketpair],
    ['terminal', () => pty().reverse()],
  ])('is read from a %s without freezing the loop or changing its mode', async (_, open) => {
    const [from, to] = open()
    setNonblocking(from, false)
    const before = modeOf(from)
    const command = commandOf(async () => {
      await promise.read(0, { timeout: 5 }).catch(({ code }) => console.log(code))
      const line = promise.read(0)
      await promise.sleep(5)
      console.log('waiting')
      await promise.write(1, await line)
    })
    const program = start(command, { stdio: [from, 'pipe', 'pipe'] })
    await program.until(/waiting/)
    expect(modeOf(from)).toBe(before)
    writeSync(to, 'hello\n')
    expect(await outputOf(program.ended)).toBe('ETIMEDOUT\nwaiting\nhello')
    expect(modeOf(from)).toBe(before)
  })
})

describe('many waiters on one descriptor', () => {
  it('all see that it is ready', async () => {
    const [near, far] = socketpair()
    let woken = 0
    const readers = Array.from({ length: 200 }, () => readable(near).then(() => woken++))
    await Promise.all([writable(near), writable({ fd: near }), turns()])
    expect(woken).toBe(0)
    writeSync(far, 'x')
    await Promise.all(readers)
    expect(woken).toBe(200)
  })

  it('are all rejected by close', async () => {
    const [fd] = socketpair()
    const waits = [write(fd, BIG), write(fd, 'x'), read(fd), read(fd), readFull(fd, 1), chunks(fd).next()]
    await turns()
    waits.push(readable(fd), readable(fd), writable(fd), ev.once(fd, ev.READ))
    close(fd)
    expect(await codes(waits)).toEqual(waits.map(() => 'EBADF'))
  })

  it.each([
    ['at once', () => {}],
    ['later', turns],
  ])('leave alone the next file of that number, when closed %s', async (_, pause) => {
    const [fd, peer] = socketpair()
    const stale = [read(fd), read(fd), write(fd, BIG), write(fd, 'stale')]
    await pause()
    for (const end of [fd, peer]) close(end)
    const [near, far] = socketpair()
    expect(near).toBe(fd)
    writeSync(far, 'new')
    const fresh = Promise.all([read(near), write(near, 'fresh')])
    expect(await codes(stale)).toEqual(stale.map(() => 'EBADF'))
    expect(String((await fresh)[0])).toBe('new')
    expect(String(readChunk(far))).toBe('fresh')
  })

  it('read in the order of the calls', async () => {
    const [from, to] = pipe()
    const reads = Promise.all([readFull(from, 2), readFull(from, 0), readFull(from, 3), read(from)])
    for (const part of ['a', 'bcd', 'efg']) await write(to, part).then(() => turns())
    expect((await reads).map(String)).toEqual(['ab', '', 'cde', 'fg'])
  })

  it('write in the order of the calls, without the one that was aborted', async () => {
    const [from, to] = pipe()
    const controller = new AbortController()
    const parts = Array.from({ length: 2000 }, (_, index) => randomBytes(index % 500 === 0 ? 200_000 : index % 7))
    const writes = parts.map((part, index) => write(to, part, index === 3 ? { signal: controller.signal } : undefined))
    controller.abort()
    await expect(writes[3]).rejects.toMatchObject({ name: 'AbortError', bytesWritten: 0 })
    const [got] = await Promise.all([readAll(from), Promise.allSettled(writes).then(() => close(to))])
    expect(got.equals(Buffer.concat(parts.toSpliced(3, 1)))).toBe(true)
  })

  it('hear of the end of their own loop while in line', async () => {
    const [from, to] = pipe()
    const loop = newLoop()
    const waits = [read(from), read(from, { loop })]
    loop.destroy()
    waits.push(read(from, { loop }))
    expect(await codes(waits.slice(1))).toEqual(['ERR_EV_LOOP_DESTROYED', 'ERR_EV_LOOP_DESTROYED'])
    writeSync(to, 'x')
    expect(String(await waits[0])).toBe('x')
  })
})

describe.each([
  ['a timeout', 'ETIMEDOUT', () => ({ timeout: 10 })],
  [
    'an abort',
    'ABORT_ERR',
    () => {
      const controller = new AbortController()
      turns(undefined, 6).then(() => controller.abort())
      return { signal: controller.signal }
    },
  ],
])('%s loses no byte', (_, code, options) => {
  it('of readFull, which gives them on its error', async () => {
    const [from, to] = pipe()
    writeSync(to, 'abc')
    expect(await failure(readFull(from, 5, options()))).toMatchObject({ code, bytes: Buffer.from('abc') })
    writeSync(to, 'de')
    expect(String(await read(from))).toBe('de')
  })

  it('of write, which says how many went out', async () => {
    const [from, to] = pipe()
    const error = await failure(write(to, BIG, options()))
    expect(error.code).toBe(code)
    expect(error.bytesWritten).toBeGreaterThan(0)
    const [got] = await Promise.all([readAll(from), write(to, BIG.subarray(error.bytesWritten)).then(() => close(to))])
    expect(got.equals(BIG)).toBe(true)
  })

  it('of toReadable, whose consumer is slow', async () => {
    const [from, to] = pipe()
    writeSync(to, 'abc')
    const stream = toReadable(from, options()).on('error', () => {})
    stream.read(0)
    await ev.sleep(20).then(() => turns(undefined, 10))
    const got = []
    const consume = async () => {
      for await (const chunk of stream) got.push(String(chunk))
    }
    expect([(await failure(consume())).code, got]).toEqual([code, ['abc']])
  })
})

describe('read and write', () => {
  it('take nothing for reads that are aborted while bytes are there', async () => {
    const [from, to] = pipe()
    writeSync(to, 'abc')
    const controller = new AbortController()
    const reads = [read(from, controller), read(from, controller)].map(failure)
    controller.abort()
    expect(await Promise.all(reads)).toMatchObject([{ name: 'AbortError' }, { name: 'AbortError' }])
    expect(String(await read(from, { timeout: 0 }))).toBe('abc')
  })

  it('report an early end, with what came before it', async () => {
    const [from, to] = pipe()
    writeSync(to, 'abc')
    close(to)
    expect(await failure(readFull(from, 4))).toMatchObject({ code: 'EOF', bytes: Buffer.from('abc') })
  })

  it.each([pipe, socketpair])('report a reader that has gone: %#', async (open) => {
    const [from, to] = open()
    close(from)
    expect(await failure(write(to, 'x'))).toMatchObject({ code: 'EPIPE', bytesWritten: 0 })
  })

  it('work on regular files', async () => {
    const path = join(folder(), 'file')
    await write(owned(openSync(path, 'w')), BIG)
    expect((await readAll(owned(openSync(path, 'r')))).equals(BIG)).toBe(true)
  })

  it('let timers run beside input that never runs dry', async () => {
    const controller = new AbortController()
    ev.sleep(2).then(() => controller.abort())
    const consume = async () => {
      for await (const _ of chunks(owned(openSync('/dev/zero', 'r')), { signal: controller.signal }));
    }
    await expect(consume()).rejects.toEqual(withCode('ABORT_ERR'))
  })
})

describe('chunks', () => {
  it('reads nothing ahead, and leaves the rest after a break', async () => {
    const [from, to] = pipe()
    writeSync(to, 'first')
    for await (const chunk of chunks(from)) {
      writeSync(to, 'second')
      await turns()
      expect(String(chunk)).toBe('first')
      break
    }
    expect(String(readChunk(from))).toBe('second')
  })
})

describe('streams', () => {
  it('carry a file through pipeline, and leave the descriptors open', async () => {
    const path = join(folder(), 'file')
    writeFileSync(path, BIG)
    const [[from, to], [near, far]] = [pipe(), socketpair()]
    const [got] = await Promise.all([
      readAll(far),
      pipeline(createReadStream(path, { highWaterMark: 3000 }), toWritable(to)).then(() => close(to)),
      pipeline(toReadable(from), toWritable(near)).then(() => close(near)),
    ])
    expect(got.equals(BIG)).toBe(true)
    expect(await read(from)).toBe(null)
  })

  it('pass back-pressure from the last consumer to the first source', async () => {
    const [from, to] = pipe()
    const block = BIG.subarray(0, 65536)
    let [made, taken] = [0, 0]
    function* source() {
      for (; made < 100; made++) yield block
    }
    const sink = new Writable({
      write(chunk, _, done) {
        taken += chunk.length
        done()
      },
    })
    sink.cork()
    const all = Promise.all([
      pipeline(Readable.from(source(), { objectMode: false }), toWritable(to)).then(() => close(to)),
      pipeline(toReadable(from), sink),
    ])
    await turns(undefined, 300)
    expect(made).toBeLessThan(40)
    sink.uncork()
    await all
    expect(taken).toBe(100 * block.length)
  })

  it('fail the pipeline when the reader has gone', async () => {
    const [from, to] = pipe()
    close(from)
    await expect(pipeline(Readable.from(['x']), toWritable(to))).rejects.toEqual(withCode('EPIPE'))
  })

  it('stop their watchers when destroyed', async () => {
    const [fd] = socketpair()
    const streams = [toReadable(fd).resume(), toWritable(fd)]
    const outcome = new Promise((resolve) => streams[1].write(BIG, resolve))
    await turns()
    expect(ev.Loop.default().watchers()).toHaveLength(2)
    for (const stream of streams) stream.destroy()
    expect(ev.Loop.default().watchers()).toEqual([])
    expect(await outcome).toEqual(withCode('ERR_STREAM_DESTROYED'))
  })
})
