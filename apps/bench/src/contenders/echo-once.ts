// echo-once VARIANT: a TCP server that answers the first bytes of each connection, and closes it.
import { type AddressInfo, createServer } from 'node:net'
import { Proactor } from '@node-libev/ev/proactor'
import * as promises from '@node-libev/ev-promise'
import { close, listen, localAddress, read, write } from '@node-libev/ev-promise'
import { available, choose } from './measure.js'
import { announce, ignore } from './server.js'

async function answer(fd: number): Promise<void> {
  try {
    const bytes = await read(fd)
    if (bytes) await write(fd, bytes)
  } catch {}
  close(fd)
}

await choose<() => unknown>({
  async promises() {
    const connections = available(promises.connections)
    const listener = listen({ port: 0 })
    announce(localAddress(listener).port)
    for await (const fd of connections(listener)) answer(fd)
  },

  async proactor() {
    const proactor = new Proactor<null>()
    const listener = proactor.adopt(listen({ port: 0 }))
    proactor.accept(null, listener)
    announce(localAddress(listener.fd).port)
    for (;;) {
      for (const { operation, conn, buffer, error, accepted } of await proactor.waitIO()) {
        if (operation === 'accept') proactor.accept(null, listener)
        else if (operation === 'read' && !error) proactor.write(null, conn, buffer)
        else proactor.free(conn)
        if (accepted) proactor.read(null, accepted)
      }
    }
  },

  // To destroy the socket once the write is out spares it the shutdown and the wait for the peer that `end` costs.
  net() {
    const server = createServer((socket) => {
      socket.on('error', ignore).on('data', (bytes) => socket.write(bytes, () => socket.destroy()))
    })
    server.listen({ host: '127.0.0.1', port: 0, backlog: 65535 }, () =>
      announce((server.address() as AddressInfo).port),
    )
  },
})()
