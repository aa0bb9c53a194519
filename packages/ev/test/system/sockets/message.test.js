import { join } from 'node:path'
import * as fd from '@node-libev/ev/fd'
import { describe, expect, it } from 'vitest'
import {
  folder,
  openDescriptors,
  outputOf,
  owned,
  pipe,
  printed,
  printedWithFewDescriptors,
  start,
  urlOf,
  withCode,
} from '#support'
import { needs } from '../../../../../test/support/installed-tools.js'
import {
  CLOEXEC,
  connected,
  fill,
  flagsOf,
  isBlocking,
  pair,
  readable,
  TYPES,
  udp,
} from '../../../../../test/support/sockets.js'

const X = Buffer.from('x')

async function next(socket) {
  await readable(socket)
  return fd.receiveMessage(socket)
}

describe.each(TYPES)('over a Unix %s socket', (type) => {
  it('blocks in neither call, and leaves the mode as it was', () => {
    const [near, far] = pair(type)
    for (const end of [near, far]) fd.setNonblocking(end, false)
    expect(fd.receiveMessage(far)).toBe(undefined)
    fill(near)
    expect([fd.sendMessage(near, X), fd.sendMessage(near, X, { fds: [far] })]).toEqual([false, false])
    expect([near, far].map(isBlocking)).toEqual([true, true])
  })

  it('passes as many descriptors as the kernel does, close-on-exec and in order', () => {
    const [near, far] = pair(type)
    const [from, to] = pipe()
    expect(
      fd.sendMessage(near, new DataView(new ArrayBuffer(3), 1), { fds: [...Array(252).fill(to), { fd: from }] }),
    ).toBe(true)
    const { bytes, fds, ...rest } = fd.receiveMessage(far)
    expect([bytes.length, fds.map(owned).length, rest]).toEqual([2, 253, { from: undefined, truncated: false }])
    expect(fds.every((each) => flagsOf(each) & CLOEXEC)).toBe(true)
    fd.write(fds[0], X)
    expect(fd.readChunk(fds[252])).toEqual(X)
  })

  it.each([0, 1])('closes the descriptors past a maxFds of %i, and says so', (maxFds) => {
    const [near, far] = pair(type)
    fd.sendMessage(near, X, { fds: pipe() })
    const before = openDescriptors()
    const { bytes, fds, truncated } = fd.receiveMessage(far, { maxFds })
    expect([bytes, fds.map(owned).length, truncated, openDescriptors()]).toEqual([X, maxFds, true, before + maxFds])
  })

  it('says that descriptors were dropped for want of room', async () => {
    const output = await printedWithFewDescriptors(async (type) => {
      const [near, far] = promise.socketpair({ type })
      // The loop opens a descriptor of its own at first use.
      await promise.sleep(1)
      const before = fs.readdirSync('/proc/self/fd').length
      await promise.send(near, Buffer.from('x'), { fds: Array(200).fill(near) })
      const { bytes, fds, truncated } = await promise.receive(far)
      for (const each of fds) promise.close(each)
      const leaked = fs.readdirSync('/proc/self/fd').length - before
      console.log(String(bytes), fds.length < 96, truncated, leaked)
    }, type)
    expect(output).toBe('x true true 0')
  })

  it('cuts a message at maxBytes and says so, but keeps the rest of a stream', () => {
    const [near, far] = pair(type)
    fd.sendMessage(near, Buffer.from('abc'), { fds: [near] })
    const { bytes, fds, truncated } = fd.receiveMessage(far, { maxBytes: 2 })
    expect([String(bytes), fds.map(owned).length, truncated]).toEqual(['ab', 1, type !== 'stream'])
    expect(fd.receiveMessage(far)?.bytes.toString()).toBe(type === 'stream' ? 'c' : undefined)
  })
})

it.each(['datagram', 'seqpacket'])('takes a large %s whole, and an empty one with descriptors', (type) => {
  const [near, far] = pair(type)
  const large = Buffer.alloc(150_000, 'large')
  for (const bytes of [large, large, Buffer.alloc(0)]) {
    fd.sendMessage(near, bytes, { fds: [near] })
    const message = fd.receiveMessage(far, bytes === large ? undefined : { maxBytes: 2 ** 30 })
    expect([message.bytes.equals(bytes), message.fds.map(owned).length, message.truncated]).toEqual([true, 1, false])
  }
})

it.each([
  ['stream', ['a', null, null]],
  ['seqpacket', ['a', '', null]],
  ['datagram', ['a', '', undefined]],
])('tells an empty message from the end of a %s socket', (type, expected) => {
  const [near, far] = pair(type)
  for (const word of ['a', '']) fd.sendMessage(near, Buffer.from(word))
  fd.close(near)
  expect(expected.map(() => fd.receiveMessage(far)).map((message) => message && String(message.bytes))).toEqual(
    expected,
  )
})

it('ends a datagram socket whose input has been shut down', async (context) => {
  needs(context, 'python3')
  const [near, far] = pair('datagram')
  fd.sendMessage(near, X)
  const script = 'import socket; socket.socket(fileno=3).shutdown(socket.SHUT_RD)'
  await outputOf(start(['python3', '-c', script], { stdio: ['ignore', 'pipe', 'pipe', far] }).ended)
  expect([fd.receiveMessage(far).bytes, fd.receiveMessage(far)]).toEqual([X, null])
})

it('says how much of a message a stream socket took', () => {
  const [near, far] = pair('stream')
  let error
  try {
    fd.sendMessage(near, Buffer.alloc(1 << 24))
  } catch (thrown) {
    error = thrown
  }
  let arrived = 0
  for (let message = fd.receiveMessage(far); message; message = fd.receiveMessage(far)) arrived += message.bytes.length
  expect(error).toMatchObject({ code: 'ERR_EV_PARTIAL_SEND', bytesWritten: arrived })
})

it('tells each of several senders, in an object and a buffer that are yours to keep', async () => {
  const hosts = ['127.0.0.1', '127.0.0.2', '::1', '127.0.0.2', '127.0.0.2', '::ffff:127.0.0.2']
  const [got, expected] = [[], []]
  for (const [index, host] of hosts.entries()) {
    const [sender, receiver] = [udp(host), udp(host)]
    const bytes = Buffer.from([index])
    fd.sendMessage(sender, bytes, { to: fd.localAddress(receiver) })
    got.push(await next(receiver))
    expected.push({ bytes, from: { host, port: fd.localAddress(sender).port }, fds: [], truncated: false })
  }
  expect(got).toEqual(expected)
})

it('answers a Unix datagram socket from connect, and one with a path of 108 bytes', () => {
  const to = { path: join(folder(), 'server'), type: 'datagram' }
  const server = owned(fd.listen(to))
  const named = fd.listen({ path: `${folder()}/`.padEnd(108, 'x'), type: 'datagram' })
  for (const client of [fd.connect(to), named].map(owned)) {
    fd.sendMessage(client, X, { to })
    const { from } = fd.receiveMessage(server)
    expect(from).toEqual({ path: fd.localPath(client) })
    fd.sendMessage(server, X, { to: from })
    expect(fd.receiveMessage(client).from).toEqual({ path: to.path })
  }
})

it('closes the descriptors that a worker has received when it ends', async () => {
  const worker = urlOf(async () => assert.equal((await promise.receive(workerData)).fds.length, 1))
  const output = await printed(async (url) => {
    const [near, far] = promise.socketpair()
    const [from, to] = promise.pipe()
    await promise.send(near, Buffer.from('x'), { fds: [to] })
    promise.close(to)
    await once(new Worker(new URL(url), { workerData: far }), 'exit')
    console.log(await promise.read(from))
  }, worker)
  expect(output).toBe('null')
})

it('reports a closed peer as an error, and not with SIGPIPE', async () => {
  const [client, server] = await connected({ path: join(folder(), 'socket'), type: 'seqpacket' })
  fd.close(server)
  expect(() => fd.sendMessage(client, X)).toThrow(withCode('EPIPE'))
})

it.each([
  ['bytes', () => fd.sendMessage(udp(), 'text'), 'ERR_INVALID_ARG_TYPE'],
  ['options', () => fd.sendMessage(udp(), X, null), 'ERR_INVALID_ARG_TYPE'],
  ['to', () => fd.sendMessage(udp(), X, { to: 'localhost' }), 'ERR_INVALID_ARG_TYPE'],
  ['to.host', () => fd.sendMessage(udp(), X, { to: { host: 'no address', port: 1 } }), 'ERR_OUT_OF_RANGE'],
  ['to.port', () => fd.sendMessage(udp(), X, { to: { port: 65536 } }), 'ERR_OUT_OF_RANGE'],
  ['to.path', () => fd.sendMessage(udp(), X, { to: { path: '' } }), 'ERR_OUT_OF_RANGE'],
  ['nobody', () => fd.sendMessage(pair('datagram')[0], X, { to: { path: join(folder(), 'nobody') } }), 'ENOENT'],
  ['fds', () => fd.sendMessage(pair()[0], X, { fds: 1 }), 'ERR_INVALID_ARG_TYPE'],
  ['fds[1]', () => fd.sendMessage(pair()[0], X, { fds: [1, 'two'] }), 'ERR_INVALID_ARG_TYPE'],
  ['fds[0]', () => fd.sendMessage(pair()[0], X, { fds: Array(1) }), 'ERR_INVALID_ARG_TYPE'],
  ['fds.length', () => fd.sendMessage(pair()[0], X, { fds: Array(254).fill(1) }), 'ERR_OUT_OF_RANGE'],
  ['fds', () => fd.sendMessage(pair()[0], X, { fds: [1 << 30] }), 'EBADF'],
  ['fds', () => fd.sendMessage(udp(), X, { fds: pipe() }), 'ERR_OUT_OF_RANGE'],
  ['bytes', () => fd.sendMessage(pair()[0], Buffer.alloc(0), { fds: pipe() }), 'ERR_EV_EMPTY_BUFFER'],
  ['fd', () => fd.sendMessage(pair('datagram')[0], Buffer.alloc(1 << 25)), 'EMSGSIZE'],
  ['fd', () => fd.sendMessage(pipe()[1], X), 'ENOTSOCK'],
  ['fd', () => fd.receiveMessage(pipe()[0]), 'ENOTSOCK'],
  ['fd', () => fd.receiveMessage(-1), 'ERR_OUT_OF_RANGE'],
  ['maxBytes', () => fd.receiveMessage(udp(), { maxBytes: '1' }), 'ERR_INVALID_ARG_TYPE'],
  ['maxFds', () => fd.receiveMessage(udp(), { maxFds: 254 }), 'ERR_OUT_OF_RANGE'],
])('refuses a bad %s (%#)', (name, call, code) => {
  expect(call).toThrow(expect.objectContaining({ code, message: expect.stringContaining(name) }))
})
