// The proactor at size, against node:net on loopback.
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { connect } from 'node:net'
import { buffer as readAll } from 'node:stream/consumers'
import { listen, localAddress, socketpair } from '@node-libev/ev/fd'
import { describe, expect, it } from 'vitest'
import { collect, commandOf, newProactor, outputOf, start, tcpPair } from '#support'

const LIMIT = Number(readFileSync('/proc/self/limits', 'utf8').match(/open files\s+(\d+)/)[1])

/** `wanted`, or as many as the descriptor limit allows, and words for the test's name that say which. */
function sized(wanted) {
  const count = Math.min(wanted, LIMIT - 200) & ~1
  return [count, count === wanted ? `${count}` : `${count} (not ${wanted}: the descriptor limit is ${LIMIT})`]
}

/** Echoes until the proactor is closed. `bufferFor(index)` chooses each connection's buffer. */
function echoServer(proactor, bufferFor) {
  const listener = proactor.adopt(listen({ port: 0 }))
  let connections = 0
  proactor.accept(null, listener)
  const serve = async () => {
    for await (const batch of proactor) {
      for (const { operation, context, conn, buffer, size, error, accepted } of batch) {
        if (accepted) {
          const own = bufferFor(connections++)
          proactor.read(own, accepted, own)
          proactor.accept(null, listener)
        } else if (error) proactor.free(conn)
        else if (operation === 'read') proactor.write(context, conn, buffer.subarray(0, size))
        else proactor.read(context, conn, context)
      }
    }
  }
  serve()
  return localAddress(listener.fd).port
}

describe('an echo is unchanged', () => {
  it.each([
    ['100 MiB of random bytes, through the swap buffer', 100 << 20, () => null],
    ['a short text, through a buffer of one byte', 11, () => Buffer.alloc(1)],
  ])('%s', async (_, length, bufferFor) => {
    const sent = randomBytes(length)
    const client = connect(echoServer(newProactor(), bufferFor), '127.0.0.1').end(sent)
    expect((await readAll(client)).equals(sent)).toBe(true)
  })

  it('100 MiB, through one write and one readFull', async () => {
    const proactor = newProactor()
    const [peer, ours] = await tcpPair()
    peer.pipe(peer)
    const [sent, received] = [randomBytes(100 << 20), Buffer.alloc(100 << 20)]
    const conn = proactor.adopt(ours)
    proactor.write(1, conn, sent)
    proactor.readFull(2, conn, received)
    expect((await collect(proactor, 2)).map(({ size, error }) => error ?? size)).toEqual([sent.length, sent.length])
    expect(received.equals(sent)).toBe(true)
    proactor.free(conn)
    await once(peer, 'close')
  })

  const [count, words] = sized(12_288)
  it.each([
    ["callers' buffers", () => Buffer.alloc(1024)],
    ['the swap buffer', () => null],
    ['a mix', (index) => (index % 2 ? null : Buffer.alloc(1024))],
  ])(`1 KiB on each of ${words} connections, with %s`, async (_, bufferFor) => {
    const clients = commandOf(
      async (port, count) => {
        const { connect } = await import('node:net')
        const { randomBytes } = await import('node:crypto')
        const sockets = []
        while (sockets.length < count) {
          const wave = Array.from({ length: Math.min(100, count - sockets.length) }, () => connect(port, '127.0.0.1'))
          await Promise.all(wave.map((socket) => once(socket, 'connect')))
          sockets.push(...wave)
        }
        const exchange = async (socket) => {
          const sent = randomBytes(1024)
          socket.write(sent)
          let echo = Buffer.alloc(0)
          while (echo.length < sent.length) echo = Buffer.concat([echo, (await once(socket, 'data'))[0]])
          return echo.equals(sent)
        }
        console.log((await Promise.all(sockets.map(exchange))).filter(Boolean).length)
        for (const socket of sockets) socket.resetAndDestroy()
      },
      echoServer(newProactor(), bufferFor),
      count,
    )
    expect(await outputOf(start(clients).ended)).toBe(String(count))
  })
})

const [count, words] = sized(8192)
it(`${words} silent connections with a deadline give as many deadline errors`, async () => {
  const proactor = newProactor()
  const deadline = new Date(Date.now() + 200)
  for (let index = 0; index < count / 2; index++) {
    for (const end of socketpair()) proactor.read(index, proactor.adopt(end), null, { deadline })
  }
  const results = await collect(proactor, count)
  expect(Date.now()).toBeGreaterThanOrEqual(deadline.getTime())
  expect(results.filter(({ error }) => error.code === 'ERR_EV_DEADLINE')).toHaveLength(count)
})
