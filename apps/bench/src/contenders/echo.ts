// echo VARIANT: prints its port and serves until it is killed. For each line of input it prints its memory.
import { type AddressInfo, createServer, Socket, type SocketConstructorOpts } from 'node:net'
import { Io, READ } from '@node-libev/ev'
import { accept, listen, localAddress, setNoDelay } from '@node-libev/ev/fd'
import { Proactor } from '@node-libev/ev/proactor'
import { choose, settledMemory } from './measure.js'

const announce = (port: number) => console.log(JSON.stringify({ port }))
const ignore = () => {}

process.stdin.on('data', async () => console.log(JSON.stringify({ bytes: await settledMemory() })))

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

  net() {
    const server = createServer({ noDelay: true }, (socket) => {
      socket.on('error', ignore).on('data', (chunk) => {
        if (socket.write(chunk) || socket.writableLength === 0) return
        socket.pause().once('drain', () => socket.resume())
      })
    })
    server.listen({ host: '127.0.0.1', port: 0, backlog: 65535 }, () =>
      announce((server.address() as AddressInfo).port),
    )
  },

  // A net.Server cannot give its sockets `onread`, so they are made from accepted descriptors. All share one
  // buffer, which is given up when a write cannot finish at once.
  onread() {
    let shared = Buffer.allocUnsafeSlow(65536)
    const listener = listen({ port: 0 })
    const serve = (fd: number) => {
      setNoDelay(fd)
      const callback = (size: number, buffer: Buffer) => {
        socket.write(buffer.subarray(0, size))
        if (socket.writableLength > 0) shared = Buffer.allocUnsafeSlow(65536)
      }
      const socket = new Socket({ fd, onread: { buffer: () => shared, callback } } as SocketConstructorOpts)
      socket.on('error', ignore).resume()
    }
    new Io().start(listener, READ).set(() => {
      for (let fd = accept(listener); fd >= 0; fd = accept(listener)) serve(fd)
    })
    announce(localAddress(listener).port)
  },
})()
