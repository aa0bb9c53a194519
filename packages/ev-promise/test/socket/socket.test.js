// What the differential test does not reach: the members of a socket, and how a connection begins.
import { AsyncLocalStorage } from 'node:async_hooks'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import * as net from 'node:net'
import { text } from 'node:stream/consumers'
import { accept, checkConnected, connect, listen, localAddress, socketOption, writeNow } from '@node-libev/ev/fd'
import { close, duplicate, read, toDuplex, toSocket, writable, write } from '@node-libev/ev-promise'
import { describe, expect, it } from 'vitest'
import { defer, owned, pipe, printed, socketpair, tcpPair, turns, withCode } from '#support'
import { closed, deadAddress } from './support.js'

// The level and the name of each.
const NO_DELAY = [6, 1]
const KEEP_ALIVE = [1, 9]
const KEEP_IDLE = [6, 4]
const KEEP_INTERVAL = [6, 5]
const KEEP_COUNT = [6, 6]
const TYPE_OF_SERVICE = [0, 1]

function kept(socket) {
  defer(() => socket.destroy())
  return socket
}

const addressesOf = (socket) => ({
  ...socket.address(),
  local: [socket.localAddress, socket.localPort, socket.localFamily],
  remote: [socket.remoteAddress, socket.remotePort, socket.remoteFamily],
})

it("has every public member of this Node's net.Socket", () => {
  const socket = kept(toSocket(socketpair()[0]))
  const missing = Object.getOwnPropertyNames(net.Socket.prototype).filter((name) => !(name in socket))
  expect(missing.filter((name) => !name.startsWith('_'))).toEqual([])
})

describe.each(Object.entries({ toSocket, toDuplex }))('the addresses of %s', (_, make) => {
  it('are those of a net.Socket, before and after it is destroyed', async () => {
    const [theirs] = await tcpPair()
    const ours = make(owned(duplicate(theirs)))
    expect(ours.remoteAddress).toBe('127.0.0.1')
    expect(addressesOf(ours)).toEqual(addressesOf(theirs))
    expect(addressesOf(ours.destroy())).toEqual(addressesOf(theirs.destroy()))
  })

  it('are missing on a Unix socket and a pipe', () => {
    for (const [fd] of [socketpair(), pipe()])
      expect(addressesOf(kept(make(fd)))).toEqual(addressesOf(new net.Socket()))
  })
})

describe('a socket that is connecting', () => {
  it('says so on loopback too, and sends what it was given meanwhile', async () => {
    const listener = owned(listen({ port: 0 }))
    const socket = kept(toSocket(connect(localAddress(listener)))).end('early')
    expect(socket.readyState).toBe('opening')
    await once(socket, 'connect')
    expect(await text(kept(toSocket(accept(listener))))).toBe('early')
  })

  it('waits for a listener that has no room, within its timeout', async () => {
    const address = localAddress(owned(listen({ port: 0, backlog: 0 })))
    await writable(owned(connect(address)))
    // A duplicate is not known to come from `connect`, so the kernel has to tell.
    const socket = toSocket(duplicate(owned(connect(address))), { timeout: 20 })
    expect(socket.connecting).toBe(true)
    expect((await once(socket, 'error'))[0].code).toBe('ETIMEDOUT')
  })

  it('is not one whose connection has been checked', async () => {
    const fd = connect(localAddress(owned(listen({ port: 0 }))))
    await writable(fd)
    checkConnected(fd)
    expect(kept(toSocket(fd)).readyState).toBe('open')
  })
})

describe('a promise of a descriptor', () => {
  it('gives a socket that connects, and then does what it was told meanwhile', async () => {
    const [theirs, far] = await tcpPair()
    const [fd, port] = [duplicate(theirs), far.localPort]
    const socket = kept(toSocket(turns().then(() => fd)))
    socket.setNoDelay().end('early')
    expect([socket.readyState, socket.remotePort]).toEqual(['opening', undefined])
    await once(socket, 'connect')
    expect([socket.remotePort, socketOption(fd, ...NO_DELAY), await text(far)]).toEqual([port, 1, 'early'])
  })

  it.each([
    [() => Promise.reject(Object.assign(new Error('no such name'), { code: 'ENOTFOUND' })), 'ENOTFOUND'],
    [async () => 'no descriptor', 'ERR_INVALID_ARG_TYPE'],
  ])('that fails is an error of the socket: %#', async (make, code) => {
    const socket = toSocket(make())
    expect([(await once(socket, 'error'))[0].code, await closed(socket)]).toEqual([code, true])
  })

  it('has its descriptor closed if the socket has been destroyed by then', async () => {
    const [near, far] = socketpair()
    toSocket(turns().then(() => near)).destroy()
    expect(await read(far)).toBe(null)
  })
})

describe('a peer that resets right after its last words', () => {
  it.each(['reads', 'waits to write'])('is heard, and then reported, by a socket that %s', async (doing) => {
    const [near, far] = socketpair()
    const seen = []
    const socket = toSocket(near).on('data', (chunk) => seen.push(chunk))
    socket.write(Buffer.alloc(doing === 'reads' ? 1 : 1 << 20))
    await turns()
    const words = randomBytes(150_000)
    const size = writeNow(far, words)
    close(far)
    const [error] = await once(socket, 'error')
    expect([Buffer.concat(seen).equals(words.subarray(0, size)), error.code]).toEqual([true, 'ECONNRESET'])
  })
})

describe('a refused connection', () => {
  it('is an error and a close, though a write waits and nobody reads', async () => {
    const socket = toSocket(connect(deadAddress()))
    const written = new Promise((resolve) => socket.write('x', resolve))
    expect((await once(socket, 'error'))[0]).toMatchObject({ code: 'ECONNREFUSED', syscall: 'connect' })
    expect([await closed(socket), await written]).toEqual([true, expect.any(Error)])
  })
})

it('sets the options of TCP, and takes any delay', async () => {
  const fd = duplicate((await tcpPair())[0])
  const socket = kept(toSocket(fd))
  socket.setNoDelay().setKeepAlive(true, 7500).setKeepAlive(true, null)
  expect([NO_DELAY, KEEP_ALIVE, KEEP_IDLE].map((option) => socketOption(fd, ...option))).toEqual([1, 1, 7])
  socket.setKeepAlive({ enable: true, initialDelay: 1e12, interval: 3000, count: 4 }).setTypeOfService(0x20)
  const options = [KEEP_IDLE, KEEP_INTERVAL, KEEP_COUNT, TYPE_OF_SERVICE]
  expect(options.map((option) => socketOption(fd, ...option))).toEqual([32767, 3, 4, 0x20])
  expect(socket.getTypeOfService()).toBe(0x20)
})

it('refuses an unknown option, connect(), and a reset of what is not TCP', async () => {
  const [near, far] = socketpair()
  expect(() => toSocket(near, { autoClose: false })).toThrow(withCode('ERR_OUT_OF_RANGE'))
  expect(() => toSocket(near, { allowHalfOpen: 1 })).toThrow(withCode('ERR_INVALID_ARG_TYPE'))
  const socket = kept(toSocket(near))
  expect(() => socket.connect(80)).toThrow(withCode('ERR_EV_UNSUPPORTED'))
  expect(() => socket.resetAndDestroy()).toThrow(withCode('ERR_INVALID_HANDLE_TYPE'))
  socket.write('still open')
  expect(String(await read(far))).toBe('still open')
})

it('fails when someone else closes its descriptor', async () => {
  const [near] = socketpair()
  const socket = toSocket(near)
  await turns()
  close(near)
  expect((await once(socket, 'error'))[0].code).toBe('EBADF')
})

it('calls back in the async context of its user', async () => {
  const user = new AsyncLocalStorage()
  defer(() => user.disable())
  const [near, far] = socketpair()
  const socket = user.run('maker', () => kept(toSocket(near)))
  const seen = (start) => new Promise((resolve) => start(() => resolve(user.getStore())))
  const stores = [seen((done) => socket.on('data', done)), user.run('writer', seen, (done) => socket.write('x', done))]
  await write(far, 'x')
  expect(await Promise.all(stores)).toEqual(['maker', 'writer'])
})

it('has sent a burst of writes by the time of process.exit()', async () => {
  const output = await printed(() => {
    const [near, far] = fd.socketpair()
    const socket = promise.toSocket(near)
    process.on('exit', () => console.log(fd.readChunk(far).length))
    for (let count = 0; count < 200; count++) socket.write('x')
    process.exit()
  })
  expect(output).toBe('200')
})

it('makes what a listener throws an uncaught exception, and not a rejection', async () => {
  const output = await printed(() => {
    const [near, far] = fd.socketpair()
    process.on('uncaughtException', (_, origin) => console.log(origin))
    promise.toSocket(near).on('data', () => assert.fail())
    promise.toSocket(far).end('x')
  })
  expect(output).toBe('uncaughtException')
})
