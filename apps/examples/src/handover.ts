// handover [NAME [PORT]]: an echo server that signs its answers. Start it again with the same name, and the new process
// takes the listener over, while the old one finishes its connections and ends. The port never closes.
import {
  chunks,
  close,
  connections,
  dial,
  listen,
  localAddress,
  peerCredentials,
  receive,
  send,
  write,
} from '@node-libev/ev-promise'

type Listeners = [clients: number, successors: number]

const meetingPoint = { path: `\0handover-${process.argv[2] ?? 'example'}`, type: 'seqpacket' } as const
const retired = new AbortController()
const report = (error: Error) => console.error(error.message)

/** Anyone can take or call an abstract name. */
function checkSameUser(peer: number): void {
  if (peerCredentials(peer).uid !== process.geteuid?.()) throw new Error('the other process belongs to another user')
}

async function inherit(): Promise<Listeners | undefined> {
  let predecessor: number
  try {
    predecessor = await dial(meetingPoint)
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ECONNREFUSED') return undefined
    throw error
  }
  checkSameUser(predecessor)
  const message = await receive(predecessor, { timeout: 10_000 })
  if (message?.fds.length !== 2) throw new Error('the running server handed nothing over')
  await send(predecessor, 'taken')
  close(predecessor)
  return message.fds as Listeners
}

async function handOver(successor: number): Promise<void> {
  checkSameUser(successor)
  await send(successor, 'listeners', { fds: listeners })
  // Without an answer the successor has died, and we go on.
  if (await receive(successor, { timeout: 10_000, maxFds: 0 })) retired.abort()
}

async function echo(client: number): Promise<void> {
  for await (const chunk of chunks(client)) await write(client, Buffer.concat([Buffer.from(`${process.pid}: `), chunk]))
}

/** Connections that are still in the listener's queue at the end stay there for the successor. */
async function serve(listener: number, handle: (peer: number) => Promise<void>): Promise<void> {
  const { signal } = retired
  try {
    for await (const peer of connections(listener, { signal })) {
      handle(peer)
        .catch(report)
        .finally(() => close(peer))
    }
  } catch (error) {
    if (!signal.aborted) throw error
  }
  close(listener)
}

const listeners: Listeners = (await inherit()) ?? [listen({ port: Number(process.argv[3] ?? 0) }), listen(meetingPoint)]
console.log(`serving port ${localAddress(listeners[0]).port}`)
await Promise.all([serve(listeners[0], echo), serve(listeners[1], handOver)])
console.log('handed over')
