import { once } from 'node:events'
import { createServer } from 'node:net'
import * as fd from '@node-libev/ev/fd'
import { describe, expect, it } from 'vitest'
import { defer, owned, pipe, withCode } from '#support'
import { CLOEXEC, flagsOf, NONBLOCK, readable, udp } from '../../../../../test/support/sockets.js'

const [AF_INET, AF_NETLINK, SOCK_DGRAM, SOCK_RAW, NETLINK_USERSOCK] = [2, 16, 2, 3, 2]
const [SOL_SOCKET, SO_TYPE, SO_BROADCAST, SO_LINGER, SO_PEEK_OFF] = [1, 3, 6, 13, 42]
const X = Buffer.from('x')

let sockets = 0

/** A netlink socket for messages between programs, and its `sockaddr_nl`. */
function netlink() {
  const socket = owned(fd.socket(AF_NETLINK, SOCK_RAW, NETLINK_USERSOCK))
  const address = Buffer.from(Uint32Array.of(AF_NETLINK, process.pid + (++sockets << 22), 0).buffer)
  fd.bind(socket, address)
  return [socket, address]
}

it('makes a socket that is non-blocking and close-on-exec, and binds it', () => {
  const socket = owned(fd.socket(AF_INET, SOCK_DGRAM))
  expect(flagsOf(socket) & (NONBLOCK | CLOEXEC)).toBe(NONBLOCK | CLOEXEC)
  const memory = Buffer.from([9, AF_INET, 0, 0, 0, 127, 0, 0, 2, ...Array(8).fill(0)])
  fd.bind(socket, memory.subarray(1))
  expect(fd.localAddress(socket).host).toBe('127.0.0.2')
})

it('gives the sender of a message of another family, in bytes that are yours to keep and good for an answer', async () => {
  const [[server, to], ...clients] = [netlink(), netlink(), netlink()]
  for (const [client] of clients) fd.sendMessage(client, X, { to })
  await readable(server)
  const senders = clients.map(() => fd.receiveMessage(server).from)
  expect(senders).toEqual(clients.map(([, address]) => address))
  fd.sendMessage(server, X, { to: senders[0] })
  expect(fd.receiveMessage(clients[0][0])).toMatchObject({ bytes: X, from: to })
  expect(fd.localPath(server)).toBe(undefined)
  expect(() => fd.localAddress(server)).toThrow(withCode('EAFNOSUPPORT'))
})

describe('options', () => {
  it('are integers, negative ones too', () => {
    const [socket] = fd.socketpair().map(owned)
    expect([SO_TYPE, SO_BROADCAST, SO_PEEK_OFF].map((name) => fd.socketOption(socket, SOL_SOCKET, name))).toEqual([
      1, 0, -1,
    ])
    fd.setSocketOption(socket, SOL_SOCKET, SO_BROADCAST, 1)
    expect(fd.socketOption(socket, SOL_SOCKET, SO_BROADCAST)).toBe(1)
  })

  it("are bytes, also on a socket of Node's", async () => {
    const server = createServer().listen(0, '127.0.0.1')
    defer(() => server.close())
    await once(server, 'listening')
    fd.setSocketOption(server, SOL_SOCKET, SO_LINGER, Int32Array.of(1, 7))
    const linger = new Int32Array(3).fill(-1)
    expect([fd.socketOption(server, SOL_SOCKET, SO_LINGER, linger), ...linger]).toEqual([8, 1, 7, -1])
  })
})

it.each([
  ['family', () => fd.socket('can', SOCK_RAW), 'ERR_INVALID_ARG_TYPE'],
  ['family 9999', () => fd.socket(9999, SOCK_RAW), 'EAFNOSUPPORT'],
  ['type', () => fd.socket(AF_INET), 'ERR_INVALID_ARG_TYPE'],
  ['protocol', () => fd.socket(AF_INET, SOCK_DGRAM, -1), 'ERR_OUT_OF_RANGE'],
  ['addressBytes', () => fd.bind(udp(), { port: 0 }), 'ERR_INVALID_ARG_TYPE'],
  ['addressBytes.byteLength', () => fd.bind(udp(), X), 'ERR_OUT_OF_RANGE'],
  ['addressBytes.byteLength', () => fd.bind(udp(), Buffer.alloc(129)), 'ERR_OUT_OF_RANGE'],
  ['fd', () => fd.bind(pipe()[0], Buffer.alloc(16)), 'ENOTSOCK'],
  ['to.byteLength', () => fd.sendMessage(udp(), X, { to: Buffer.alloc(0) }), 'ERR_OUT_OF_RANGE'],
  ['level', () => fd.socketOption(udp(), 0.5, 1), 'ERR_OUT_OF_RANGE'],
  ['name 9999', () => fd.socketOption(udp(), SOL_SOCKET, 9999), 'ENOPROTOOPT'],
  ['bytes', () => fd.socketOption(udp(), SOL_SOCKET, SO_TYPE, 4), 'ERR_INVALID_ARG_TYPE'],
  ['value', () => fd.setSocketOption(udp(), SOL_SOCKET, SO_BROADCAST, true), 'ERR_INVALID_ARG_TYPE'],
  ['value', () => fd.setSocketOption(udp(), SOL_SOCKET, SO_BROADCAST, 2 ** 32), 'ERR_OUT_OF_RANGE'],
  ['name 13', () => fd.setSocketOption(udp(), SOL_SOCKET, SO_LINGER, 1), 'EINVAL'],
])('refuses a bad %s (%#)', (name, call, code) => {
  expect(call).toThrow(expect.objectContaining({ code, message: expect.stringContaining(name) }))
})
