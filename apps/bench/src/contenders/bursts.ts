// bursts VARIANT BURSTS WRITES BYTES PORT: makes WRITES small writes at once on a loopback connection, waits until all
// have gone out, and does so again. It measures BURSTS of these, after as many for warm-up.
import { once } from 'node:events'
import { createConnection } from 'node:net'
import type { Writable } from 'node:stream'
import { checkConnected, connect, setNoDelay } from '@node-libev/ev/fd'
import { Proactor } from '@node-libev/ev/proactor'
import { toWritable, writable } from '@node-libev/ev-promise'
import { choose, cpuTime, finish, numbers } from './measure.js'

type Burst = () => Promise<void>

const [bursts = 0, writes = 0, bytes = 0, port = 0] = numbers
const address = { host: '127.0.0.1', port }
// Each has memory of its own, so that no contender finds them side by side. The sink knows the pattern.
const messages = Array.from({ length: writes }, (_, index) =>
  Buffer.alloc(bytes).map((_, offset) => (index * bytes + offset) % 251),
)

async function connected(): Promise<number> {
  const fd = connect(address)
  await writable(fd)
  checkConnected(fd)
  setNoDelay(fd)
  return fd
}

function corked(stream: Writable): Burst {
  return () =>
    new Promise((resolve, reject) => {
      stream.cork()
      for (let index = 0; index < writes - 1; index++) stream.write(messages[index])
      stream.write(messages[writes - 1], (error) => (error ? reject(error) : resolve()))
      stream.uncork()
    })
}

const burst = await choose<() => Promise<Burst>>({
  async proactor() {
    const proactor = new Proactor<null>()
    const conn = proactor.adopt(await connected())
    return async () => {
      for (const message of messages) proactor.write(null, conn, message)
      for (let left = writes; left > 0; ) {
        for (const { error } of await proactor.waitIO()) {
          if (error) throw error
          left--
        }
      }
    }
  },
  streams: async () => corked(toWritable(await connected())),
  async net() {
    const socket = createConnection({ ...address, noDelay: true })
    await once(socket, 'connect')
    return corked(socket)
  },
})()

async function writeAll(): Promise<void> {
  for (let count = 0; count < bursts; count++) await burst()
}

await writeAll()
const began = cpuTime()
await writeAll()
finish({ cpu: (cpuTime() - began) / (bursts * writes), written: 2 * bursts * writes * bytes })
