// toDuplex, and the modules of Node that take a stream.
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import * as http from 'node:http'
import { connect as netConnect } from 'node:net'
import { createInterface } from 'node:readline'
import { buffer, text } from 'node:stream/consumers'
import { pipeline } from 'node:stream/promises'
import * as tls from 'node:tls'
import { accept, connect, listen, localAddress, readChunk } from '@node-libev/ev/fd'
import { TestClock } from '@node-libev/ev/testing'
import { close, Loop, READ, read, toDuplex, toWritable, write } from '@node-libev/ev-promise'
import { describe, expect, it } from 'vitest'
import { defer, now, owned, pty, socketpair, turns, withCode } from '#support'

const BIG = randomBytes(3 << 20)

function duplex(fd, options) {
  const stream = toDuplex(fd, options)
  defer(() => stream.destroy())
  return stream
}

/** A stream that closes its descriptor, as the manual shows. */
const connection = (fd) => duplex(fd).on('close', () => close(fd))

/** Hands each connection to `server` as a stream of ours, and returns the address. */
function serve(server) {
  const listener = owned(listen({ port: 0 }))
  const io = Loop.default().io(listener, READ, () => server.emit('connection', connection(accept(listener))))
  defer(() => io.stop())
  return localAddress(listener)
}

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening')
  defer(() => server.close().closeAllConnections?.())
  return { host: '127.0.0.1', port: server.address().port }
}

const echo = (request, response) => request.pipe(response)

async function post(options, body) {
  const [response] = await once(http.request({ ...options, method: 'POST' }).end(body), 'response')
  return buffer(response)
}

describe('toDuplex', () => {
  it('half-closes a socket after all that was written, still reads, and leaves it open', async () => {
    const [near, far] = socketpair()
    const [ours, theirs] = [duplex(near), duplex(far)]
    ours.end(BIG)
    const received = []
    await once(
      theirs.on('data', (chunk) => received.push(chunk)),
      'end',
    )
    expect(Buffer.concat(received).equals(BIG)).toBe(true)
    theirs.end('answer')
    expect(await text(ours)).toBe('answer')
    expect(await read(near)).toBe(null)
  })

  it('echoes through pipeline', async () => {
    const [near, far] = socketpair()
    const server = duplex(far)
    const [answer] = await Promise.all([buffer(duplex(near).end(BIG)), pipeline(server, server)])
    expect(answer.equals(BIG)).toBe(true)
  })

  it('finishes on a terminal, which cannot be half-closed', async () => {
    const [controller, terminal] = pty({ raw: true })
    await once(duplex(controller).end('bye'), 'finish')
    expect(String(await read(terminal))).toBe('bye')
  })

  it('reports a refused connection', async () => {
    const listener = listen({ port: 0 })
    const address = localAddress(listener)
    close(listener)
    await expect(text(connection(connect(address)))).rejects.toEqual(withCode('ECONNREFUSED'))
  })

  it("emits 'timeout' after a silence, never early, and stays open", async () => {
    const [near, far] = socketpair()
    const stream = duplex(near).setTimeout(3_600_000)
    stream.setTimeout(20).resume()
    const began = now()
    await write(far, 'x')
    await once(stream, 'timeout')
    expect([now() - began >= 0.02, stream.destroyed]).toEqual([true, false])
    expect(() => stream.setTimeout(-1)).toThrow(withCode('ERR_OUT_OF_RANGE'))
  })
})

it("does not emit 'timeout' during a long write that is getting on", async () => {
  const clock = new TestClock()
  defer(() => clock.loop.destroy())
  const [near, far] = socketpair()
  let timeouts = 0
  duplex(near, { loop: clock.loop })
    .setTimeout(1000)
    .on('timeout', () => timeouts++)
    .write(BIG)
  for (let round = 0; round < 5; round++) {
    await clock.advance(0.9)
    while (readChunk(far));
  }
  expect(timeouts).toBe(0)
  await clock.advance(3)
  expect(timeouts).toBe(1)
})

describe('the writes of a stream', () => {
  it('keep their place among those of write()', async () => {
    const [near, far] = socketpair()
    duplex(near).write('a')
    await write(near, 'b')
    expect(String(readChunk(far))).toBe('ab')
  })

  it.each([toWritable, toDuplex])('are tried before a destroy that follows at once: %#', (open) => {
    const [near, far] = socketpair()
    const stream = open(near)
    stream.write('last ')
    stream.write('words')
    stream.destroy()
    expect(String(readChunk(far))).toBe('last words')
  })

  it('stay corked for as long as the user says', async () => {
    const [near, far] = socketpair()
    const stream = duplex(near)
    stream.write('a')
    stream.cork()
    stream.write('b')
    await turns()
    expect(readChunk(far)).toBe(undefined)
    stream.uncork()
    expect(String(await read(far))).toBe('ab')
  })

  it('do not reach the next file of that number', async () => {
    const [fd, peer] = socketpair()
    const stream = duplex(fd)
    const failed = once(stream, 'error')
    stream.write('stale')
    for (const end of [fd, peer]) close(end)
    const [near, far] = socketpair()
    expect([near, (await failed)[0].code, readChunk(far)]).toEqual([fd, 'EBADF', undefined])
  })
})

describe('node:http', () => {
  it('serves several requests on one connection', async () => {
    const server = http.createServer(echo)
    let connections = 0
    const agent = new http.Agent({ keepAlive: true })
    defer(() => agent.destroy())
    const address = serve(server.on('connection', () => connections++))
    for (const body of [Buffer.from('small'), BIG, Buffer.from('again')]) {
      expect((await post({ ...address, agent }, body)).equals(body)).toBe(true)
    }
    expect(connections).toBe(1)
  })

  it('answers a bad request before it hangs up', async () => {
    const { host, port } = serve(http.createServer(echo))
    expect(await text(netConnect(port, host).end('nonsense\r\n\r\n'))).toMatch(/^HTTP\/1.1 400/)
  })

  it('ends a connection that stays silent', async () => {
    const { host, port } = serve(http.createServer(echo).setTimeout(10))
    expect(await text(netConnect(port, host))).toBe('')
  })

  it('closes after its last answer, though the client does not', async () => {
    const [near, far] = socketpair()
    const stream = duplex(far)
    http.createServer(echo).emit('connection', stream)
    await write(near, 'GET / HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n')
    await once(stream, 'close')
    expect(String(await read(near))).toMatch(/^HTTP\/1.1 200/)
  })

  it('keeps a Unix connection alive', async () => {
    const [near, far] = socketpair()
    http.createServer(echo).emit('connection', duplex(far))
    const agent = new http.Agent({ keepAlive: true })
    agent.createConnection = () => duplex(near)
    for (const body of ['one', 'two']) expect(String(await post({ agent }, body).finally(turns))).toBe(body)
  })

  it('makes a request', async () => {
    const address = await listening(http.createServer(echo))
    const answer = await post({ createConnection: () => connection(connect(address)), timeout: 3_600_000 }, BIG)
    expect(answer.equals(BIG)).toBe(true)
  })

  it("keeps a client's connection for the next request, without holding the process", async () => {
    let connections = 0
    const address = await listening(http.createServer(echo).on('connection', () => connections++))
    const agent = new http.Agent({ keepAlive: true })
    agent.createConnection = () => connection(connect(address))
    for (const body of ['one', 'two']) {
      expect(String(await post({ ...address, agent }, body))).toBe(body)
      await turns()
      const held = Loop.default()
        .watchers()
        .filter((watcher) => watcher.hasRef())
      expect(held).toEqual([])
    }
    expect(connections).toBe(1)
  })
})

describe('node:tls', () => {
  // A shared key needs no certificate.
  const psk = randomBytes(32)
  const shared = { ciphers: 'PSK+HIGH', maxVersion: 'TLSv1.2' }
  const newServer = () => tls.createServer({ ...shared, pskCallback: () => psk }, (socket) => socket.pipe(socket))
  const asClient = { ...shared, pskCallback: () => ({ psk, identity: 'test' }), checkServerIdentity() {} }

  it.each([
    ['a server', async () => serve(newServer())],
    ['a client', async () => ({ socket: connection(connect(await listening(newServer()))) })],
    ['both', async () => ({ socket: connection(connect(serve(newServer()))) })],
  ])('runs %s', async (_, reach) => {
    const client = tls.connect({ ...asClient, ...(await reach()) })
    await once(client, 'secureConnect')
    expect((await buffer(client.end(BIG))).equals(BIG)).toBe(true)
  })
})

describe('node:readline', () => {
  it('gives the lines of a socket until its end', async () => {
    const [near, far] = socketpair()
    duplex(far).end('one\ntwo\r\nthree')
    const lines = []
    for await (const line of createInterface({ input: duplex(near) })) lines.push(line)
    expect(lines).toEqual(['one', 'two', 'three'])
  })

  it('asks a question on a terminal, with line editing', async () => {
    const [controller, terminal] = pty({ raw: true })
    const stream = duplex(terminal)
    const prompt = createInterface({ input: stream, output: stream, terminal: true })
    const answer = new Promise((resolve) => prompt.question('name? ', resolve))
    expect(String(await read(controller))).toContain('name? ')
    await write(controller, 'adx\x7fa\r')
    expect(await answer).toBe('ada')
    prompt.close()
  })
})
