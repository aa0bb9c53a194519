// Answering a datagram from the address that was asked.
import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import * as fd from '@node-libev/ev/fd'
import { expect, it } from 'vitest'
import { defer, folder, owned, withCode } from '#support'
import { readable, udp } from '../../../../../test/support/sockets.js'

const X = Buffer.from('x')

function serverOn(host) {
  const server = owned(fd.listen({ host, port: 0, type: 'datagram', ipv6Only: false, packetInfo: true }))
  return [server, fd.localAddress(server).port]
}

async function answer(server) {
  await readable(server)
  const { bytes, from } = fd.receiveMessage(server)
  fd.sendMessage(server, bytes, { to: from })
  return from
}

it.each([
  ['0.0.0.0', '127.0.0.2', '127.0.0.2'],
  ['::', '127.0.0.2', '::ffff:127.0.0.2'],
  ['::', '::1', '::1'],
])("a server on %s answers Node's client that is connected to %s", async (host, asked, via) => {
  const [server, port] = serverOn(host)
  const client = createSocket(asked === '::1' ? 'udp6' : 'udp4')
  defer(() => client.close())
  client.connect(port, asked, () => client.send(X))
  const answered = once(client, 'message')
  expect(await answer(server)).toMatchObject({ port: client.address().port, via })
  expect((await answered)[1].address).toBe(asked)
})

it.each(['0.0.0.0', '::'])("a server on %s answers a broadcast from the interface's address", async (host) => {
  const [server, port] = serverOn(host)
  const client = udp()
  fd.configureSocket(client, { broadcast: true })
  fd.sendMessage(client, X, { to: { host: '127.255.255.255', port } })
  await answer(server)
  await readable(client)
  expect(fd.receiveMessage(client).from).toEqual({ host: '127.0.0.1', port })
})

it('refuses what the kernel would ignore', () => {
  for (const options of [{ port: 0 }, { path: `${folder()}/socket`, type: 'datagram' }]) {
    expect(() => fd.listen({ ...options, packetInfo: true })).toThrow(/^packetInfo must be/)
  }
  const socket = udp()
  for (const via of ['::1', 'no address']) {
    const to = { ...fd.localAddress(socket), via }
    expect(() => fd.sendMessage(socket, X, { to })).toThrow(withCode('ERR_OUT_OF_RANGE'))
  }
})
