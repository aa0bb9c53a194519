// A read of a CAN socket or of tun drops what does not fit, and neither can be asked for a size as UDP can.
import './support/index.js'
import assert from 'node:assert/strict'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { test } from 'node:test'
import { readNow } from '../../packages/ev/dist/fd.js'
import { Proactor } from '../../packages/ev/dist/proactor.js'
import * as ev from '../../packages/ev-promise/dist/index.js'
import { canBus, modprobe, run } from './support/index.js'

// Each gives a descriptor, and a way to make a record of `size` bytes arrive on it that ends in the 8 of `tail`.
const SOURCES = {
  'a CAN frame'(t) {
    const [AF_CAN, SOCK_RAW, CAN_RAW] = [29, 3, 1]
    const { index } = canBus(t)
    const [fd, peer] = [0, 1].map(() => ev.socket(AF_CAN, SOCK_RAW, CAN_RAW))
    for (const each of [fd, peer]) {
      ev.bind(each, Uint32Array.of(AF_CAN, index, 0, 0, 0, 0))
      t.after(() => ev.close(each))
    }
    const header = Buffer.from([1, 0, 0, 0, 8, 0, 0, 0])
    return { fd, size: 16, arrive: (tail) => ev.write(peer, Buffer.concat([header, Buffer.from(tail)])) }
  },

  'a tun packet'(t) {
    const [TUNSETIFF, IFF_TUN_NO_PI] = [0x400454ca, 0x1001]
    modprobe('tun')
    const fd = ev.open('/dev/net/tun', 'r+')
    const request = Buffer.alloc(40)
    request.write('records')
    request.writeUInt16LE(IFF_TUN_NO_PI, 16)
    ev.ioctl(fd, TUNSETIFF, request)
    // IPv6 would send packets of its own.
    writeFileSync('/proc/sys/net/ipv6/conf/records/disable_ipv6', '1')
    run('ip', 'address', 'add', '10.78.0.1', 'peer', '10.78.0.2', 'dev', 'records')
    run('ip', 'link', 'set', 'records', 'up')
    const peer = ev.connect({ host: '10.78.0.2', port: 9, type: 'datagram' })
    for (const each of [fd, peer]) t.after(() => ev.close(each))
    return { fd, size: 36, arrive: (tail) => ev.write(peer, tail) }
  },
}

async function byProactor(fd, submit) {
  const proactor = new Proactor()
  try {
    const conn = proactor.adopt(ev.duplicate(fd))
    const next = async () => {
      const [{ error, buffer, size }] = await proactor.waitIO()
      return error ?? Buffer.from(buffer.subarray(0, size))
    }
    submit(proactor, conn)
    const first = await next()
    if (first.code !== 'EMSGSIZE') return first
    proactor.read(null, conn)
    return await next()
  } finally {
    proactor.close()
  }
}

/** After an `EMSGSIZE`, the record must still be there. */
const orNextRead = (fd) => (error) => (error.code === 'EMSGSIZE' ? ev.read(fd) : Promise.reject(error))

const SHORT_READS = {
  readFull: (fd) => ev.readFull(fd, 8).catch(orNextRead(fd)),
  "the proactor's read": (fd) => byProactor(fd, (proactor, conn) => proactor.read(null, conn, Buffer.alloc(8))),
  "the proactor's readFull": (fd) => byProactor(fd, (proactor, conn) => proactor.readFull(null, conn, Buffer.alloc(8))),
  async toReadable(fd) {
    const stream = ev.toReadable(fd, { highWaterMark: 8 })
    const [chunk] = await once(stream, 'data')
    stream.destroy()
    return chunk
  },
}

for (const [record, make] of Object.entries(SOURCES)) {
  test(`with room for 8 bytes, ${record} comes whole or gives EMSGSIZE`, async (t) => {
    const { fd, size, arrive } = make(t)
    for (const [name, read] of Object.entries(SHORT_READS)) {
      await t.test(`in ${name}`, async () => {
        const tail = name.slice(-8).padEnd(8)
        await arrive(tail)
        const bytes = await read(fd)
        assert.deepEqual([bytes.length, String(bytes.subarray(-8))], [size, tail])
      })
    }
  })
}

// Of tun it gives only what fits, as read(2) does: it has no place to keep a packet.
test('readNow leaves a CAN frame that does not fit', async (t) => {
  const { fd, size, arrive } = SOURCES['a CAN frame'](t)
  await arrive('12345678')
  await ev.readable(fd)
  assert.throws(() => readNow(fd, Buffer.alloc(8)), { code: 'EMSGSIZE' })
  assert.equal(readNow(fd, Buffer.alloc(64)), size)
})

test('receive says that it has cut a CAN frame', async (t) => {
  const { fd, arrive } = SOURCES['a CAN frame'](t)
  await arrive('12345678')
  const { bytes, truncated } = await ev.receive(fd, { maxBytes: 8 })
  assert.deepEqual([bytes.length, truncated], [8, true])
})
