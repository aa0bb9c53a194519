// No failure passes for success, and nothing is cut short in silence.
import { randomBytes } from 'node:crypto'
import { READ, WRITE } from '@node-libev/ev'
import * as descriptors from '@node-libev/ev/fd'
import { readEach } from '@node-libev/ev-native'
import { describe, expect, it } from 'vitest'
import { owned, withCode } from '#support'
import { printedWith } from '../../../../test/support/preloaded.js'
import { pair } from '../../../../test/support/sockets.js'
import * as promises from '../../../ev-promise/dist/index.js'
import { failure } from './cells.js'
import { ready, tcp } from './kinds.js'
import { READERS, WRITERS } from './layers.js'

// Under plain names, which the programs that run in another process share.
const [fd, promise] = [descriptors, promises]
const BYTE = Buffer.from('x')

function reset(near, far) {
  fd.configureSocket(far, { linger: 0 })
  fd.close(far)
  ready(near, READ)
}

function refused() {
  const listener = fd.listen({ port: 0 })
  const address = fd.localAddress(listener)
  fd.close(listener)
  const socket = owned(fd.connect(address))
  ready(socket, WRITE)
  return socket
}

describe('the error that ends a connection', () => {
  it.each(Object.entries(READERS))(
    'reaches a waiting %s, although a write took it from the kernel',
    async (_, layer) => {
      const [near, far] = tcp()
      const reading = failure(layer.open(near).next(8))
      reset(near, far)
      expect(await failure(promise.write(near, 'x'))).toEqual(withCode('ECONNRESET'))
      expect(await reading).toEqual(withCode('ECONNRESET'))
    },
  )

  it.each(Object.entries(WRITERS))('reaches %s, although a read took it', async (_, layer) => {
    const socket = refused()
    expect(await failure(promise.read(socket))).toEqual(withCode('ECONNREFUSED'))
    expect(await failure(layer.open(socket).write(BYTE))).toEqual(withCode('ECONNREFUSED'))
  })

  const CALLS = {
    checkConnected: fd.checkConnected,
    read: (socket) => fd.read(socket, Buffer.alloc(1)),
    readChunk: fd.readChunk,
    receiveMessage: fd.receiveMessage,
    write: (socket) => fd.write(socket, BYTE),
    writeNow: (socket) => fd.writeNow(socket, BYTE),
    sendMessage: (socket) => fd.sendMessage(socket, BYTE),
  }

  it.each(Object.entries(CALLS))('of a refused connect is kept when %s takes it, for duplicates too', (_, first) => {
    const socket = refused()
    expect(() => first(socket)).toThrow(withCode('ECONNREFUSED'))
    for (const number of [socket, owned(fd.duplicate(socket))]) {
      for (const later of Object.values(CALLS).slice(1)) expect(() => later(number)).toThrow(withCode('ECONNREFUSED'))
    }
  })

  it('comes after the bytes that had arrived', async () => {
    const [near, far] = tcp()
    fd.write(far, BYTE)
    reset(near, far)
    await failure(promise.write(near, 'x'))
    expect(await promise.read(near)).toEqual(BYTE)
    expect(await failure(promise.read(near))).toEqual(withCode('ECONNRESET'))
  })

  it('is kept for a seqpacket socket', async () => {
    const [near, far] = pair('seqpacket')
    fd.write(near, BYTE)
    fd.close(far)
    for (const call of [promise.read, promise.receive])
      expect(await failure(call(near))).toEqual(withCode('ECONNRESET'))
  })

  it('is not given to the next socket with that number', async () => {
    const socket = refused()
    await failure(promise.read(socket))
    fd.close(socket)
    const ends = pair('stream')
    fd.shutdown(ends[1])
    expect([ends[0], await promise.read(ends[0])]).toEqual([socket, null])
  })

  it('is not kept for UDP, which has no connection to end', async () => {
    const gone = fd.listen({ port: 0, type: 'datagram' })
    const address = fd.localAddress(gone)
    const client = owned(fd.connect({ ...address, type: 'datagram' }))
    fd.close(gone)
    await promise.write(client, 'x')
    expect(await failure(promise.read(client))).toEqual(withCode('ECONNREFUSED'))
    await promise.send(owned(fd.listen({ ...address, type: 'datagram' })), '', { to: fd.localAddress(client) })
    expect(await promise.read(client)).toHaveLength(0)
  })
})

it("gives all of a pty's output, although the kernel answers EIO before it", async () => {
  const output = await printedWith('early-eio', async () => {
    const proactor = new Proactor()
    const readers = [
      (controller) => promise.read(controller),
      (controller) => fd.readChunk(controller),
      async (controller) => {
        proactor.read(null, proactor.adopt(controller))
        return (await proactor.waitIO())[0].buffer
      },
    ]
    for (const read of readers) {
      const [controller, terminal] = fd.pty({ raw: true })
      fd.write(terminal, Buffer.from('all'))
      fd.close(terminal)
      console.log(String(await read(controller)))
    }
  })
  expect(output).toBe('all\nall\nall')
})

describe.each(['datagram', 'seqpacket'])('a %s that does not fit', (type) => {
  it('is left in place by readNow and readEach', () => {
    const [near, far] = pair(type)
    fd.write(far, Buffer.from('nine long'))
    expect(() => fd.readNow(near, Buffer.alloc(8))).toThrow(/EMSGSIZE.*has 9 bytes.*room for 8/)
    expect(readEach([near], Buffer.alloc(8), 0, 8)).toEqual([withCode('EMSGSIZE')])
    expect(fd.readNow(near, Buffer.alloc(9))).toBe(9)
  })

  it('is given whole by readChunk', () => {
    const [near, far] = pair(type)
    const message = randomBytes(100_000)
    fd.write(far, message)
    expect(fd.readChunk(near).equals(message)).toBe(true)
  })
})
