import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { SocketAddress } from 'node:net'
import { join } from 'node:path'
import * as fd from '@node-libev/ev/fd'
import { describe, expect, it } from 'vitest'
import { collect, defer, folder, newProactor, owned } from '#support'
import { readable, udp } from '../../../../../test/support/sockets.js'

const X = Buffer.from('x')

describe('an address as Node spells it', () => {
  it("reaches Node's own socket, and that one's sender", async () => {
    const theirs = createSocket('udp4').bind(0, '127.0.0.2')
    defer(() => theirs.close())
    await once(theirs, 'listening')
    const ours = udp('127.0.0.3')
    fd.sendMessage(ours, X, { to: theirs.address() })
    const [, sender] = await once(theirs, 'message')
    fd.sendMessage(udp(), X, { to: sender })
    await readable(ours)
    expect(fd.receiveMessage(ours).bytes).toEqual(X)
  })

  it.each([
    ['address', '127.0.0.2', (port) => ({ address: '127.0.0.2', family: 'IPv4', port })],
    ['a SocketAddress', '::1', (port) => new SocketAddress({ address: '::1', family: 'ipv6', port })],
    ['hostname', '127.0.0.2', (port) => ({ hostname: '127.0.0.2', port })],
    ["a URL's hostname", '::1', (port) => ({ hostname: new URL('http://[::1]').hostname, port })],
    ['host, which comes first', '127.0.0.3', (port) => ({ address: '127.0.0.2', host: '127.0.0.3', port })],
  ])('listens and connects by %s', async (_, host, at) => {
    const bound = fd.localAddress(owned(fd.listen(at(0))))
    const proactor = newProactor()
    const clients = [owned(fd.connect(at(bound.port))), proactor.connect(null, at(bound.port))]
    await collect(proactor, 1)
    expect([bound.host, ...clients.map(fd.remoteAddress)]).toEqual([host, bound, bound])
  })

  it('takes socketPath before a port', () => {
    const path = join(folder(), 'socket')
    expect(fd.localPath(owned(fd.listen({ socketPath: path, port: 0 })))).toBe(path)
  })

  it.each([
    [{ address: 'no address', port: 1 }, /^to.address must be a numeric/],
    [{ address: null, port: 1 }, /^to.address must be a string/],
    [{ hostname: 'no address', port: 1 }, /^to.hostname must be a numeric/],
  ])('is refused as %o, and not sent to the default host', (to, message) => {
    expect(() => fd.sendMessage(udp(), X, { to })).toThrow(message)
  })
})
