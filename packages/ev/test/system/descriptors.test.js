import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { Io, READ, WRITE } from '@node-libev/ev'
import * as fd from '@node-libev/ev/fd'
import { describe, expect, it } from 'vitest'
import { folder, nextEvent, owned, pipe, pty, socketpair, withCode } from '#support'
import { CLOEXEC, flagsOf, NONBLOCK } from '../../../../test/support/sockets.js'

const ready = (number, events) => nextEvent(new Io().start(number, events))

describe.each([
  ['pipe', pipe],
  ['socketpair', socketpair],
  ['pty', () => pty({ raw: true })],
])('%s', (_, make) => {
  it('is non-blocking and close-on-exec', () => {
    expect(make().map((end) => flagsOf(end) & (NONBLOCK | CLOEXEC))).toEqual([NONBLOCK | CLOEXEC, NONBLOCK | CLOEXEC])
  })

  it('gives a count, -1 where it would block, and 0 at the end', async () => {
    const [from, to] = make()
    const buffer = Buffer.alloc(8)
    expect(fd.read(from, buffer)).toBe(-1)
    expect(fd.write(to, new DataView(new TextEncoder().encode('abcd').buffer, 1))).toBe(3)
    await ready(from, READ)
    expect([fd.read(from, buffer.subarray(2)), buffer.toString('latin1', 2, 5)]).toEqual([3, 'bcd'])
    fd.close(to)
    expect(fd.readNow(from, buffer)).toBe(0)
  })

  it('never blocks in readNow and writeNow, and leaves the mode as it was', () => {
    const [from, to] = make()
    for (const end of [from, to]) fd.setNonblocking(end, false)
    expect([fd.readNow(from, Buffer.alloc(1)), fd.readChunk(from)]).toEqual([-1, undefined])
    while (fd.writeNow(to, Buffer.alloc(1 << 20)) > 0);
    expect([flagsOf(from) & NONBLOCK, flagsOf(to) & NONBLOCK]).toEqual([0, 0])
  })
})

describe('sockets', () => {
  it.each([
    ['IPv4', () => ({ host: '127.0.0.1', port: 0 })],
    ['IPv6', () => ({ host: '::1', port: 0 })],
    ['a path', () => ({ path: join(folder(), 'socket') })],
    ['an abstract name', () => ({ path: `\0${folder()}` })],
  ])('listen, connect, accept and shut down on %s', async (_, makeAddress) => {
    const address = makeAddress()
    const listener = owned(fd.listen(address))
    expect(fd.accept(listener)).toBe(-1)
    const client = owned(fd.connect(address.path ? address : fd.localAddress(listener)))
    await ready(client, WRITE)
    fd.checkConnected(client)
    await ready(listener, READ)
    const server = owned(fd.accept(listener))
    if (address.host)
      expect(fd.remoteAddress(server)).toEqual({ host: address.host, port: fd.localAddress(client).port })
    fd.shutdown(client)
    await ready(server, READ)
    expect([fd.readChunk(server), flagsOf(server) & NONBLOCK]).toEqual([null, NONBLOCK])
  })

  it('report a port in use, unless both share it, and a refused connection', async () => {
    const first = fd.listen({ port: 0, reusePort: true })
    const address = fd.localAddress(first)
    expect(() => fd.listen(address)).toThrow(withCode('EADDRINUSE'))
    fd.close(fd.listen({ ...address, reusePort: true }))
    fd.close(first)
    const client = owned(fd.connect(address))
    await ready(client, WRITE)
    expect(() => fd.checkConnected(client)).toThrow(withCode('ECONNREFUSED'))
  })
})

it('are not inherited by a child', () => {
  const inherited = () => execFileSync('ls', ['/proc/self/fd'], { encoding: 'utf8' })
  const before = inherited()
  pipe()
  owned(fd.listen({ port: 0 }))
  expect(inherited()).toBe(before)
})

it.each([
  [() => fd.read(0, 'text'), 'ERR_INVALID_ARG_TYPE'],
  [() => fd.read(pipe()[0], Buffer.alloc(0)), 'ERR_EV_EMPTY_BUFFER'],
  [() => fd.read(socketpair()[0], Buffer.alloc(0)), 'ERR_EV_EMPTY_BUFFER'],
  [() => fd.readNow(0, Buffer.alloc(1), 2), 'ERR_OUT_OF_RANGE'],
  [() => fd.write(pipe()[0], Buffer.alloc(1)), 'EBADF'],
  [() => fd.close(1 << 30), 'EBADF'],
  [() => fd.close(-1), 'ERR_OUT_OF_RANGE'],
  [() => fd.accept(pipe()[0]), 'ENOTSOCK'],
  [() => fd.listen({ port: 65536 }), 'ERR_OUT_OF_RANGE'],
  [() => fd.listen({ host: 'no address', port: 0 }), 'ERR_OUT_OF_RANGE'],
  [() => fd.listen({ path: 'x'.repeat(200) }), 'ENAMETOOLONG'],
  [() => fd.listen(), 'ERR_INVALID_ARG_TYPE'],
  [() => fd.connect({ path: join(folder(), 'nobody') }), 'ENOENT'],
])('bad call %# is refused', (call, code) => {
  expect(call).toThrow(withCode(code))
})
