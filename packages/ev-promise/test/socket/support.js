// The two ends of a connection on loopback, each made by us or by Node.
import { execFileSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import * as net from 'node:net'
import { accept, close, connect, dial, Loop, listen, localAddress, READ, toSocket } from '@node-libev/ev-promise'
import { defer } from '#support'

/** `serve` hands each connection to `server`, and resolves with the address. `connect` returns a client. */
export const OURS = {
  async serve(server) {
    const listener = listen({ port: 0 })
    const io = Loop.default().io(listener, READ, () => server.emit('connection', toSocket(accept(listener))))
    defer(() => close(io.stop().fd))
    return localAddress(listener)
  },
  connect: ({ host, port }) => toSocket(dial({ host, port: Number(port) })),
}

export const NODES = {
  async serve(server) {
    const listener = net.createServer((socket) => server.emit('connection', socket))
    await once(listener.listen(0, '127.0.0.1'), 'listening')
    defer(() => listener.close())
    return { host: '127.0.0.1', port: listener.address().port }
  },
  connect: ({ host, port }) => net.connect(port, host),
}

/** The connections of `server`, as they come. */
export function connectionsOf(server) {
  const sockets = []
  server.prependListener('connection', (socket) => sockets.push(socket))
  return sockets
}

/** An address at which nothing listens. It stays taken, by a connection's end, so that no other test can get it. */
export function deadAddress() {
  const listener = listen({ port: 0 })
  const holder = connect(localAddress(listener))
  for (const fd of [listener, holder]) defer(() => close(fd))
  return localAddress(holder)
}

/** Resolves at `'close'`, even if an error comes first. */
export const closed = (emitter) => new Promise((resolve) => emitter.on('error', () => {}).once('close', resolve))

export const holdingProcess = () =>
  Loop.default()
    .watchers()
    .filter((watcher) => watcher.hasRef())

function withCertificate(version) {
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -keyout - -out -'
  const pem = execFileSync('openssl', request.split(' '), { encoding: 'utf8', stdio: 'pipe' })
  const [key, cert] = pem.split(/(?=-----BEGIN CERTIFICATE)/)
  const versions = { minVersion: version, maxVersion: version }
  return { server: { ...versions, key, cert }, client: { ...versions, rejectUnauthorized: false } }
}

/** The options of a TLS server and its client. A shared key needs no certificate, but only Node has those. */
export function tlsOptions(version = 'TLSv1.3') {
  if (process.versions.bun || process.versions.deno) return withCertificate(version)
  const psk = randomBytes(32)
  const shared = { ciphers: 'TLS_AES_128_GCM_SHA256:PSK+HIGH', minVersion: version, maxVersion: version }
  return {
    server: { ...shared, pskCallback: () => psk },
    client: { ...shared, pskCallback: () => ({ psk, identity: 'test' }), checkServerIdentity() {} },
  }
}
