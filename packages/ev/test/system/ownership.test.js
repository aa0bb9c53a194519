// Whatever we take or close, nobody closes that number again.
import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { closeSync, createReadStream, createWriteStream, existsSync, fstatSync, openSync, readlinkSync } from 'node:fs'
import { open as openHandle } from 'node:fs/promises'
import { connect, createServer, Socket } from 'node:net'
import { join } from 'node:path'
import { PassThrough } from 'node:stream'
import { ReadStream } from 'node:tty'
import { ERROR, Io, READ } from '@node-libev/ev'
import * as descriptors from '@node-libev/ev/fd'
import { Proactor } from '@node-libev/ev/proactor'
import { describe, expect, it, vi } from 'vitest'
import {
  child,
  commandOf,
  compile,
  defer,
  fifoPath,
  folder,
  nextEvent,
  outputOf,
  owned,
  pipe,
  printed,
  pty,
  socketpair,
  start,
  turns,
  urlOf,
  withCode,
} from '#support'

// Not the import itself, which vitest would rename in the functions that run as programs.
const fd = descriptors

function newProactor() {
  const proactor = new Proactor()
  defer(() => proactor.close())
  return proactor
}

async function after(event, emitter) {
  await once(emitter, event)
  return emitter
}

const isOpen = (number) => existsSync(`/proc/self/fd/${number}`)

/** Each makes an object, and says whether that knows itself to be closed. */
const HOLDERS = {
  FileHandle: [() => openHandle(fifoPath(), 'r+'), (file) => file.fd === -1],
  'net.Socket': [() => new Socket({ fd: socketpair()[0] })],
  'child.stdin': [() => child('cat', [], { stdio: ['pipe', 'ignore', 'ignore'] }).stdin],
  'tty.ReadStream': [() => new ReadStream(pty()[1])],
  'fs.ReadStream': [() => after('ready', createReadStream(fifoPath(), { flags: 'r+' }))],
  'fs.WriteStream': [() => after('ready', createWriteStream(fifoPath(), { flags: 'r+' }))],
  "a FileHandle's stream": [async () => (await openHandle(fifoPath(), 'r+')).createWriteStream()],
  'net.Server': [() => after('listening', createServer().listen(0, '127.0.0.1')), (server) => !server.listening],
  'dgram.Socket': [
    () => after('listening', createSocket('udp4').bind(0, '127.0.0.1')),
    (socket) => expect(() => socket.address()).toThrow(withCode('ERR_SOCKET_DGRAM_NOT_RUNNING')) ?? true,
  ],
}

function numberOf(holder) {
  const state = Object.getOwnPropertySymbols(holder).find(({ description }) => description === 'state symbol')
  return (state ? holder[state].handle : (holder._handle ?? holder)).fd
}

/** Waits until `number` is free, and gives it to another file. */
async function reuse(number) {
  await vi.waitUntil(() => !isOpen(number), { timeout: 30_000, interval: 1 })
  while (owned(openSync('/dev/zero')) < number);
  expect(readlinkSync(`/proc/self/fd/${number}`)).toBe('/dev/zero')
}

async function finish(holder) {
  if (holder.destroy) holder.destroy()
  else if (holder.fd) await holder.close()
  globalThis.gc()
  await turns()
}

describe.each(Object.entries(HOLDERS))('%s', (_, [make, isClosed = (stream) => stream.destroyed]) => {
  it('is closed through the object, which leaves the next file alone', async () => {
    const holder = await make()
    const number = numberOf(holder)
    const failed = nextEvent(new Io().start(number, READ))
    fd.own(holder)
    fd.close(holder)
    expect((await failed) & ERROR).toBe(ERROR)
    await reuse(number)
    expect(isClosed(holder)).toBeTruthy()
    fd.close(holder)
    await finish(holder)
    expect(isOpen(number)).toBe(true)
  })

  it('is adopted under another number, and each number is closed once', async () => {
    const holder = await make()
    const number = numberOf(holder)
    const { ino } = fstatSync(number)
    const proactor = newProactor()
    const conn = proactor.adopt(holder)
    const taken = conn.fd
    await vi.waitUntil(() => !isOpen(number), { timeout: 30_000, interval: 1 })
    expect(fstatSync(taken).ino).toBe(ino)
    proactor.free(conn)
    await reuse(Math.max(number, taken))
    await finish(holder)
    expect([Boolean(isClosed(holder)), isOpen(number), isOpen(taken)]).toEqual([true, true, true])
  })
})

it('a FileHandle that was closed does not close the next file when it is collected', async () => {
  const output = await printed(async () => {
    const number = await fs.promises.open('/dev/null').then((file) => [file.fd, fd.close(file)][0])
    // Not our sleep: the first one makes the default loop, whose epoll set could take the number.
    while (fs.existsSync(`/proc/self/fd/${number}`)) await new Promise(setImmediate)
    assert.equal(fs.openSync('/dev/zero'), number)
    for (let round = 0; round < 3; round++) globalThis.gc(await promise.sleep(1))
    console.log(fs.readlinkSync(`/proc/self/fd/${number}`))
  })
  expect(output).toBe('/dev/zero')
})

describe('a stream as a descriptor', () => {
  it('is refused in one line that says what to pass, and that works', async () => {
    const cat = child('cat', [], { stdio: ['pipe', 'pipe', 'ignore'] })
    const message = expect.stringMatching(/^fd must be a descriptor; received a net.Socket .*pass duplicate\(it\).*$/)
    expect(() => new Io().set(cat.stdin, READ)).toThrow(
      expect.objectContaining({ code: 'ERR_INVALID_ARG_TYPE', message }),
    )
    const input = fd.duplicate(cat.stdin)
    fd.close(cat.stdin)
    fd.write(input, Buffer.from('hello'))
    fd.close(input)
    expect(String(await cat.stdout.toArray())).toBe('hello')
  })

  it.each([
    [/a stream that has none$/, () => new PassThrough()],
    [/a net.Socket that is not open$/, () => new Socket()],
    [/a net.Socket that has been closed$/, () => new Socket().destroy()],
  ])('without one: %s', (message, make) => {
    for (const call of [fd.descriptorNumber, fd.duplicate, fd.own]) expect(() => call(make())).toThrow(message)
  })

  it('without one is not destroyed by close', () => {
    const stream = new PassThrough()
    expect(() => fd.close(stream)).toThrow(withCode('ERR_INVALID_ARG_TYPE'))
    expect(stream.destroyed).toBe(false)
  })
})

describe('adopt', () => {
  it('says that a connection is closed, or has no descriptor', async () => {
    const proactor = newProactor()
    const file = await openHandle('/dev/null')
    await file.close()
    const freed = proactor.adopt(pipe()[0])
    proactor.free(freed)
    for (const closed of [new Socket({ fd: pipe()[0] }).destroy(), file, freed]) {
      expect(() => proactor.adopt(closed)).toThrow(withCode('ERR_EV_CONN_CLOSED'))
    }
    expect(() => proactor.adopt(new PassThrough())).toThrow(
      expect.objectContaining({ code: 'ERR_EV_UNSUPPORTED', message: expect.stringMatching(/has no descriptor/) }),
    )
  })

  it('keeps a terminal raw, with what was typed', async () => {
    const [controller, terminal] = pty()
    const stream = new ReadStream(terminal).setRawMode(true)
    const before = fd.terminalSettings(stream)
    fd.write(controller, Buffer.from('a'))
    await once(stream, 'readable')
    const proactor = newProactor()
    proactor.readFull(null, proactor.adopt(stream), Buffer.alloc(2))
    fd.write(controller, Buffer.from('\x03'))
    expect([before.raw, fd.terminalSettings(terminal)]).toEqual([true, before])
    expect(String((await proactor.waitIO())[0].buffer)).toBe('a\x03')
  })

  it("accepts on a net.Server's socket", async () => {
    const server = await HOLDERS['net.Server'][0]()
    const { port } = server.address()
    const proactor = newProactor()
    proactor.accept(null, proactor.adopt(server))
    const client = connect(port, '127.0.0.1')
    defer(() => client.destroy())
    expect((await proactor.waitIO())[0].accepted.fd).toBeGreaterThan(2)
  })

  it('refuses what it would damage, and leaves it open', async () => {
    const path = fifoPath()
    const reading = await after('ready', createReadStream(path, { flags: 'r+' }))
    reading.resume()
    await turns()
    const server = await after('listening', createServer().listen(join(folder(), 'socket')))
    const file = await openHandle(import.meta.filename)
    for (const [source, message] of [
      [reading, /a read is under way/],
      [server, /listen\(\{ path \}\)/],
      [file, /none of these/],
    ]) {
      expect(() => newProactor().adopt(source)).toThrow(message)
    }
    expect([reading.destroyed, server.listening, file.fd > 2]).toEqual([false, true, true])
    for (const source of [reading, server, file]) fd.close(source)
    const closed = once(reading, 'close')
    fd.write(owned(fd.open(path, 'w')), Buffer.from('x'))
    await closed
  })
})

describe('the standard descriptors', () => {
  const STDINS = {
    'a pipe': () => pipe()[0],
    'a terminal': () => pty()[1],
    'a device': () => 'ignore',
  }

  describe.each(Object.keys(STDINS))('with %s as input', (name) => {
    it.each(['close(process.stdin)', 'close(0)', 'adopt(process.stdin)', 'adopt(0)'])(
      'after %s no other file gets the number, and libuv does not abort',
      async (how) => {
        const command = commandOf(async (how) => {
          const source = how.endsWith('(0)') ? 0 : process.stdin
          const proactor = new Proactor()
          if (how.startsWith('close')) fd.close(source)
          else proactor.free(proactor.adopt(source))
          if (how !== 'adopt(process.stdin)') assert.equal(fd.readChunk(0), null)
          process.stdin.resume()
          const { spawnSync } = await import('node:child_process')
          console.log(spawnSync('true').status, fs.openSync('/dev/null') > 2)
        }, how)
        expect(await outputOf(start(command, { stdio: [STDINS[name](), 'pipe', 'pipe'] }).ended)).toBe('0 true')
      },
    )
  })

  it('close(process.stdout) ends the output, but not before it is written', async () => {
    const program = start(
      commandOf(async () => {
        const written = new Promise((resolve) => process.stdout.write(Buffer.alloc(1 << 22, 'x'), resolve))
        assert.throws(() => fd.close(process.stdout), /unsent writes/)
        await written
        fd.close(process.stdout)
        console.log('to nowhere')
        await once(process.stdin.resume(), 'end')
      }),
    )
    await once(program.child.stdout, 'end')
    program.child.stdin.end()
    expect((await outputOf(program.ended)).length).toBe(1 << 22)
  })
})

describe.each([true, false])('in a worker (trackUnmanagedFds: %s)', (trackUnmanagedFds) => {
  /** The worker gives up each of many descriptors. The main thread then takes the numbers, and ends the worker. */
  it.each(['close', 'free'])('a number given up by %s is not closed again, and nothing warns', async (how) => {
    const url = urlOf(
      async (how, path) => {
        const { Socket } = await import('node:net')
        const { ReadStream } = await import('node:tty')
        const sources = [
          ...workerData,
          ...fd.pipe(),
          ...fd.pty(),
          fs.openSync(path, 'r+'),
          fs.openSync(`/proc/self/fd/${workerData[0]}`),
          fs.openSync('/dev/null'),
          await fs.promises.open(path, 'r+'),
          new Socket({ fd: fs.openSync(path, 'r+') }),
          new ReadStream(fs.openSync('/dev/ptmx', 'r+')).setRawMode(true),
        ]
        const numbers = sources.map((source) => (source._handle ?? source).fd ?? source)
        const proactor = new Proactor()
        for (const source of sources) how === 'close' ? fd.close(source) : proactor.free(proactor.adopt(source))
        while (numbers.some((number) => fs.existsSync(`/proc/self/fd/${number}`))) await new Promise(setImmediate)
        parentPort.once('message', () => {}).postMessage(numbers)
      },
      how,
      fifoPath(),
    )
    const output = await printed(
      async (url, trackUnmanagedFds) => {
        const worker = new Worker(new URL(url), { workerData: [...fd.pipe(), ...fd.pty()], trackUnmanagedFds })
        const [numbers] = await once(worker, 'message')
        while (fs.openSync('/dev/null') < Math.max(...numbers));
        worker.postMessage('end')
        await once(worker, 'exit')
        console.log(numbers.filter((number) => !fs.existsSync(`/proc/self/fd/${number}`)))
      },
      url,
      trackUnmanagedFds,
    )
    expect(output).toBe('[]')
  })

  it('what it owns or has adopted is closed when it ends, once', async () => {
    const url = urlOf((path) => {
      const proactor = new Proactor()
      const [first, second] = [0, 2].map((at) => [...workerData.slice(at, at + 2), fs.openSync(path, 'r+')])
      for (const number of first) fd.own(number)
      globalThis.kept = second.map((number) => proactor.adopt(number))
      parentPort.once('message', () => {}).postMessage([...first, ...second])
    }, fifoPath())
    const command = commandOf(
      async (url, trackUnmanagedFds) => {
        const [[from, to], [controller, terminal]] = [fd.pipe(), fd.pty()]
        const worker = new Worker(new URL(url), { workerData: [from, controller, to, terminal], trackUnmanagedFds })
        const [numbers] = await once(worker, 'message')
        await worker.terminate()
        console.log(numbers.filter((number) => fs.existsSync(`/proc/self/fd/${number}`)))
      },
      url,
      trackUnmanagedFds,
    )
    const shim = compile(join(import.meta.dirname, '../programs/double-close.cc'), '-shared', '-fPIC')
    const env = { ...process.env, LD_PRELOAD: `${process.env.LD_PRELOAD ?? ''} ${shim}` }
    expect(await outputOf(start(command, { env }).ended)).toBe('[]')
  })
})

it.each(['own', 'adopt', 'close'])('a worker does not close what another thread has taken by %s', async (how) => {
  const url = urlOf(() => parentPort.once('message', () => {}).postMessage(fd.open('/dev/null')))
  const output = await printed(
    async (url, how) => {
      const worker = new Worker(new URL(url))
      const [number] = await once(worker, 'message')
      globalThis.kept = how === 'adopt' ? new Proactor().adopt(number) : fd[how](number)
      if (how === 'close') while (fs.openSync('/dev/null') < number);
      await worker.terminate()
      console.log(fs.existsSync(`/proc/self/fd/${number}`))
    },
    url,
    how,
  )
  expect(output).toBe('true')
})

describe("a child's descriptor from pipe()", () => {
  it.each([
    ['is blocking as its standard input', 'cat', (from) => [from, 'pipe', 'pipe']],
    [
      'is made blocking by hand past the first three',
      'cat <&3',
      (from) => ['ignore', 'pipe', 'pipe', fd.setNonblocking(from, false) ?? from],
    ],
  ])('%s', async (_, script, stdio) => {
    const [from, to] = pipe()
    const cat = start(['sh', '-c', script], { stdio: stdio(from) })
    // Between the two it meets an empty pipe.
    fd.write(to, Buffer.from('one '))
    await cat.until(/one/)
    await turns()
    fd.write(to, Buffer.from('two'))
    closeSync(to)
    expect(await outputOf(cat.ended)).toBe('one two')
  })
})
