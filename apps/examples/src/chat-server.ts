// chat-server [PORT]: passes each line of a client on to the others. On SIGINT or SIGTERM it says goodbye and ends.
import { close, connections, lines, listen, localAddress, signals, write } from '@node-libev/ev-promise'

const listener = listen({ port: Number(process.argv[2] ?? 0) })
/** By descriptor. Aborting ends that client's chat. */
const clients = new Map<number, AbortController>()
const stop = new AbortController()

/** A client that has taken nothing for 5 s is dropped, so that it cannot hold up the others. */
async function tell(text: string, sender?: number): Promise<void> {
  const others = [...clients].filter(([fd]) => fd !== sender)
  await Promise.all(others.map(([fd, drop]) => write(fd, `${text}\n`, { timeout: 5000 }).catch(() => drop.abort())))
}

async function chat(fd: number, name: string): Promise<void> {
  const drop = new AbortController()
  clients.set(fd, drop)
  try {
    await tell(`${name} has joined`)
    for await (const line of lines(fd, { signal: drop.signal, maxBytes: 4096 })) await tell(`${name}: ${line}`, fd)
  } catch (error) {
    if (!stop.signal.aborted) console.error(`${name}: ${error}`)
  }
  clients.delete(fd)
  close(fd)
}

signals(['SIGINT', 'SIGTERM'], { ref: false })
  .next()
  .then(() => stop.abort())
console.log(`chatting on port ${localAddress(listener).port}`)
try {
  let guests = 0
  for await (const fd of connections(listener, { signal: stop.signal })) chat(fd, `guest ${++guests}`)
} catch (error) {
  if (!stop.signal.aborted) throw error
}
close(listener)
await tell('goodbye')
for (const drop of clients.values()) drop.abort()
