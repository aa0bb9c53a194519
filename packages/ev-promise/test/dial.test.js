import { once } from 'node:events'
import { createServer } from 'node:net'
import { join } from 'node:path'
import * as ev from '@node-libev/ev-promise'
import { describe, expect, it } from 'vitest'
import {
  collect,
  defer,
  folder,
  newProactor,
  now,
  openDescriptors,
  owned,
  pipe,
  printedWithFewDescriptors,
  turns,
  withCode,
} from '#support'

const answering =
  (...hosts) =>
  (_name, _options, callback) =>
    callback(
      null,
      hosts.map((address) => ({ address, family: address.includes(':') ? 6 : 4 })),
    )

function listening(options) {
  const listener = owned(ev.listen({ port: 0, ...options }))
  return { listener, ...ev.localAddress(listener) }
}

/** A listener whose queue is full, so that the kernel ignores further attempts. */
async function unresponsive(host, port = 0) {
  const address = listening({ host, port, backlog: 0 })
  owned(await ev.dial(address))
  await ev.readable(address.listener)
  return address
}

function deadPort() {
  const { listener, port } = listening()
  ev.close(listener)
  return port
}

describe('dial', () => {
  it('reaches a server of node:net by name, under each spelling of the address', async () => {
    const server = createServer((socket) => {
      defer(() => socket.destroy())
      socket.end('hello\r\n')
    }).listen(0, '127.0.0.1')
    defer(() => server.close())
    await once(server, 'listening')
    const { port } = server.address()
    for (const address of [{ port }, { host: 'localhost', port }, { hostname: 'localhost', port }, server.address()]) {
      expect(await ev.readLine(owned(await ev.dial(address)))).toBe('hello')
    }
  })

  it('takes a type, in the address or the options', async () => {
    const path = join(folder(), 'socket')
    owned(ev.listen({ path, type: 'seqpacket' }))
    expect(ev.remotePath(owned(await ev.dial({ path, type: 'seqpacket' })))).toBe(path)
    const { listener, port } = listening({ type: 'datagram' })
    const lookup = answering('::1', '127.0.0.1')
    await ev.write(owned(await ev.dial({ host: 'name', port }, { type: 'datagram', lookup })), 'ping')
    expect(String(await ev.read(listener))).toBe('ping')
  })

  it('goes on to the next address when one refuses', async () => {
    const { port } = listening({ host: '127.0.0.3' })
    const socket = owned(await ev.dial({ host: 'name', port }, { lookup: answering('127.0.0.2', '::1', '127.0.0.3') }))
    expect(ev.remoteAddress(socket).host).toBe('127.0.0.3')
  })

  it('tries the next address beside one that does not answer, and closes the loser', async () => {
    const { port } = await unresponsive('127.0.0.2')
    listening({ host: '127.0.0.3', port })
    const [before, began] = [openDescriptors(), now()]
    const socket = owned(await ev.dial({ host: 'name', port }, { lookup: answering('127.0.0.2', '127.0.0.3') }))
    expect(now() - began).toBeGreaterThanOrEqual(0.25)
    expect([ev.remoteAddress(socket).host, openDescriptors()]).toEqual(['127.0.0.3', before + 1])
  })

  it('names each address that refused', async () => {
    const port = deadPort()
    await expect(ev.dial({ port })).rejects.toThrow(new RegExp(`^ECONNREFUSED.*127.0.0.1 port ${port}`))
    const error = await ev
      .dial({ host: 'name', port }, { lookup: answering('::1', '127.0.0.2') })
      .catch((error) => error)
    expect(error).toMatchObject({ name: 'AggregateError', code: 'ECONNREFUSED', errors: { length: 2 } })
    expect(error.message).toMatch(new RegExp(`name port ${port}.*::1 port.*127.0.0.2 port`))
  })

  it('names the address that timed out, as the proactor does', async () => {
    const { host, port } = await unresponsive('127.0.0.1')
    await expect(ev.dial({ port }, { timeout: 1 })).rejects.toThrow(`dial (${host} port ${port}) timed out after 1 ms`)
    const proactor = newProactor()
    proactor.connect(null, { port }, { timeout: 0.001 })
    expect((await collect(proactor, 1))[0].error.message).toContain(`the connect to ${host} port ${port} did not`)
  })

  it('leaves no descriptor after a timeout, an abort, a refusal or a late lookup', async () => {
    const { port } = await unresponsive('127.0.0.1')
    const [dead, before] = [deadPort(), openDescriptors()]
    await expect(ev.dial({ port }, { timeout: 1 })).rejects.toEqual(withCode('ETIMEDOUT'))
    await expect(ev.dial({ port }, { signal: AbortSignal.timeout(1) })).rejects.toEqual(withCode('ABORT_ERR'))
    await expect(ev.dial({ port: dead })).rejects.toEqual(withCode('ECONNREFUSED'))
    let answer
    const lookup = (_name, _options, callback) => (answer = callback)
    await expect(ev.dial({ host: 'name', port }, { lookup, timeout: 1 })).rejects.toThrow(`dial (name port ${port})`)
    answer(null, '127.0.0.1', 4)
    await turns()
    expect(openDescriptors()).toBe(before)
  })

  it.each([
    [
      'its error',
      (_name, _options, callback) => callback(Object.assign(new Error(), { code: 'EAI_AGAIN' })),
      'EAI_AGAIN',
    ],
    ['an empty list', answering(), 'ENOTFOUND'],
    ['another name', answering('other'), 'ERR_INVALID_ARG_TYPE'],
  ])('rejects when the lookup answers with %s', async (_, lookup, code) => {
    await expect(ev.dial({ host: 'name', port: 1 }, { lookup })).rejects.toEqual(withCode(code))
  })

  it('waits for room in the queue of a Unix listener', async () => {
    const path = join(folder(), 'socket')
    const listener = owned(ev.listen({ path, backlog: 0 }))
    owned(await ev.dial({ path }))
    const second = ev.dial({ path })
    await turns()
    owned(ev.accept(listener))
    expect(ev.remotePath(owned(await second))).toBe(path)
  })
})

describe('connections', () => {
  it('yields each connection, and leaves the rest in the queue at a break', async () => {
    const address = listening()
    for (const text of ['a\n', 'b\n']) await ev.write(owned(await ev.dial(address)), text)
    for (const expected of ['a', 'b']) {
      for await (const client of ev.connections(address.listener)) {
        expect(await ev.readLine(owned(client))).toBe(expected)
        break
      }
    }
  })

  it('keeps the messages of a seqpacket connection apart', async () => {
    const address = { path: join(folder(), 'socket'), type: 'seqpacket' }
    const accepting = ev.connections(owned(ev.listen(address)))
    const client = owned(await ev.dial(address))
    const served = owned((await accepting.next()).value)
    await accepting.return()
    for (const text of ['', 'x']) await ev.send(client, text)
    expect([String(await ev.read(served)), String(await ev.read(served))]).toEqual(['', 'x'])
  })

  it('fails for what is no listener, and when the listener is closed', async () => {
    await expect(ev.connections(pipe()[0]).next()).rejects.toEqual(withCode('ENOTSOCK'))
    const { listener } = listening()
    await expect(ev.connections(listener, { backlog: 1 }).next()).rejects.toEqual(withCode('ERR_OUT_OF_RANGE'))
    const waiting = ev.connections(listener).next()
    ev.close(listener)
    await expect(waiting).rejects.toEqual(withCode('EBADF'))
  })

  it('neither spins nor fails when descriptors run out, and goes on when there is room', async () => {
    const output = await printedWithFewDescriptors(async () => {
      const listener = fd.listen({ port: 0 })
      await promise.write(await promise.dial(fd.localAddress(listener)), 'served\n')
      const hoard = []
      assert.throws(
        () => {
          for (;;) hoard.push(fd.duplicate(listener))
        },
        { code: 'EMFILE' },
      )
      const next = promise.connections(listener).next()
      const before = Loop.default().iteration
      assert.equal(await Promise.race([next, promise.sleep(250, 'waiting')]), 'waiting')
      assert.ok(Loop.default().iteration - before < 50)
      for (const each of hoard) fd.close(each)
      console.log(await promise.readLine((await next).value))
    })
    expect(output).toBe('served')
  })
})
