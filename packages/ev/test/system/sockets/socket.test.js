import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import * as net from 'node:net'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { Io, Loop, WRITE } from '@node-libev/ev'
import * as fd from '@node-libev/ev/fd'
import { describe, expect, it } from 'vitest'
import {
  collect,
  commandOf,
  compile,
  defer,
  folder,
  newProactor,
  nextEvent,
  openDescriptors,
  outputOf,
  owned,
  pipe,
  start,
  turns,
  withCode,
} from '#support'
import { connected, fill, isBlocking, pair, readable, udp } from '../../../../../test/support/sockets.js'

const newPath = () => join(folder(), 'socket')
const newName = () => `\0${folder()}`

describe('addresses', () => {
  it.each([
    ['a path of 108 bytes', () => `${folder()}/`.padEnd(108, 'x')],
    ['a path that is not ASCII', () => join(folder(), 'größe😀')],
    ['a path that is not UTF-8', () => join(folder(), 'a\udcffb')],
    ['an abstract name of 108 bytes', () => newName().padEnd(108, 'x')],
    ['an abstract name with null bytes', () => `${newName()}\0a\0`],
  ])('takes %s, and gives it back whole', async (_, make) => {
    const path = make()
    const [client, server, listener] = await connected({ path })
    expect([fd.localPath(listener), fd.localPath(server), fd.remotePath(client)]).toEqual([path, path, path])
    expect([fd.localPath(client), fd.remotePath(server)]).toEqual([undefined, undefined])
  })

  it('makes the file under the whole of a path of 108 bytes, and refuses 109', () => {
    const path = `${folder()}/`.padEnd(108, 'x')
    owned(fd.listen({ path }))
    expect(existsSync(path)).toBe(true)
    expect(() => fd.connect({ path: `${path}x` })).toThrow(withCode('ENAMETOOLONG'))
  })

  // A socket may be bound to a link-local group on any interface. Nothing is sent.
  it.each(['lo', '1'])('keeps the zone %s', (zone) => {
    expect(fd.localAddress(udp(`ff02::1%${zone}`)).host).toBe('ff02::1%lo')
  })

  it('connects to an address with a zone that it does not need', async () => {
    const { port } = fd.localAddress(owned(fd.listen({ host: '::1%lo', port: 0 })))
    const client = owned(fd.connect({ host: '::1%1', port }))
    await nextEvent(new Io().start(client, WRITE))
    expect(fd.remoteAddress(client)).toEqual({ host: '::1', port })
  })

  it('gives an IPv4 peer of an IPv6 socket as a mapped address, which ipv6Only refuses', async () => {
    const host = '::ffff:127.0.0.1'
    const [, server] = await connected({ host, port: 0, ipv6Only: false })
    expect(fd.remoteAddress(server).host).toBe(host)
    expect(() => fd.listen({ host, port: 0, ipv6Only: true })).toThrow(withCode('EINVAL'))
  })

  it('has no path for an IP socket, and no host for a Unix one', () => {
    expect(fd.localPath(udp())).toBe(undefined)
    expect(() => fd.localAddress(pair()[0])).toThrow(withCode('EAFNOSUPPORT'))
  })
})

describe("abstract names and this Node's net", () => {
  it.each([
    ['short', newName],
    ['padded', () => newName().padEnd(108, '\0')],
  ])('connects to its server under a %s name', async (_, make) => {
    const path = make()
    const server = net.createServer((socket) => socket.end('hello')).listen(path)
    defer(() => server.close())
    await once(server, 'listening')
    const client = owned(fd.connect({ path }))
    const proactor = newProactor()
    proactor.read(null, proactor.connect(null, { path }))
    await readable(client)
    expect([String(fd.readChunk(client)), String((await collect(proactor, 2))[1].buffer)]).toEqual(['hello', 'hello'])
  })

  it('takes its client under a padded name, and under a short one where that Node does not pad', async () => {
    const pads = process.versions.node.startsWith('20.')
    const [padded, short] = [newName(), newName()]
    for (const path of [padded.padEnd(108, '\0'), short]) owned(fd.listen({ path }))
    const reaches = (path) => {
      const client = net.connect(path)
      return once(client, 'connect')
        .then(
          () => true,
          () => false,
        )
        .finally(() => client.destroy())
    }
    expect(await Promise.all([padded.padEnd(108, '\0'), padded, short].map(reaches))).toEqual([true, pads, !pads])
  })
})

describe('types', () => {
  it('keeps the messages of a seqpacket connection apart', async () => {
    const [client, server] = await connected({ path: newPath(), type: 'seqpacket' })
    for (const word of ['one', 'two']) fd.write(client, Buffer.from(word))
    expect([fd.readChunk(server), fd.readChunk(server)].map(String)).toEqual(['one', 'two'])
  })

  it('refuses a UDP port in use, unless both share it', () => {
    expect(() => fd.listen({ ...fd.localAddress(udp()), type: 'datagram' })).toThrow(withCode('EADDRINUSE'))
    const options = { port: 0, type: 'datagram', reusePort: true }
    const address = fd.localAddress(owned(fd.listen(options)))
    expect(fd.localAddress(owned(fd.listen({ ...options, ...address })))).toEqual(address)
  })

  it('names the right type for a wrong one', () => {
    for (const call of [fd.listen, fd.connect, fd.socketpair]) {
      expect(() => call({ port: 0, type: 'udp' })).toThrow(/^type must be .*'datagram'.*; received 'udp'$/)
    }
  })
})

describe('accept', () => {
  it('neither blocks on a blocking listener nor changes its mode', async () => {
    const path = newPath()
    const listener = owned(fd.listen({ path }))
    fd.setNonblocking(listener, false)
    expect(fd.accept(listener)).toBe(-1)
    owned(fd.connect({ path }))
    expect([isBlocking(owned(fd.accept(listener))), fd.accept(listener)]).toEqual([false, -1])

    const proactor = newProactor()
    proactor.accept(null, proactor.adopt(fd.duplicate(listener)))
    await turns()
    owned(fd.connect({ path }))
    expect([(await proactor.waitIO())[0].error, isBlocking(listener)]).toEqual([undefined, true])
  })

  it('freezes none of the processes that race for the connections of an inherited blocking listener', async () => {
    const path = newPath()
    const listener = owned(fd.listen({ path }))
    fd.setNonblocking(listener, false)
    const command = commandOf(() => {
      const io = new Io().set(() => {
        const connection = promise.accept(3)
        if (connection >= 0) promise.close(connection)
      })
      io.start(3, READ)
      process.stdin.on('end', () => io.stop()).resume()
      console.log('ready')
    })
    const racers = [1, 2, 3].map(() => start(command, { stdio: ['pipe', 'pipe', 'pipe', listener] }))
    await Promise.all(racers.map(({ until }) => until(/ready/)))
    for (let count = 0; count < 300; count++) {
      const client = fd.connect({ path })
      await readable(client)
      fd.close(client)
    }
    for (const { child } of racers) child.stdin.end()
    await Promise.all(racers.map(({ ended }) => outputOf(ended)))
    expect(isBlocking(listener)).toBe(true)
  })

  it.each([true, false])('says that a socket is no listener (non-blocking: %s)', (on) => {
    const [stream, datagram] = [pair()[0], udp()]
    for (const socket of [stream, datagram]) fd.setNonblocking(socket, on)
    expect(() => fd.accept(stream)).toThrow(withCode('EINVAL'))
    expect(() => fd.accept(datagram)).toThrow(withCode('ENOTSUP'))
  })
})

describe('connect', () => {
  it.each(['127.0.0.2', '::1'])('names the address at %s that has refused it', async (host) => {
    const listener = fd.listen({ host, port: 0 })
    const address = fd.localAddress(listener)
    fd.close(listener)
    const client = owned(fd.connect(address))
    const proactor = newProactor()
    proactor.connect(null, address)
    const [{ error }] = await proactor.waitIO()
    await readable(client)
    expect(error.message).toContain(`${host} port ${address.port}`)
    expect(() => fd.checkConnected(client)).toThrow(`${host} port ${address.port}`)
  })

  it('does not call a failed connection good once its error has been told', async () => {
    const listener = fd.listen({ port: 0 })
    const address = fd.localAddress(listener)
    fd.close(listener)
    const client = owned(fd.connect(address))
    await readable(client)
    expect(() => fd.checkConnected(client)).toThrow(withCode('ECONNREFUSED'))
    expect(() => fd.checkConnected(client)).toThrow(withCode('ENOTCONN'))
  })

  it.each([
    ['TCP', () => ({ port: 0 })],
    ['Unix', () => ({ path: newPath() })],
  ])('calls a %s connection good that both sides have ended since, and keeps its bytes', async (_, place) => {
    const where = place()
    const listener = owned(fd.listen(where))
    const client = owned(fd.connect(where.path ? where : fd.localAddress(listener)))
    await readable(listener)
    const server = fd.accept(listener)
    fd.shutdown(client)
    await readable(server)
    fd.writeNow(server, Buffer.from('bye'))
    fd.close(server)
    await readable(client)
    fd.checkConnected(client)
    const buffer = Buffer.alloc(8)
    expect(buffer.toString('utf8', 0, fd.readNow(client, buffer))).toBe('bye')
  })

  it('reports a listener of another type, and a name that nobody has', () => {
    const path = newPath()
    owned(fd.listen({ path }))
    const before = openDescriptors()
    expect(() => fd.connect({ path, type: 'datagram' })).toThrow(withCode('EPROTOTYPE'))
    expect(() => fd.connect({ path: newName() })).toThrow(withCode('ECONNREFUSED'))
    expect(openDescriptors()).toBe(before)
  })
})

describe.each(['stream', 'seqpacket'])("the proactor's connect to a %s listener with a full backlog", (type) => {
  function full() {
    const address = { path: newPath(), type }
    const listener = owned(fd.listen({ ...address, backlog: 0 }))
    owned(fd.connect(address))
    expect(() => fd.connect(address)).toThrow(withCode('EAGAIN'))
    return { address, listener, proactor: newProactor() }
  }
  const outcomes = (results) => results.map(({ operation, error }) => `${operation} ${error?.code ?? 'ok'}`)

  it('waits without spinning, and connects ahead of its reads and writes once there is room', async () => {
    const { address, listener, proactor } = full()
    const conn = proactor.connect(null, address)
    proactor.read(null, conn, null, { timeout: 0.001 })
    proactor.read(null, conn)
    proactor.write(null, conn, Buffer.from('ping'))
    expect(outcomes(await proactor.waitIO())).toEqual(['read ERR_EV_DEADLINE'])
    const [before, began] = [Loop.default().iteration, performance.now()]
    await sleep(150)
    expect(Loop.default().iteration - before).toBeLessThan(40 + (performance.now() - began) / 5)

    owned(fd.accept(listener))
    expect(outcomes(await collect(proactor, 2))).toEqual(['connect ok', 'write ok'])
    const server = owned(fd.accept(listener))
    fd.write(server, fd.readChunk(server))
    expect(String((await collect(proactor, 1))[0].buffer)).toBe('ping')
  })

  it('times out, and frees the connection', async () => {
    const { address, proactor } = full()
    const conn = proactor.connect(null, address, { timeout: 0.02 })
    proactor.write(null, conn, Buffer.from('ping'))
    expect(outcomes(await collect(proactor, 2))).toEqual(['connect ERR_EV_DEADLINE', 'write ERR_EV_CONN_CLOSED'])
    expect(conn.fd).toBe(-1)
  })

  it('is refused when the listener closes', async () => {
    const { address, listener, proactor } = full()
    proactor.connect(null, address)
    await turns()
    fd.close(listener)
    expect(outcomes(await proactor.waitIO())).toEqual(['connect ECONNREFUSED'])
  })
})

it('connects a datagram socket of the proactor', async () => {
  const [server, proactor] = [udp(), newProactor()]
  const conn = proactor.connect(null, { ...fd.localAddress(server), type: 'datagram' })
  proactor.write(null, conn, Buffer.from('ping'))
  await collect(proactor, 2)
  await readable(server)
  expect(fd.receiveMessage(server)).toMatchObject({ bytes: Buffer.from('ping'), from: fd.localAddress(conn.fd) })
  expect(() => proactor.connect(null, { port: 1, type: 'udp' })).toThrow(withCode('ERR_OUT_OF_RANGE'))
})

describe('configureSocket', () => {
  it('sets what it is given, and leaves the rest', async () => {
    const reader = compile(join(import.meta.dirname, '../../programs/socket-options.cc'))
    const optionsOf = (socket) => JSON.parse(execFileSync(reader, { stdio: ['ignore', 'pipe', 'inherit', socket] }))
    const [tcp] = await connected({ port: 0 })
    let expected = optionsOf(tcp)
    for (const [changes, effect] of [
      [{}, {}],
      [{ keepAlive: { idle: 7, interval: 3, count: 2 } }, { keepAlive: 1, idle: 7, interval: 3, count: 2 }],
      [
        { keepAlive: false, linger: 4 },
        { keepAlive: 0, linger: 4 },
      ],
      [
        { keepAlive: { count: 5 }, linger: undefined },
        { keepAlive: 1, count: 5 },
      ],
      [
        { receiveBufferSize: 10_000, sendBufferSize: 20_000, linger: false },
        { receive: 20_000, send: 40_000, linger: -1 },
      ],
    ]) {
      fd.configureSocket(tcp, changes)
      expected = { ...expected, ...effect }
      expect(optionsOf(tcp)).toEqual(expected)
    }

    const socket = udp()
    const before = optionsOf(socket)
    expect(() => fd.configureSocket(socket, { broadcast: true, keepAlive: { idle: 1 } })).toThrow(/keepAlive\.idle/)
    expect(() => fd.configureSocket(socket, { broadcast: true, sendBufferSize: -1 })).toThrow(/sendBufferSize/)
    expect(optionsOf(socket)).toEqual(before)
    for (const broadcast of [true, false]) {
      fd.configureSocket(socket, { broadcast })
      expect(optionsOf(socket)).toEqual({ ...before, broadcast: Number(broadcast) })
    }
  })

  it('does not make a close wait with a longer linger, and loses no byte', async () => {
    const [client, server] = await connected({ port: 0 })
    fd.configureSocket(client, { linger: 20 })
    let unread = fill(client)
    const began = performance.now()
    fd.close(client)
    expect(performance.now() - began).toBeLessThan(10_000)
    for (let chunk; chunk !== null; chunk = fd.readChunk(server)) {
      unread -= chunk?.length ?? 0
      await readable(server)
    }
    expect(unread).toBe(0)
  })

  it('makes a close reset the connection with a linger of 0', async () => {
    const [client, server] = await connected({ port: 0 })
    fd.configureSocket(client, { linger: 0 })
    fd.close(client)
    await readable(server)
    expect(() => fd.readChunk(server)).toThrow(withCode('ECONNRESET'))
  })
})

it('tells which process is at the other end', async () => {
  const path = newPath()
  const listener = owned(fd.listen({ path }))
  const { child } = start(commandOf((path) => void promise.connect({ path }), path))
  await readable(listener)
  expect(fd.peerCredentials(owned(fd.accept(listener)))).toEqual({
    pid: child.pid,
    uid: process.geteuid(),
    gid: process.getegid(),
  })
  expect(() => fd.peerCredentials(listener)).toThrow(withCode('ENOTCONN'))
  const [tcp] = await connected({ port: 0 })
  expect(() => fd.peerCredentials(tcp)).toThrow(withCode('EAFNOSUPPORT'))
})

it.each([
  ['type', () => fd.listen({ port: 0, type: 1 }), 'ERR_INVALID_ARG_TYPE'],
  ['type', () => fd.listen({ port: 0, type: 'seqpacket' }), 'ERR_OUT_OF_RANGE'],
  ['options', () => fd.socketpair('datagram'), 'ERR_INVALID_ARG_TYPE'],
  ['ipv6Only', () => fd.listen({ port: 0, ipv6Only: 1 }), 'ERR_INVALID_ARG_TYPE'],
  ['host', () => fd.listen({ host: '::1%no_such', port: 0 }), 'ENODEV'],
  ['host', () => fd.listen({ host: '::1%', port: 0 }), 'ERR_OUT_OF_RANGE'],
  ['host', () => fd.listen({ host: '127.0.0.1%lo', port: 0 }), 'ERR_OUT_OF_RANGE'],
  ['host', () => fd.listen({ host: '127.0.0.1\0', port: 0 }), 'ERR_OUT_OF_RANGE'],
  ['host', () => fd.listen({ host: '', port: 0 }), 'ERR_OUT_OF_RANGE'],
  ['path', () => fd.listen({ path: 'a\0b' }), 'ERR_OUT_OF_RANGE'],
  ['changes', () => fd.configureSocket(udp()), 'ERR_INVALID_ARG_TYPE'],
  ['keepalive', () => fd.configureSocket(udp(), { keepalive: true }), 'ERR_OUT_OF_RANGE'],
  ['keepAlive', () => fd.configureSocket(udp(), { keepAlive: 30 }), 'ERR_INVALID_ARG_TYPE'],
  ['probes', () => fd.configureSocket(udp(), { keepAlive: { probes: 3 } }), 'ERR_OUT_OF_RANGE'],
  ['keepAlive.idle', () => fd.configureSocket(udp(), { keepAlive: { idle: 0.5 } }), 'ERR_OUT_OF_RANGE'],
  ['keepAlive.count', () => fd.configureSocket(udp(), { keepAlive: { count: 128 } }), 'ERR_OUT_OF_RANGE'],
  ['broadcast', () => fd.configureSocket(udp(), { broadcast: 'yes' }), 'ERR_INVALID_ARG_TYPE'],
  ['linger', () => fd.configureSocket(udp(), { linger: true }), 'ERR_INVALID_ARG_TYPE'],
  ['linger', () => fd.configureSocket(udp(), { linger: -1 }), 'ERR_OUT_OF_RANGE'],
  ['fd', () => fd.configureSocket(pipe()[0], {}), 'ENOTSOCK'],
  ['fd', () => fd.peerCredentials(pipe()[0]), 'ENOTSOCK'],
  ['fd', () => fd.localPath('socket'), 'ERR_INVALID_ARG_TYPE'],
  ['fd', () => fd.remotePath(1 << 30), 'EBADF'],
])('refuses a bad %s (%#)', (name, call, code) => {
  expect(call).toThrow(expect.objectContaining({ code, message: expect.stringContaining(name) }))
})
