// A TCP echo server with an idle timeout, and three node:net clients that try it. One says nothing, and is dropped.
import { once } from 'node:events'
import { connect } from 'node:net'
import { Io, READ, Timer, WRITE } from '@node-libev/ev'
import { accept, close, listen, localAddress, read, write } from '@node-libev/ev/fd'

const IDLE_SECONDS = 0.5

class Connection {
  readonly io = new Io().set(this, this.onReady)
  readonly idle = new Timer().set(this, 'onIdle')
  readonly buffer = Buffer.alloc(16384)
  readonly name: string
  unsent = this.buffer.subarray(0, 0)

  constructor(fd: number, name: string) {
    this.name = name
    this.io.start(fd, READ)
    this.idle.start(IDLE_SECONDS, IDLE_SECONDS)
  }

  onReady(io: Io): void {
    try {
      if (this.unsent.length === 0) {
        const size = read(io.fd, this.buffer)
        if (size === 0) this.end('closed by the client')
        if (size <= 0) return
        this.unsent = this.buffer.subarray(0, size)
      }
      this.unsent = this.unsent.subarray(Math.max(0, write(io.fd, this.unsent)))
      // While the client is not taking its echo, read no more from it.
      const events = this.unsent.length > 0 ? WRITE : READ
      if (io.events !== events) io.events = events
      this.idle.again()
    } catch (error) {
      this.end(`failed: ${error}`)
    }
  }

  onIdle(): void {
    this.end(`dropped after ${IDLE_SECONDS} s of silence`)
  }

  end(reason: string): void {
    this.io.stop()
    this.idle.stop()
    close(this.io.fd)
    console.log(`server: ${this.name} ${reason}`)
  }
}

class Server {
  readonly io = new Io().set(this, this.onConnection)
  accepted = 0

  constructor() {
    this.io.start(listen({ host: '127.0.0.1', port: 0 }), READ)
  }

  onConnection(io: Io): void {
    for (let fd = accept(io.fd); fd >= 0; fd = accept(io.fd)) new Connection(fd, `connection ${++this.accepted}`)
  }

  close(): void {
    close(this.io.stop().fd)
  }
}

async function client(name: string, port: number, messages: string[]): Promise<void> {
  const socket = connect(port, '127.0.0.1').setEncoding('utf8')
  const closed = once(socket, 'close')
  for (const message of messages) {
    socket.write(message)
    const [echo] = await once(socket, 'data')
    console.log(`${name}: sent "${message}", got back "${echo}"`)
  }
  if (messages.length > 0) socket.end()
  socket.resume()
  await closed
  console.log(`${name}: disconnected`)
}

const server = new Server()
const { host, port } = localAddress(server.io.fd)
console.log(`server: listening on ${host}:${port}`)
await Promise.all([
  client('client 1', port, ['hello', 'libev']),
  client('client 2', port, ['ping']),
  client('silent client', port, []),
])
server.close()
console.log('No watcher is active, so the process ends.')
