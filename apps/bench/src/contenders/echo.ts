// echo VARIANT: a TCP echo server on completions or callbacks.
import { Socket, type SocketConstructorOpts } from 'node:net'
import { accept, close, listen, localAddress, setNoDelay } from '@node-libev/ev/fd'
import { Proactor } from '@node-libev/ev/proactor'
import { type Hosting, loadFloor } from './floor.js'
import { choose } from './measure.js'
import { announce, echoOnData, ignore, serveDescriptors, serveSockets } from './server.js'

function floor(hosting: Hosting): void {
  const { watch, receive, transmit, run } = loadFloor()
  const listener = listen({ port: 0 })
  watch(listener)
  announce(localAddress(listener).port)
  run(hosting, (fd) => {
    if (fd === listener) {
      const accepted = accept(listener)
      setNoDelay(accepted)
      return watch(accepted)
    }
    const size = receive(fd, 65536)
    if (size <= 0) return close(fd)
    // The load generator is reading, so a full socket is soon empty again.
    for (let sent = 0; sent < size; ) sent += Math.max(0, transmit(fd, sent, size - sent))
  })
}

await choose<() => unknown>({
  async ev() {
    const proactor = new Proactor<null>()
    const listener = proactor.adopt(listen({ port: 0 }))
    proactor.accept(null, listener)
    announce(localAddress(listener.fd).port)
    for (;;) {
      for (const { operation, conn, buffer, error, accepted } of await proactor.waitIO()) {
        if (operation === 'accept') proactor.accept(null, listener)
        else if (error) proactor.free(conn)
        else if (operation === 'read') proactor.write(null, conn, buffer)
        else proactor.read(null, conn)
        if (accepted) proactor.read(null, accepted)
      }
    }
  },

  net: () => serveSockets(echoOnData),

  // A net.Server cannot give its sockets `onread`, so they are made from accepted descriptors. All share one
  // buffer, which is given up when a write cannot finish at once.
  onread() {
    let shared = Buffer.allocUnsafeSlow(65536)
    serveDescriptors((fd) => {
      const callback = (size: number, buffer: Buffer) => {
        socket.write(buffer.subarray(0, size))
        if (socket.writableLength > 0) shared = Buffer.allocUnsafeSlow(65536)
      }
      const socket = new Socket({ fd, onread: { buffer: () => shared, callback } } as SocketConstructorOpts)
      socket.on('error', ignore).resume()
    })
  },

  floor: () => floor('attached'),
  'blocking-floor': () => floor('blocking'),
})()
