// One round of the everyday calls: a connection by name, lines in both adapters, and a signal.
import {
  close,
  connections,
  dial,
  lines,
  listen,
  localAddress,
  readLine,
  readUntil,
  signals,
  write,
} from '@node-libev/ev-promise'
import { consumeFd, fromConnections, fromLines } from '@node-libev/ev-rx'
import { firstValueFrom, of } from 'rxjs'

/** It outlives the rounds, so a listener that is left on it shows as a leak. */
const { signal } = new AbortController()

function check(received: unknown, expected: string): void {
  if (String(received) !== expected) throw new Error(`expected ${expected}; received ${received}`)
}

const codeOf = (error: NodeJS.ErrnoException) => error.code

async function converse(client: number, server: number): Promise<void> {
  await write(client, 'one\ntwo\nthree;four\nunfinished')
  check(await readLine(server, { signal }), 'one')
  // The iterator is abandoned, and goes with the close.
  check((await lines(server, { signal }).next()).value, 'two')
  check(await readUntil(server, ';', { signal }), 'three;')
  check(await firstValueFrom(fromLines(server)), 'four')
  check(await readLine(server, { signal, timeout: 0 }).catch(codeOf), 'ETIMEDOUT')
  await write(server, 'answer')
  check(await firstValueFrom(consumeFd(client, (chunk) => of(chunk))), 'answer')
  close(client)
  close(server)
}

export async function jobs(): Promise<void> {
  const listener = listen({ port: 0 })
  const address = { host: 'localhost', port: localAddress(listener).port }
  const client = await dial(address, { signal, timeout: 10_000 })
  for await (const server of connections(listener, { signal })) {
    await converse(client, server)
    break
  }
  await converse(await dial(address), await firstValueFrom(fromConnections(listener)))
  close(listener)
  check(await dial(address, { signal }).catch(codeOf), 'ECONNREFUSED')

  const names = signals(['SIGHUP', 'SIGUSR2'], { signal })
  process.kill(process.pid, 'SIGHUP')
  for await (const name of names) if (name === 'SIGHUP') break
}
