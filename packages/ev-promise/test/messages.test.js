import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { closeSync, fstatSync } from 'node:fs'
import { join } from 'node:path'
import { Loop } from '@node-libev/ev'
import { sendMessage, setNonblocking } from '@node-libev/ev/fd'
import { Proactor } from '@node-libev/ev/proactor'
import {
  chunks,
  close,
  connect,
  duplicate,
  listen,
  localAddress,
  messages,
  read,
  readFull,
  receive,
  send,
  shutdown,
  sleep,
  toWritable,
  write,
} from '@node-libev/ev-promise'
import { describe, expect, it } from 'vitest'
import {
  defer,
  folder,
  newLoop,
  openDescriptors,
  outputOf,
  owned,
  pipe,
  printed,
  start,
  turns,
  withCode,
} from '#support'
import { needs } from '../../../test/support/installed-tools.js'
import { connected, fill, pair, TYPES, udp } from '../../../test/support/sockets.js'

const text = (message) => message.bytes.toString()
const X = Buffer.from('x')

describe.each(TYPES)('over a Unix %s socket', (type) => {
  it('passes descriptors, also where both ends are blocking', async () => {
    const [near, far] = pair(type)
    const [from, to] = pipe()
    for (const end of [near, far]) setNonblocking(end, false)
    const coming = receive(far)
    await send(near, 'take this', { fds: [to] })
    const { bytes, fds, truncated } = await coming
    expect([String(bytes), fds.length, truncated]).toEqual(['take this', 1, false])
    await write(owned(fds[0]), 'through')
    expect(String(await read(from))).toBe('through')
  })

  it('keeps the order of sends, writes and streams that have to wait', async () => {
    const [near, far] = pair(type)
    const filler = fill(near)
    const stream = toWritable(near)
    const sent = [write(near, 'a'), send(near, 'b', { fds: [pipe()[0]] }), write(near, 'c')]
    stream.write('d')
    sent.push(send(near, 'e'), send(near, 'f', { signal: new AbortController().signal }), write(near, 'g'))
    let all = ''
    for await (const message of messages(far)) {
      message.fds.forEach(owned)
      all += text(message)
      if (all.length === filler + 7) break
    }
    await Promise.all([...sent, once(stream.end(), 'close')])
    expect(all.slice(filler)).toBe('abcdefg')
  })

  it('loses no message and leaks no descriptor at an abort, a timeout or a break', async () => {
    const [near, far] = pair(type)
    const [passed] = pipe()
    await expect(receive(far, { timeout: 1 })).rejects.toEqual(withCode('ETIMEDOUT'))
    const before = openDescriptors()

    const controller = new AbortController()
    const aborted = [receive(far, controller), messages(far, controller).next()].map((step) =>
      step.catch((error) => error.code),
    )
    await turns()
    for (const word of ['1', '2', '3']) sendMessage(near, Buffer.from(word), { fds: [passed] })
    controller.abort()
    expect([await Promise.all(aborted), openDescriptors()]).toEqual([['ABORT_ERR', 'ABORT_ERR'], before])

    const got = []
    for await (const message of messages(far)) {
      got.push(message)
      break
    }
    await turns()
    expect(openDescriptors()).toBe(before + 1)
    got.push(await receive(far), await receive(far, { timeout: 0 }))
    for (const { fds } of got) close(fds[0])
    expect([got.map(text), openDescriptors()]).toEqual([['1', '2', '3'], before])
  })

  it.each([
    ['read', (fd) => read(fd)],
    ['readFull', (fd) => readFull(fd, 1)],
    [
      'chunks',
      async (fd) => {
        for await (const _ of chunks(fd)) break
      },
    ],
    [
      'the proactor',
      (fd) => {
        const proactor = new Proactor()
        defer(() => proactor.close())
        proactor.read(null, proactor.adopt(fd))
        return proactor.waitIO()
      },
    ],
  ])('drops the descriptors of a message that is taken by %s', async (_, take) => {
    const [near, far] = pair(type)
    const [from, to] = pipe()
    await send(near, X, { fds: [to] })
    close(to)
    await take(far)
    expect(await read(from)).toBe(null)
  })

  it('wakes a receive and a send when the socket is closed', async () => {
    const [near] = pair(type)
    fill(near)
    const waits = [receive(near), send(near, X)].map((wait) => wait.catch((error) => error.code))
    close(near)
    expect(await Promise.all(waits)).toEqual(['EBADF', 'EBADF'])
  })

  it('sends nothing after an abort or a timeout', async () => {
    const [near, far] = pair(type)
    await expect(send(near, X, { signal: AbortSignal.abort() })).rejects.toMatchObject({
      code: 'ABORT_ERR',
      bytesWritten: 0,
    })
    await expect(receive(far, { timeout: 1 })).rejects.toEqual(withCode('ETIMEDOUT'))
    fill(near)
    await expect(send(near, X, { timeout: 1 })).rejects.toMatchObject({ code: 'ETIMEDOUT', bytesWritten: 0 })
  })
})

it('yields empty packets, and ends after the last', async () => {
  const [near, far] = pair('seqpacket')
  for (const word of ['', 'a', '', '']) await send(near, word)
  close(near)
  const all = []
  for await (const message of messages(far)) all.push(text(message))
  expect([all, await receive(far)]).toEqual([['', 'a', '', ''], null])
})

it('sends all of a large message to a stream, and its descriptors once', async () => {
  const [near, far] = pair('stream')
  const bytes = Buffer.alloc(3_000_000, 'abcdefg')
  const sent = send(near, bytes, { fds: pipe() }).then(() => shutdown(near))
  const all = []
  for await (const message of messages(far)) all.push(message)
  await sent
  expect(Buffer.concat(all.map((message) => message.bytes)).equals(bytes)).toBe(true)
  expect(all.flatMap(({ fds }) => fds.map(owned))).toEqual(all[0].fds)
  expect([all[0].fds.length, all.some(({ truncated }) => truncated)]).toEqual([2, false])
})

it('works on a TCP connection', async () => {
  const [client, server] = await connected({ port: 0 })
  await send(client, 'hello')
  expect(await receive(server)).toEqual({ bytes: Buffer.from('hello'), from: undefined, fds: [], truncated: false })
})

it('does not pass a file that has taken the number of one in a waiting send', async () => {
  const [near, far] = pair('seqpacket')
  const filler = fill(near)
  const [meant] = pipe()
  const failed = send(near, X, { fds: [meant] }).catch((error) => error)
  closeSync(meant)
  while (pipe().every((number) => number < meant));
  fstatSync(meant)
  for (let taken = 0; taken < filler; ) taken += (await read(far)).length
  expect(await failed).toMatchObject({ code: 'EBADF', message: expect.stringContaining('fds') })
})

it('sends to the address that was given at the call', async () => {
  const [first, second, sender] = [udp(), udp(), udp()]
  const to = localAddress(first)
  const sent = send(sender, X, { to, signal: new AbortController().signal })
  to.port = localAddress(second).port
  await sent
  expect((await receive(first)).from).toEqual(localAddress(sender))
})

it('waits without spinning for a Unix receiver that is full', async () => {
  const to = { path: join(folder(), 'full') }
  const receiver = owned(listen({ ...to, type: 'datagram' }))
  // Several senders, so that it is the receiver's queue that fills, and not a sender's buffer.
  let [queued, sender] = [0]
  for (let room = true; room; ) {
    sender = owned(listen({ path: join(folder(), 'sender'), type: 'datagram' }))
    for (room = false; sendMessage(sender, X, { to }); queued++) room = true
  }
  const sent = send(sender, 'last', { to })
  const before = Loop.default().iteration
  const began = performance.now()
  await sleep(200)
  expect(Loop.default().iteration - before).toBeLessThan(40 + (performance.now() - began) / 5)
  for (; queued > 0; queued--) await receive(receiver)
  await sent
  expect(text(await receive(receiver))).toBe('last')
})

it("lets Node's timers run beside a loop of sends and receives that never has to wait", async () => {
  const socket = udp()
  const to = localAddress(socket)
  let fired = false
  setTimeout(() => {
    fired = true
  }, 1)
  let rounds = 0
  for (; !fired; rounds++) {
    await send(socket, X, { to })
    await receive(socket)
  }
  expect(rounds).toBeGreaterThan(0)
})

it('yields a long run in order, around other receives and steps asked for ahead, and lets timers run', async () => {
  const [near, far] = pair('seqpacket')
  const iterator = messages(far)
  let fired = false
  setTimeout(() => {
    fired = true
  }, 1)
  for (let round = 0; round < 100 || !fired; round++) {
    const words = [0, 1, 2, 3].map((index) => `${round}.${index}`)
    for (const word of words) sendMessage(near, Buffer.from(word))
    const steps = [iterator.next(), receive(far), iterator.next(), iterator.next()]
    expect((await Promise.all(steps)).map((step) => text(step.value ?? step))).toEqual(words)
  }
  await iterator.return()
})

it.each([
  ['an abort', ({ controller }) => controller.abort(), 'ABORT_ERR'],
  ['a return', ({ iterator }) => iterator.return(), undefined],
  ['a close', ({ far }) => close(far), 'EBADF'],
])('takes no further message after %s between two steps', async (_, interrupt, code) => {
  const [near, far] = pair('datagram')
  const witness = owned(duplicate(far))
  const controller = new AbortController()
  const iterator = messages(far, controller)
  for (const word of ['1', '2']) await send(near, word)
  await iterator.next()
  await interrupt({ controller, iterator, far })
  expect(
    await iterator.next().then(
      ({ value }) => value,
      (error) => error.code,
    ),
  ).toBe(code)
  expect([await iterator.next(), text(await receive(witness))]).toEqual([{ done: true, value: undefined }, '2'])
})

it('ends an iterator at an error between two steps', async () => {
  const server = udp()
  const client = owned(connect({ ...localAddress(server), type: 'datagram' }))
  const iterator = messages(client)
  await send(server, X, { to: localAddress(client) })
  await iterator.next()
  close(server)
  await send(client, X)
  await expect(iterator.next()).rejects.toEqual(withCode('ECONNREFUSED'))
  expect((await iterator.next()).done).toBe(true)
})

it('reports truncation, and a port where nobody listens', async () => {
  const server = udp()
  const client = owned(connect({ ...localAddress(server), type: 'datagram' }))
  await send(client, 'abcdef')
  expect(await receive(server, { maxBytes: 2 })).toMatchObject({ bytes: Buffer.from('ab'), truncated: true })
  close(server)
  await send(client, X)
  await expect(receive(client)).rejects.toEqual(withCode('ECONNREFUSED'))
})

it('waits on the loop that it is given', async () => {
  const loop = newLoop()
  const waiting = receive(udp(), { loop })
  loop.destroy()
  await expect(waiting).rejects.toEqual(withCode('ERR_EV_LOOP_DESTROYED'))
})

it('lets the process end with ref: false, and with an iterator that nobody pulls from', async () => {
  const output = await printed(async () => {
    const [near, far] = promise.socketpair({ type: 'datagram' })
    promise.receive(near, { ref: false })
    await promise.send(near, 'one')
    console.log(String((await promise.messages(far).next()).value.bytes))
  })
  expect(output).toBe('one')
})

it.each([
  ['bytes', () => send(udp(), 5), 'ERR_INVALID_ARG_TYPE'],
  ['fd', () => send('1', X), 'ERR_INVALID_ARG_TYPE'],
  ['options', () => send(udp(), X, null), 'ERR_INVALID_ARG_TYPE'],
  ['to.port', () => send(udp(), X, { to: {} }), 'ERR_INVALID_ARG_TYPE'],
  ['timeout', () => send(pair('datagram')[0], X, { timeout: 'soon' }), 'ERR_INVALID_ARG_TYPE'],
  ['fds', () => send(udp(), X, { fds: pipe() }), 'ERR_OUT_OF_RANGE'],
  ['fd', () => send(pipe()[1], X), 'ENOTSOCK'],
  ['fd', () => send(udp(), X), 'EDESTADDRREQ'],
  ['fd', () => receive(pipe()[0]), 'ENOTSOCK'],
  ['fd', () => receive(1 << 30), 'EBADF'],
  ['maxBytes', () => receive(udp(), { maxBytes: 0 }), 'ERR_OUT_OF_RANGE'],
  ['maxFds', () => messages(udp(), { maxFds: -1 }).next(), 'ERR_OUT_OF_RANGE'],
  ['options', () => messages(udp(), 5).next(), 'ERR_INVALID_ARG_TYPE'],
])('rejects a bad %s (%#)', async (name, call, code) => {
  await expect(call()).rejects.toMatchObject({ code, message: expect.stringContaining(name) })
})

describe('with programs of others', () => {
  it.each([
    ['udp4', '127.0.0.1'],
    ['udp6', '::1'],
  ])('answers node:dgram over %s', async (family, host) => {
    const server = udp(host)
    const client = createSocket(family)
    defer(() => client.close())
    await once(client.bind(0, host), 'listening')
    client.send('ping', localAddress(server).port, host)
    const { bytes, from } = await receive(server)
    expect([String(bytes), from]).toEqual(['ping', { host, port: client.address().port }])
    const answer = once(client, 'message')
    await send(server, 'pong', { to: from })
    expect(await answer).toMatchObject([Buffer.from('pong'), { address: host, port: localAddress(server).port }])
  })

  it('receives from logger', async (context) => {
    needs(context, 'logger')
    const path = join(folder(), 'log')
    const socket = owned(listen({ path, type: 'datagram' }))
    // logger hangs under a preloaded sanitizer.
    const { LD_PRELOAD: _, ...env } = process.env
    const command = ['logger', '--socket', path, '--tag', 'oven', '--priority', 'user.err', 'too hot']
    await outputOf(start(command, { env }).ended)
    expect(text(await receive(socket))).toMatch(/^<11>.* oven: too hot$/)
  })

  it("trades descriptors with Python's send_fds and recv_fds", async (context) => {
    needs(context, 'python3')
    const script = `
import os, socket, sys
peer = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
peer.bind(b'\\0\\xff' + sys.argv[1].encode())
peer.connect(sys.argv[1])
r, w = os.pipe()
os.write(w, b'from Python')
socket.send_fds(peer, [b'a pipe'], [r])
data, fds, _, _ = socket.recv_fds(peer, 100, 1)
os.write(fds[0], data.upper())`
    const path = join(folder(), 'socket')
    const socket = owned(listen({ path, type: 'datagram' }))
    const python = start(['python3', '-c', script, path])
    const { bytes, from, fds } = await receive(socket)
    expect([String(bytes), String(await read(owned(fds[0])))]).toEqual(['a pipe', 'from Python'])
    const [ours, theirs] = pipe()
    await send(socket, 'from us', { to: from, fds: [theirs] })
    expect(String(await read(ours))).toBe('FROM US')
    await outputOf(python.ended)
  })
})
