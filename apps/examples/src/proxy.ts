// proxy [TARGET_PORT [PORT]]: forwards TCP connections on loopback, by default to port 8080. Ctrl-C ends it.
import { Signal } from '@node-libev/ev'
import { listen, localAddress } from '@node-libev/ev/fd'
import { type Connection, Proactor, type Result } from '@node-libev/ev/proactor'

/** One direction of a tunnel. Its next read waits for its last write, which is all the back-pressure there is to do. */
interface Flow {
  from: Connection
  to: Connection
  tunnel: { openFlows: number }
}

const target = { port: Number(process.argv[2] ?? 8080) }
const proactor = new Proactor<Flow | null>()
const listener = proactor.adopt(listen({ port: Number(process.argv[3] ?? 0) }))

function open(client: Connection): void {
  const tunnel = { openFlows: 2 }
  const server = proactor.connect(null, target, { timeout: 5 })
  proactor.read({ from: client, to: server, tunnel }, client)
  proactor.read({ from: server, to: client, tunnel }, server)
}

function forward(flow: Flow, { operation, buffer, error }: Result<unknown>): void {
  if (error?.code === 'EOF') proactor.end(flow, flow.to)
  else if (error || (operation === 'end' && --flow.tunnel.openFlows === 0)) {
    proactor.free(flow.from)
    proactor.free(flow.to)
  } else if (operation === 'read') proactor.write(flow, flow.to, buffer)
  else if (operation === 'write') proactor.read(flow, flow.from)
}

new Signal()
  .set(() => proactor.close())
  .start('SIGINT')
  .unref()
proactor.accept(null, listener)
console.log(`forwarding port ${localAddress(listener.fd).port} to port ${target.port}`)

for await (const batch of proactor) {
  for (const result of batch) {
    if (result.context) forward(result.context, result)
    else if (result.error) console.error(result.error.message)
    if (result.accepted) open(result.accepted)
    if (result.operation === 'accept') proactor.accept(null, listener)
  }
}
