// What the servers share. Each prints its port and serves until it is killed; for each line of input it prints its memory.
import { type AddressInfo, createServer, type Socket } from 'node:net'
import type { Duplex } from 'node:stream'
import { Io, READ } from '@node-libev/ev'
import { accept, listen, localAddress, setNoDelay } from '@node-libev/ev/fd'
import { settledMemory } from './measure.js'

/** The load generator resets its connections, and itself notices a server that fails before then. */
export const ignore = () => {}

export function announce(port: number): void {
  process.stdin.on('data', async () => console.log(JSON.stringify({ bytes: await settledMemory() })))
  console.log(JSON.stringify({ port }))
}

export function serveSockets(serve: (socket: Socket) => unknown): void {
  const server = createServer({ noDelay: true }, serve)
  server.listen({ host: '127.0.0.1', port: 0, backlog: 65535 }, () => announce((server.address() as AddressInfo).port))
}

export function serveDescriptors(serve: (fd: number) => unknown): void {
  const listener = listen({ host: '127.0.0.1', port: 0 })
  new Io().start(listener, READ).set(() => {
    for (let fd = accept(listener); fd >= 0; fd = accept(listener)) {
      setNoDelay(fd)
      serve(fd)
    }
  })
  announce(localAddress(listener).port)
}

export function echoOnData(stream: Duplex): Duplex {
  return stream.on('error', ignore).on('data', (chunk) => {
    if (stream.write(chunk) || stream.writableLength === 0) return
    stream.pause().once('drain', () => stream.resume())
  })
}
