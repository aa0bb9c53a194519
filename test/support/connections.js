import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { Proactor } from '../../packages/ev/dist/proactor.js'
import { defer } from './resources.js'

export function newProactor(options) {
  const proactor = new Proactor(options)
  defer(() => proactor.close())
  return proactor
}

/** The next `count` results, or more if the last batch has more, with swap buffers copied. */
export async function collect(proactor, count) {
  const results = []
  while (results.length < count) {
    for (const result of await proactor.waitIO()) {
      results.push(result.isSwapBuffer ? { ...result, buffer: Buffer.from(result.buffer) } : result)
    }
  }
  return results
}

/** The two ends of a TCP connection on loopback, as sockets of node:net. */
export async function tcpPair() {
  const listener = createServer().listen(0, '127.0.0.1')
  await once(listener, 'listening')
  const client = connect(listener.address().port, '127.0.0.1')
  const [[server]] = await Promise.all([once(listener, 'connection'), once(client, 'connect')])
  listener.close()
  for (const socket of [client, server]) defer(() => socket.on('error', () => {}).destroy())
  return [client, server]
}
