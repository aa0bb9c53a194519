// udp-echo VARIANT: sends each datagram back to where it came from.
import { createSocket, type SocketOptions } from 'node:dgram'
import { listen, localAddress } from '@node-libev/ev/fd'
import * as promises from '@node-libev/ev-promise'
import { available, choose } from './measure.js'
import { announce } from './server.js'

function dgram(options: Partial<SocketOptions>): void {
  const socket = createSocket({ type: 'udp4', ...options })
  socket.on('message', (bytes, { port, address }) => socket.send(bytes, port, address))
  socket.on('listening', () => announce(socket.address().port)).bind(0, '127.0.0.1')
}

await choose<() => unknown>({
  async ev() {
    const [messages, send] = [available(promises.messages), available(promises.send)]
    const fd = listen({ host: '127.0.0.1', port: 0, type: 'datagram' })
    announce(localAddress(fd).port)
    for await (const { bytes, from } of messages(fd)) await send(fd, bytes, { to: from })
  },
  dgram: () => dgram({}),
  // By default each send passes its address to dns.lookup, and waits a tick for the answer.
  'dgram-direct': () => dgram({ lookup: (address, _options, callback) => callback(null, address, 4) }),
})()
