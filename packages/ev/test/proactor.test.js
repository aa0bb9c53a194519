import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { closeSync, fstatSync, openSync } from 'node:fs'
import { connect, createServer, Socket } from 'node:net'
import { join } from 'node:path'
import { setImmediate, setTimeout } from 'node:timers/promises'
import { TLSSocket } from 'node:tls'
import * as descriptors from '@node-libev/ev/fd'
import { Proactor } from '@node-libev/ev/proactor'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import {
  collect,
  collectUntil,
  defer,
  folder,
  newLoop,
  newProactor,
  now,
  openDescriptors,
  owned,
  pipe,
  printed,
  printedWithFewDescriptors,
  pty,
  runs,
  socketpair,
  tcpPair,
  turns,
  withCode,
} from '#support'

// Under a plain name, which the programs that run in another process share.
const fd = descriptors
const bytesOf = ({ buffer, size }) => buffer.subarray(0, size)
const text = (result) => String(bytesOf(result))

function pair(proactor = newProactor()) {
  const [near, far] = socketpair()
  return { proactor, conn: proactor.adopt(near), far }
}

describe('results', () => {
  it('come once each, in order per direction, with their context and buffer', async () => {
    const { proactor, conn, far } = pair()
    const [own, out] = [Buffer.alloc(2), Buffer.from('out')]
    proactor.read('own', conn, own)
    proactor.readFull('full', conn, new Uint8Array(3))
    proactor.read('swap', conn)
    proactor.write('write', conn, out)
    fd.write(far, Buffer.from('abcdefg'))
    const results = await collect(proactor, 4)
    expect(results.map((each) => [each.operation, each.context, text(each), each.isSwapBuffer, each.error])).toEqual([
      ['write', 'write', 'out', false, undefined],
      ['read', 'own', 'ab', false, undefined],
      ['read', 'full', 'cde', false, undefined],
      ['read', 'swap', 'fg', true, undefined],
    ])
    expect([results[0].buffer === out, results[1].buffer === own, results[3].conn === conn]).toEqual([true, true, true])
  })

  it('tell the bytes so far at the end of input, and at a deadline', async () => {
    const { proactor, conn, far } = pair()
    fd.write(far, Buffer.from('abc'))
    const began = now()
    proactor.readFull(1, conn, Buffer.alloc(9), { timeout: 0.02 })
    const [late] = await proactor.waitIO()
    expect([text(late), late.error.code, now() - began >= 0.02]).toEqual(['abc', 'ERR_EV_DEADLINE', true])
    fd.write(far, Buffer.from('de'))
    fd.close(far)
    proactor.readFull(2, conn, Buffer.alloc(9))
    proactor.read(3, conn)
    expect((await collect(proactor, 2)).map((each) => [text(each), each.error.code])).toEqual([
      ['de', 'EOF'],
      ['', 'EOF'],
    ])
  })

  it('of a write that nobody reads end in a deadline, with the count that did go out', async () => {
    const { proactor, conn, far } = pair()
    proactor.write(1, conn, Buffer.alloc(1 << 24), { deadline: new Date(Date.now() + 20) })
    const [{ size, error }] = await proactor.waitIO()
    let received = 0
    for (let chunk = fd.readChunk(far); chunk; chunk = fd.readChunk(far)) received += chunk.length
    expect([size > 0, size, error.code]).toEqual([true, received, 'ERR_EV_DEADLINE'])
  })

  it('of a dead peer are ECONNRESET or EPIPE', async () => {
    const proactor = newProactor()
    const [client, server] = await tcpPair()
    const conn = proactor.adopt(server)
    proactor.read('read', conn)
    client.resetAndDestroy()
    expect(await proactor.waitIO()).toMatchObject([{ size: 0, error: { code: 'ECONNRESET' } }])
    proactor.write('write', conn, Buffer.from('x'))
    expect(await proactor.waitIO()).toMatchObject([{ size: 0, error: { code: 'EPIPE' } }])
  })

  it('on a freed connection, waiting or later, are ERR_EV_CONN_CLOSED', async () => {
    const { proactor, conn, far } = pair()
    proactor.read('waiting', conn, null, { timeout: 3600 })
    proactor.free(conn)
    proactor.free(conn)
    proactor.write('later', conn, Buffer.from('x'))
    const closed = { error: { code: 'ERR_EV_CONN_CLOSED' } }
    expect(await proactor.waitIO()).toMatchObject([
      { context: 'waiting', ...closed },
      { context: 'later', ...closed },
    ])
    expect([conn.fd, fd.readChunk(far)]).toEqual([-1, null])
  })

  it('on a descriptor that was closed elsewhere are errors, and its successor is left alone', async () => {
    const { proactor, conn } = pair()
    const number = conn.fd
    proactor.read('waiting', conn)
    fd.close(number)
    expect(pipe()[0]).toBe(number)
    expect(await proactor.waitIO()).toMatchObject([{ error: { code: 'EBADF' } }])
    proactor.free(conn)
    expect(fstatSync(number).isFIFO()).toBe(true)
  })

  it.each(['read', 'write'])('of a %s whose buffer is detached meanwhile is an error', async (operation) => {
    const { proactor, conn, far } = pair()
    const buffer = Buffer.alloc(1 << 22)
    proactor[operation](1, conn, buffer)
    structuredClone(buffer.buffer, { transfer: [buffer.buffer] })
    fd.write(far, Buffer.from('kept'))
    while (fd.readChunk(far));
    expect(await proactor.waitIO()).toMatchObject([{ error: { code: 'ERR_EV_BUFFER_GONE' } }])
    proactor.read(2, conn)
    expect(text((await proactor.waitIO())[0])).toBe('kept')
  })

  it('can be collected by blocking', () => {
    const { proactor, conn, far } = pair(newProactor({ loop: newLoop({ attach: false, backend: 'poll' }) }))
    expect(proactor.waitIOSync()).toEqual([])
    proactor.read(1, conn)
    proactor.read(2, conn, null, { timeout: 0.01 })
    expect(proactor.waitIOSync()).toMatchObject([{ context: 2 }])
    fd.write(far, Buffer.from('x'))
    expect(proactor.waitIOSync().map(text)).toEqual(['x'])
  })

  it('are not lost to a waitIO that was aborted', async () => {
    const { proactor, conn } = pair()
    const controller = new AbortController()
    const aborted = proactor.waitIO(controller)
    proactor.write(1, conn, Buffer.from('x'))
    controller.abort()
    await expect(aborted).rejects.toMatchObject({ name: 'AbortError' })
    expect(await proactor.waitIO()).toMatchObject([{ context: 1 }])
  })

  it('keep no hold on their context or buffer', async () => {
    const { proactor, conn, far } = pair()
    const references = [{}, Buffer.alloc(9)].map((each) => new WeakRef(each))
    proactor.read(references[0].deref(), conn, references[1].deref(), { timeout: 3600 })
    fd.write(far, Buffer.from('x'))
    expect((await proactor.waitIO()).length).toBe(1)
    await collectUntil(() => references.every((reference) => !reference.deref()))
    expect(conn.fd).toBeGreaterThan(0)
  })
})

describe('writes that are held back to go out together', () => {
  const received = (far) => String(fd.readChunk(far))

  it.each([
    ['free', (proactor, conn) => proactor.free(conn)],
    ['close', (proactor) => proactor.close()],
    ['a shutdown', (_, conn) => fd.shutdown(conn.fd)],
  ])('come before %s', (_, end) => {
    const { proactor, conn, far } = pair()
    proactor.write(1, conn, Buffer.from('last '))
    proactor.write(2, conn, Buffer.from('words'))
    end(proactor, conn)
    expect([received(far), fd.readChunk(far)]).toEqual(['last words', null])
  })

  it('go out although nobody collects, and keep the process alive until then', async () => {
    const output = await printed(() => {
      const proactor = new Proactor()
      proactor.write(null, proactor.adopt(fd.duplicate(1)), Buffer.from('sent'))
    })
    expect(output).toBe('sent')
  })

  it('go out once each, also around a look at the descriptor', async () => {
    const proactor = newProactor()
    const pairs = Array.from({ length: 150 }, () => pair(proactor))
    for (const [index, { conn }] of pairs.entries()) {
      proactor.write(index, conn, Buffer.from(`${index} `))
      if (index % 70 === 0) expect(conn.fd).toBeGreaterThan(0)
      proactor.write(index, conn, Buffer.from('again'))
    }
    expect((await collect(proactor, 300)).filter(({ error }) => error)).toEqual([])
    expect(pairs.map(({ far }) => received(far))).toEqual(pairs.map((_, index) => `${index} again`))
  })

  it('each have their own outcome, and none reaches the successor of a closed descriptor', async () => {
    const proactor = newProactor()
    const [fine, dead, closed, detached, slow] = Array.from({ length: 5 }, () => pair(proactor))
    const [number, gone] = [closed.conn.fd, Buffer.alloc(9)]
    fd.close(dead.far)
    const filler = owned(fd.duplicate(fine.far))
    for (const [name, { conn }] of Object.entries({ fine, dead, closed })) proactor.write(name, conn, Buffer.from('x'))
    proactor.write('detached', detached.conn, gone)
    proactor.write('slow', slow.conn, Buffer.alloc(1 << 24), { timeout: 0 })
    structuredClone(gone.buffer, { transfer: [gone.buffer] })
    fd.close(number)
    const [successor, other] = socketpair()
    const results = await collect(proactor, 5)
    expect(Object.fromEntries(results.map(({ context, size, error }) => [context, [size > 0, error?.code]]))).toEqual({
      fine: [true, undefined],
      dead: [false, 'EPIPE'],
      closed: [false, 'EBADF'],
      detached: [false, 'ERR_EV_BUFFER_GONE'],
      slow: [true, 'ERR_EV_DEADLINE'],
    })
    expect([successor, fd.readChunk(other), received(filler)]).toEqual([number, undefined, 'x'])
  })
})

describe('the swap buffer', () => {
  it('gives each of many connections its own bytes, its end or its error', async () => {
    const proactor = newProactor({ bufferSize: 8192 })
    const sent = Array.from({ length: 150 }, (_, index) => randomBytes(index % 7 === 0 ? 0 : 1 + index * 50))
    for (const [index, bytes] of sent.entries()) {
      const { conn, far } = pair(proactor)
      proactor.read(index, conn)
      if (bytes.length > 0) fd.write(far, bytes)
      else if (index % 2) fd.close(far)
      else proactor.free(conn)
    }
    const results = (await collect(proactor, sent.length)).toSorted((a, b) => a.context - b.context)
    expect(results.map((result) => result.error?.code ?? bytesOf(result).equals(sent[result.context]))).toEqual(
      sent.map((bytes, index) => bytes.length > 0 || (index % 2 ? 'EOF' : 'ERR_EV_CONN_CLOSED')),
    )
  })

  it('is replaced if the user detaches it, whenever that is', async () => {
    const { proactor, conn, far } = pair()
    const seen = []
    for (let round = 0; round < 12; round++) {
      proactor.read(round, conn)
      fd.write(far, Buffer.from(`round ${round}`))
      const [result] = await proactor.waitIO()
      expect(text(result)).toBe(`round ${round}`)
      seen.push(result.buffer.buffer)
      if (round % 4 === 3) structuredClone(null, { transfer: [...new Set(seen.splice(0))] })
    }
  })

  it('stays valid until the next waitIO, while reading goes on', async () => {
    const { proactor, conn, far } = pair()
    proactor.read(1, conn)
    proactor.read(2, conn)
    fd.write(far, Buffer.from('first'))
    const [first] = await proactor.waitIO()
    fd.write(far, Buffer.from('other'))
    await turns()
    expect([text(first), text((await proactor.waitIO())[0])]).toEqual(['first', 'other'])
  })

  it('can be passed to write however slow the peer is', async () => {
    const { proactor, conn: source, far: feeder } = pair(newProactor({ bufferSize: 4096 }))
    const { conn: sink, far: slow } = pair(proactor)
    const sent = randomBytes(4096 * 300)
    let writes = 0
    for (let offset = 0; offset < sent.length; offset += 4096) {
      fd.write(feeder, sent.subarray(offset, offset + 4096))
      proactor.read('read', source)
      for (let done = false; !done; ) {
        for (const { context, buffer } of await proactor.waitIO()) {
          if (context === 'read') done = !proactor.write('write', sink, buffer)
          else writes++
        }
      }
    }
    expect(writes).toBeLessThan(299)
    const received = Buffer.alloc(sent.length)
    proactor.readFull('all', proactor.adopt(slow), received)
    await collect(proactor, 301 - writes)
    expect(received.equals(sent)).toBe(true)
  })

  it('fills up, and so stops the reading, while nobody collects', async () => {
    const loop = newLoop()
    const proactor = newProactor({ loop })
    const zeros = proactor.adopt(owned(openSync('/dev/zero', 'r')))
    for (let count = 0; count < 1000; count++) proactor.read(count, zeros)
    await setTimeout(30)
    expect(loop.iteration).toBeLessThan(10)
    const first = await proactor.waitIO()
    expect(first.reduce((sum, { size }) => sum + size, 0)).toBeLessThanOrEqual(320 * 1024)
    const rest = await collect(proactor, 1000 - first.length)
    expect([...first, ...rest].map(({ context }) => context)).toEqual([...Array(1000).keys()])
  })
})

it.each(['waitIO', 'waitIOSync'])('one connection that is always ready starves no other under %s', async (wait) => {
  const { proactor, conn, far } = pair()
  const zeros = proactor.adopt(owned(openSync('/dev/zero', 'r')))
  proactor.read('quiet', conn)
  proactor.read('busy', zeros)
  if (wait === 'waitIO') setImmediate().then(() => fd.write(far, Buffer.from('x')))
  else fd.write(far, Buffer.from('x'))
  let batches = 0
  while (!(await proactor[wait]()).some(({ context }) => context === 'quiet'))
    proactor.read('busy', zeros, null, void batches++)
  expect(batches).toBeLessThan(100_000)
})

describe('connections', () => {
  it.each([
    ['IPv4', () => ({ host: '127.0.0.1', port: 0 })],
    ['IPv6', () => ({ host: '::1', port: 0 })],
    ['a Unix socket', () => ({ path: join(folder(), 'socket') })],
  ])('are made and accepted over %s', async (_, makeAddress) => {
    const proactor = newProactor()
    const address = makeAddress()
    const listener = proactor.adopt(fd.listen(address))
    proactor.accept('accept', listener)
    const conn = proactor.connect('connect', address.path ? address : fd.localAddress(listener.fd))
    proactor.write('write', conn, Buffer.from('early'))
    const results = await collect(proactor, 3)
    expect(results.map(({ operation, error }) => error ?? operation).sort()).toEqual(['accept', 'connect', 'write'])
    proactor.read('read', results.find(({ accepted }) => accepted).accepted)
    expect((await proactor.waitIO()).map(text)).toEqual(['early'])
  })

  it('that cannot be made are results, not exceptions', async () => {
    const proactor = newProactor()
    const listener = fd.listen({ port: 0 })
    const address = fd.localAddress(listener)
    fd.close(listener)
    const before = openDescriptors()
    proactor.connect('unix', { path: join(folder(), 'nobody') })
    proactor.read('read', proactor.connect('tcp', address))
    const codes = (await collect(proactor, 3)).map(({ error }) => error.code)
    expect([codes, openDescriptors()]).toEqual([['ENOENT', 'ECONNREFUSED', 'ERR_EV_CONN_CLOSED'], before])
  })

  it.each([
    ['pipes', pipe],
    ['terminals', () => pty({ raw: true })],
  ])('can be %s, even blocking ones', async (_, make) => {
    const proactor = newProactor()
    const ends = make()
    for (const end of ends) fd.setNonblocking(end, false)
    const [sent, received] = [randomBytes(300_000), Buffer.alloc(300_000)]
    proactor.write(1, proactor.adopt(ends[1]), sent)
    proactor.readFull(2, proactor.adopt(ends[0]), received)
    await collect(proactor, 2)
    expect(received.equals(sent)).toBe(true)
  })

  it('that are abandoned are closed by garbage collection, but not while an operation waits', async () => {
    const proactor = newProactor()
    const [near, far] = socketpair()
    proactor.read('kept', proactor.adopt(near))
    const before = openDescriptors()
    for (let count = 0; count < 100; count++) for (const end of fd.socketpair()) proactor.adopt(end)
    await collectUntil(() => proactor.gcStats().found >= 200)
    expect([proactor.gcStats(), openDescriptors()]).toEqual([{ found: 200, closed: 200 }, before])
    fd.write(far, Buffer.from('x'))
    expect((await proactor.waitIO()).map(text)).toEqual(['x'])
  })

  it('that cannot be accepted for want of descriptors give errors at a walking pace', async () => {
    const output = await printedWithFewDescriptors(async () => {
      const proactor = new Proactor()
      const listener = proactor.adopt(fd.listen({ port: 0 }))
      fd.connect(fd.localAddress(listener.fd))
      console.log('ready')
      const hoard = []
      assert.throws(() => {
        for (;;) hoard.push(fs.openSync('/dev/null'))
      })
      const began = performance.now()
      for (let attempt = 0; attempt < 4; attempt++) {
        if (attempt === 3) fs.closeSync(hoard.pop())
        proactor.accept(null, listener)
        console.log((await proactor.waitIO())[0].error?.code)
      }
      console.log(performance.now() - began >= 300)
    })
    expect(output.split('\n')).toEqual(['ready', 'EMFILE', 'EMFILE', 'EMFILE', 'undefined', 'true'])
  })
})

describe('adopt', () => {
  it('takes over a net.Socket with the bytes that Node had buffered', async () => {
    const proactor = newProactor()
    const [client, server] = await tcpPair()
    client.write('buffered, ')
    await once(server, 'readable')
    const conn = proactor.adopt(server)
    client.write('then more')
    proactor.read(1, conn, Buffer.alloc(3))
    proactor.readFull(2, conn, Buffer.alloc(16))
    proactor.write(3, conn, Buffer.from('reply'))
    const reads = (await collect(proactor, 3)).filter(({ operation }) => operation === 'read')
    expect([reads.map(text), server.destroyed]).toEqual([['buf', 'fered, then more'], true])
    expect(String((await once(client, 'data'))[0])).toBe('reply')
  })

  it.each([
    [/TLS/, (socket) => new TLSSocket(socket)],
    [/unsent writes/, (socket) => socket.write(Buffer.alloc(1 << 25)) || socket],
    [/encoding/, (socket) => socket.setEncoding('utf8')],
    [/connecting/, (socket) => connect(socket.localPort, '127.0.0.1').on('error', () => {})],
    [/not open/, () => new Socket()],
  ])('refuses a socket: %s', async (message, prepare) => {
    const socket = prepare((await tcpPair())[1])
    defer(() => socket.destroy())
    expect(() => newProactor().adopt(socket)).toThrow(
      expect.objectContaining({ code: 'ERR_EV_UNSUPPORTED', message: expect.stringMatching(message) }),
    )
    expect(socket.destroyed).toBe(false)
  })

  it('refuses a file, a closed descriptor, a server, and a descriptor twice, but not its successor', () => {
    const { proactor, conn } = pair()
    expect(() => proactor.adopt(owned(openSync(import.meta.filename, 'r')))).toThrow(withCode('ERR_EV_UNSUPPORTED'))
    expect(() => proactor.adopt(1 << 30)).toThrow(withCode('EBADF'))
    expect(() => proactor.adopt(createServer())).toThrow(withCode('ERR_INVALID_ARG_TYPE'))
    expect(() => newProactor().adopt(conn.fd)).toThrow(withCode('ERR_EV_ACTIVE'))
    const number = conn.fd
    closeSync(number)
    expect([proactor.adopt(pipe()[0]).fd, conn.fd]).toEqual([number, -1])
  })
})

describe('bad calls', () => {
  it('are refused at the call, and complete nothing', () => {
    const { proactor, conn } = pair()
    const cases = [
      [() => proactor.write(1, conn, Buffer.alloc(0)), 'ERR_EV_EMPTY_BUFFER'],
      [() => proactor.read(1, conn, Buffer.alloc(0)), 'ERR_EV_EMPTY_BUFFER'],
      [() => proactor.readFull(1, conn), 'ERR_INVALID_ARG_TYPE'],
      [() => proactor.write(1, conn, 'text'), 'ERR_INVALID_ARG_TYPE'],
      [() => proactor.read(1, null), 'ERR_INVALID_ARG_TYPE'],
      [() => proactor.read(1, pair().conn), 'ERR_INVALID_ARG_TYPE'],
      [() => proactor.write(1, conn, Buffer.alloc(1), { timeout: '1' }), 'ERR_INVALID_ARG_TYPE'],
      [() => proactor.read(1, conn, null, { deadline: new Date('never') }), 'ERR_OUT_OF_RANGE'],
      [() => proactor.connect(1, { port: -1 }), 'ERR_OUT_OF_RANGE'],
      [() => proactor.setAffinity(-1), 'ERR_EV_NO_SUCH_CPU'],
      [() => new Proactor({ bufferSize: 0 }), 'ERR_OUT_OF_RANGE'],
      [() => new Proactor({ loop: {} }), 'ERR_INVALID_ARG_TYPE'],
    ]
    for (const [call, code] of cases) expect(call, String(call)).toThrow(withCode(code))
    expect(proactor.close()).toEqual([])
  })

  it('include one operation more than the limit', () => {
    const { proactor, conn } = pair()
    for (let count = 0; count < 2 ** 20; count++) proactor.read(count, conn)
    expect(() => proactor.read(0, conn)).toThrow(withCode('ERR_EV_LIMIT'))
    expect(proactor.close().length).toBe(2 ** 20)
  })
})

it('setAffinity binds the thread, and refuses one past the last CPU', async () => {
  const output = await printed(async () => {
    const allowed = () => fs.readFileSync('/proc/self/status', 'utf8').match(/Cpus_allowed_list:\s*(\S+)/)[1]
    const first = Number.parseInt(allowed(), 10)
    const past = (await import('node:os')).cpus().length
    assert.throws(() => new Proactor().setAffinity(past), { code: 'ERR_EV_NO_SUCH_CPU' })
    new Proactor().setAffinity(first)
    console.log(allowed() === String(first))
  })
  expect(output).toBe('true')
})

describe('close', () => {
  it('closes the connections, hands back what was cut short, and makes all else fail', async () => {
    const { proactor, conn, far } = pair()
    proactor.read('cut short', conn, null, { timeout: 3600 })
    const waiting = proactor.waitIO()
    expect(proactor.close()).toMatchObject([{ context: 'cut short', error: { code: 'ERR_EV_CLOSED' } }])
    expect([proactor.close(), fd.readChunk(far)]).toEqual([[], null])
    for (const promise of [waiting, proactor.waitIO()]) await expect(promise).rejects.toEqual(withCode('ERR_EV_CLOSED'))
    const calls = {
      adopt: [far],
      read: [1, conn],
      free: [conn],
      accept: [1, conn],
      connect: [1, { port: 1 }],
      waitIOSync: [],
      gcStats: [],
      setAffinity: [0],
    }
    for (const [name, args] of Object.entries(calls))
      expect(() => proactor[name](...args), name).toThrow(withCode('ERR_EV_CLOSED'))
  })

  it('ends an iteration, also when it comes from the end of the loop', async () => {
    const loop = newLoop()
    const { proactor, conn, far } = pair(newProactor({ loop }))
    proactor.write(1, conn, Buffer.from('x'))
    const seen = []
    for await (const batch of proactor) setImmediate(seen.push(...batch)).then(() => loop.destroy())
    expect([seen.length, proactor.closed, String(fd.readChunk(far)), fd.readChunk(far)]).toEqual([1, true, 'x', null])
  })

  it('is not needed for the process to end, which waits for operations alone', async () => {
    const output = await printed(async () => {
      const proactor = new Proactor()
      const [near, far] = fd.socketpair()
      globalThis.conn = proactor.adopt(near)
      proactor.read(null, globalThis.conn)
      setTimeout(() => fd.write(far, Buffer.from('late')), 20).unref()
      console.log(String((await proactor.waitIO())[0].buffer))
    })
    expect(output).toBe('late')
  })
})

it('accounts for every byte through random splits, stalls, deadlines and a reset', async () => {
  const step = fc.record({
    verb: fc.constantFrom('read', 'swap', 'readFull', 'write', 'peer writes', 'peer reads', 'collect'),
    size: fc.oneof(fc.integer({ min: 1, max: 64 }), fc.integer({ min: 1, max: 400_000 })),
    timeout: fc.constantFrom(undefined, undefined, 0, 0.002),
  })
  const noise = randomBytes(500_000)

  async function scenario(steps, bufferSize, reset) {
    const proactor = new Proactor({ bufferSize })
    const [near, far] = fd.socketpair()
    const conn = proactor.adopt(near)
    const [peerSent, peerGot, results] = [[], [], []]
    let submitted = 0
    const peerReads = () => {
      const chunk = fd.readChunk(far)
      if (chunk) peerGot.push(chunk)
      return chunk
    }
    const gather = async () => {
      const batch = await proactor.waitIO({ signal: AbortSignal.timeout(3) }).catch(() => [])
      results.push(...batch.map((result) => ({ ...result, bytes: Buffer.from(bytesOf(result)) })))
    }

    for (const [index, { verb, size, timeout }] of steps.entries()) {
      const bytes = noise.subarray(index, index + size)
      if (verb === 'peer writes') peerSent.push(bytes.subarray(0, Math.max(0, fd.write(far, bytes))))
      else if (verb === 'peer reads') peerReads()
      else if (verb === 'collect') await gather()
      else if (verb === 'swap') proactor.read(submitted++, conn, null, { timeout })
      else proactor[verb](submitted++, conn, verb === 'write' ? bytes : Buffer.alloc(size), { timeout })
    }
    // A reset leaves bytes unread at the peer. Otherwise it reads them all, and only then closes.
    if (reset) fd.close(far)
    else fd.shutdown(far)
    while (results.length < submitted) {
      while (!reset && peerReads());
      await gather()
    }
    do {
      proactor.read(submitted++, conn, Buffer.alloc(1 << 20))
      while (results.length < submitted) await gather()
    } while (results.at(-1).error?.code !== 'EOF')
    while (!reset && peerReads());
    if (!reset) fd.close(far)
    expect(proactor.close()).toEqual([])

    expect(results.map(({ context }) => context).sort((a, b) => a - b)).toEqual([...Array(submitted).keys()])
    const moved = (operation) => results.filter((each) => each.operation === operation && each.size > 0)
    for (const operation of ['read', 'write']) {
      const order = moved(operation).map(({ context }) => context)
      expect(order).toEqual(order.toSorted((a, b) => a - b))
    }
    const [read, written] = ['read', 'write'].map((operation) =>
      Buffer.concat(moved(operation).map(({ bytes }) => bytes)),
    )
    const got = Buffer.concat(peerGot)
    expect(read.equals(Buffer.concat(peerSent))).toBe(true)
    expect(got.equals(reset ? written.subarray(0, got.length) : written)).toBe(true)
    expect(moved('write').filter(({ size, buffer, error }) => !error && size !== buffer.length)).toEqual([])
  }

  await fc.assert(
    fc.asyncProperty(
      fc.array(step, { minLength: 5, maxLength: 40 }),
      fc.constantFrom(1, 1000, 65536),
      fc.boolean(),
      scenario,
    ),
    runs(100),
  )
})
