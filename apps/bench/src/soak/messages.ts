import {
  close,
  configureSocket,
  connect,
  listen,
  localAddress,
  messages,
  peerCredentials,
  pipe,
  read,
  receive,
  send,
  socketpair,
} from '@node-libev/ev-promise'

const MESSAGE = Buffer.alloc(1024, 'soak')

function check(holds: boolean, what: string): void {
  if (!holds) throw new Error(what)
}

async function udpEcho(): Promise<void> {
  const server = listen({ port: 0, type: 'datagram' })
  configureSocket(server, { receiveBufferSize: 65536 })
  const client = connect({ ...localAddress(server), type: 'datagram' })
  await send(client, MESSAGE)
  for await (const { bytes, from } of messages(server)) {
    await send(server, bytes, { to: from })
    break
  }
  check((await receive(client))?.bytes.equals(MESSAGE) === true, 'the echo differs')
  for (const fd of [server, client]) close(fd)
}

/** Descriptors that are taken, cut off, dropped by a byte read, and left in the queue behind an abort. */
async function passDescriptors(type: 'stream' | 'datagram' | 'seqpacket'): Promise<void> {
  const [near, far] = socketpair({ type })
  const fds = pipe()
  check(peerCredentials(far).pid === process.pid, 'the peer is another process')
  for (const maxFds of [2, 1]) {
    const [message] = await Promise.all([receive(far, { maxFds, timeout: 10_000 }), send(near, MESSAGE, { fds })])
    check(message?.fds.length === maxFds && message.truncated === maxFds < 2, 'the wrong descriptors came')
    for (const fd of message?.fds ?? []) close(fd)
  }
  await send(near, MESSAGE, { fds })
  await read(far)

  const controller = new AbortController()
  const aborted = receive(far, { signal: controller.signal }).catch(() => 'aborted')
  const sent = send(near, MESSAGE, { fds })
  controller.abort()
  check((await aborted) === 'aborted', 'an aborted receive took a message')
  await sent
  for (const fd of [near, far, ...fds]) close(fd)
}

/** One round of messages, which leaves no descriptor open. */
export async function exchangeMessages(): Promise<void> {
  await udpEcho()
  for (const type of ['stream', 'datagram', 'seqpacket'] as const) await passDescriptors(type)
}
