// proxy [TARGET_PORT [PORT]]: forwards TCP connections on loopback, by default to port 8080. Ctrl-C ends it.
import { close, connections, copy, dial, listen, localAddress, shutdown, signalled } from '@node-libev/ev-promise'

const target = { port: Number(process.argv[2] ?? 8080) }
const listener = listen({ port: Number(process.argv[3] ?? 0) })

async function forward(from: number, to: number): Promise<void> {
  await copy(from, to)
  shutdown(to)
}

async function serve(client: number): Promise<void> {
  const server = await dial(target, { timeout: 5000 })
  // If one direction fails, closing ends the other.
  await Promise.all([forward(client, server), forward(server, client)]).finally(() => close(server))
}

signalled('SIGINT').then(() => process.exit())
console.log(`forwarding port ${localAddress(listener).port} to port ${target.port}`)

for await (const client of connections(listener)) {
  serve(client)
    .catch((error) => console.log(error.message))
    .finally(() => close(client))
}
