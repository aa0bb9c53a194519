// Clients and servers that were written for net.Socket, over toSocket.
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import * as http from 'node:http'
import * as http2 from 'node:http2'
import * as https from 'node:https'
import { buffer, text } from 'node:stream/consumers'
import * as tls from 'node:tls'
import { describe, expect, it } from 'vitest'
import { WebSocket, WebSocketServer } from 'ws'
import { turns, withCode } from '#support'
import { closed, connectionsOf, deadAddress, holdingProcess, NODES, OURS, tlsOptions } from './support.js'

const BIG = randomBytes(400_000)
const KEYS = tlsOptions()
const echo = (request, response) => request.pipe(response)

describe.each([
  ['our client', OURS, NODES],
  ['our server', NODES, OURS],
])('%s', (_, client, { serve }) => {
  const connectSecurely = (address, more) => tls.connect({ ...KEYS.client, ...more, socket: client.connect(address) })

  describe.each([
    ['node:http', http, (handler) => http.createServer(handler), client.connect],
    ['node:https', https, (handler) => https.createServer(KEYS.server, handler), connectSecurely],
  ])('%s with a keep-alive agent', (_, protocol, createServer, createConnection) => {
    async function setUp(handler) {
      const server = createServer(handler)
      const accepted = connectionsOf(server)
      const address = await serve(server)
      const agent = new protocol.Agent({ keepAlive: true })
      agent.createConnection = (options) => createConnection(options)
      const send = async (body) =>
        (await once(protocol.request({ ...address, agent, method: 'POST' }).end(body), 'response'))[0]
      return {
        accepted,
        agent,
        send,
        post: async (body) => (await Promise.all([send(body).then(buffer), once(agent, 'free')]))[0],
      }
    }

    it('makes many requests on one connection, whose addresses the handler sees', async () => {
      const seen = []
      const { accepted, agent, post } = await setUp((request, response) => {
        seen.push([request.socket.remoteAddress, request.socket.remotePort])
        echo(request, response)
      })
      for (const body of [Buffer.from('small'), BIG]) expect((await post(body)).equals(body)).toBe(true)
      const [[{ localPort }]] = Object.values(agent.freeSockets)
      expect(localPort).toBeGreaterThan(0)
      expect([accepted.length, seen]).toEqual([1, Array(2).fill(['127.0.0.1', localPort])])
      agent.destroy()
    })

    it.each(['end', 'resetAndDestroy'])('connects again after the server does %s while it is idle', async (leave) => {
      const { accepted, agent, post } = await setUp(echo)
      await post('one')
      const [[idle]] = Object.values(agent.freeSockets)
      accepted[0].on('error', () => {})[leave]()
      await closed(idle)
      expect([String(await post('two')), accepted.length]).toEqual(['two', 2])
      agent.destroy()
    })

    it.each(['destroy', 'resetAndDestroy'])('fails a response that the server cuts with %s', async (leave) => {
      const { accepted, send } = await setUp((_, response) => response.write('half'))
      const response = await send()
      response.req.on('error', () => {})
      accepted[0][leave]()
      await expect(text(response)).rejects.toEqual(withCode('ECONNRESET'))
    })

    it('tells the handler of a client that has left', async () => {
      let left
      const { send } = await setUp((_, response) => {
        left = closed(response).then(() => response.writableFinished)
        response.write('half')
      })
      ;(await send()).destroy()
      expect(await left).toBe(false)
    })

    it('reports a refused connection', async () => {
      const address = deadAddress()
      const request = protocol.get({ ...address, createConnection: () => createConnection(address) })
      expect((await once(request, 'error'))[0].code).toBe('ECONNREFUSED')
    })

    if (client === OURS) {
      it('does not hold the process with an idle connection', async () => {
        const { agent, post } = await setUp(echo)
        await post('one')
        await turns()
        expect(holdingProcess()).toEqual([])
        agent.destroy()
      })
    }
  })

  describe.each(['TLSv1.2', 'TLSv1.3'])('node:tls, %s', (version) => {
    const keys = tlsOptions(version)

    async function setUp(onConnection) {
      const server = tls.createServer(keys.server, onConnection)
      const accepted = connectionsOf(server)
      return { server, accepted, socket: connectSecurely(await serve(server), keys.client) }
    }

    it('echoes', async () => {
      const { socket } = await setUp((peer) => peer.pipe(peer))
      socket.write(BIG)
      const chunks = []
      let size = 0
      socket.on('data', (chunk) => {
        chunks.push(chunk)
        size += chunk.length
        if (size === BIG.length) socket.end()
      })
      await once(socket, 'close')
      expect(Buffer.concat(chunks).equals(BIG)).toBe(true)
    })

    it.each([
      ['is still open', (_socket, peer) => peer.end()],
      ['has ended', (socket) => socket.end()],
    ])('keeps the last words for a slow client that %s, and closes without an error', async (_, leave) => {
      const { server, socket } = await setUp()
      const [[peer]] = await Promise.all([once(server, 'secureConnection'), once(socket, 'secureConnect')])
      await new Promise((resolve) => peer.write('bye', resolve))
      leave(socket, peer.resume())
      await once(peer, 'finish')
      await turns(undefined, 10)
      let words = ''
      socket.on('data', (chunk) => {
        words += chunk
      })
      expect([...(await once(socket, 'close')), words]).toEqual([false, 'bye'])
    })

    it('reports a reset', async () => {
      const { accepted, socket } = await setUp((peer) => peer.on('error', () => {}).write('hello'))
      await once(socket, 'data')
      accepted[0].resetAndDestroy()
      expect((await once(socket, 'error'))[0].code).toBe('ECONNRESET')
    })
  })

  describe.each([
    ['in the clear', () => http2.createServer(), client.connect],
    [
      'over TLS',
      () => http2.createSecureServer(KEYS.server),
      (address) => connectSecurely(address, { ALPNProtocols: ['h2'] }),
    ],
  ])('node:http2 %s', (_, createServer, createConnection) => {
    async function setUp(handler) {
      const server = createServer().on('request', handler)
      const accepted = connectionsOf(server)
      const address = await serve(server)
      const session = http2.connect('http://localhost', { createConnection: () => createConnection(address) })
      return { accepted, session, address }
    }

    it('runs several streams at once, and knows the addresses', async () => {
      const seen = new Set()
      const { session, address } = await setUp((request, response) => {
        seen.add(request.socket.remotePort)
        echo(request, response)
      })
      const bodies = [BIG, Buffer.from('small'), BIG.subarray(1000)]
      const answers = await Promise.all(bodies.map((body) => buffer(session.request({ ':method': 'POST' }).end(body))))
      expect(answers.map((answer, index) => answer.equals(bodies[index]))).toEqual([true, true, true])
      expect([session.socket.remotePort, ...seen]).toEqual([address.port, session.socket.localPort])
      session.close()
      await once(session, 'close')
    })

    it.each(['destroy', 'resetAndDestroy'])('closes the session when the server does %s', async (leave) => {
      const { accepted, session } = await setUp((_, response) => response.write('half'))
      const request = session.request()
      await once(request, 'data')
      accepted[0][leave]()
      await Promise.all([closed(request), closed(session)])
      expect(request.rstCode).not.toBe(http2.constants.NGHTTP2_NO_ERROR)
    })
  })

  describe('ws', () => {
    async function setUp() {
      const server = http.createServer()
      const accepted = connectionsOf(server)
      const upgrades = new WebSocketServer({ server })
      const { host, port } = await serve(server)
      const near = new WebSocket(`ws://${host}:${port}`, { createConnection: client.connect })
      const [[far]] = await Promise.all([once(upgrades, 'connection'), once(near, 'open')])
      return { accepted, near, far }
    }

    const codesAtClose = (...ends) => Promise.all(ends.map(closed))

    it('echoes, and closes with a handshake', async () => {
      const { near, far } = await setUp()
      far.on('message', (message) => far.send(message))
      for (const message of [Buffer.from('small'), BIG]) {
        near.send(message)
        expect((await once(near, 'message'))[0].equals(message)).toBe(true)
      }
      near.close(4000)
      expect(await codesAtClose(near, far)).toEqual([4000, 4000])
    })

    it.each([
      ['the server resets', ({ accepted }) => accepted[0].resetAndDestroy()],
      ['the server half-closes', ({ accepted }) => accepted[0].end()],
      ['the client leaves', ({ near }) => near.terminate()],
    ])('closes abnormally when %s', async (_, leave) => {
      const ends = await setUp()
      leave(ends)
      expect(await codesAtClose(ends.near, ends.far)).toEqual([1006, 1006])
    })
  })
})
