// npm run soak: churns every type of watcher, loops, workers, connections, messages and terminals for under a
// minute, and fails unless descriptors and memory are flat at the end.
import { spawn } from 'node:child_process'
import { once as emitted } from 'node:events'
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { isMainThread, parentPort, Worker } from 'node:worker_threads'
import * as ev from '@node-libev/ev'
import { close, listen, localAddress, pipe, write } from '@node-libev/ev/fd'
import { Proactor } from '@node-libev/ev/proactor'
import { once, sleep } from '@node-libev/ev-promise'
import { settledMemory } from './contenders/measure.js'
import { callsByNumber } from './soak/devices.js'
import { jobs } from './soak/jobs.js'
import { exchangeMessages } from './soak/messages.js'
import { serial } from './soak/serial.js'
import { terminals } from './soak/terminals.js'
import { transfers } from './soak/transfers.js'

const [WARM_SECONDS, SOAK_SECONDS, LIMIT_SECONDS] = [15, 30, 58]
const MEBIBYTE = 2 ** 20
/** What may be gained between the two samples. The allocators' own ups and downs are in the resident set. */
const ALLOWED = { descriptors: 0, heap: MEBIBYTE, resident: 16 * MEBIBYTE }
const MESSAGE = Buffer.alloc(1024, 'soak')

async function everyWatcher(loop: ev.Loop, folder: string): Promise<void> {
  const [from, to] = pipe()
  const path = join(folder, 'file')
  const inner = new ev.Loop({ attach: false })
  const async = new ev.Async(loop)
  const precise = Object.assign(new ev.Timer(loop), { precise: true })
  const watchers: ev.Watcher[] = [
    new ev.Io(loop).set(from, ev.READ),
    new ev.Timer(inner).set(0),
    precise.set(100e-6),
    new ev.Periodic(loop).set(0, 0, (now) => now + 0.001),
    new ev.Signal(loop).set('SIGUSR2'),
    new ev.Stat(loop).set(path),
    new ev.Idle(loop),
    new ev.Prepare(loop),
    new ev.Check(loop),
    new ev.Fork(loop),
    async,
  ]
  const embed = loop.embed(inner)
  const fired = Promise.all(watchers.map((watcher) => once(watcher)))
  write(to, MESSAGE)
  writeFileSync(path, '')
  process.kill(process.pid, 'SIGUSR2')
  async.send()
  loop.fork()
  await fired

  const cleanup = once(new ev.Cleanup(inner))
  embed.stop()
  inner.destroy()
  await cleanup
  rmSync(path)
  close(from)
  close(to)
}

async function manyTimers(loop: ev.Loop): Promise<void> {
  const timers = Array.from({ length: 2000 }, (_, index) => new ev.Timer(loop).start(1 + index))
  await sleep(0, { loop })
  for (const timer of timers) timer.stop()
}

/** Connections that each echo once. Half are freed, and half left to the garbage collector. */
async function connections(proactor: Proactor<string>, port: number, count: number): Promise<void> {
  for (let index = 0; index < count; index++) {
    const conn = proactor.connect('client', { port })
    proactor.write('client', conn, MESSAGE)
    proactor.readFull('reply', conn, Buffer.alloc(MESSAGE.length), { timeout: 10 })
  }
  for (let replies = 0; replies < count; ) {
    for (const { operation, context, conn, buffer, error, accepted } of await proactor.waitIO()) {
      if (error) throw error
      if (operation === 'accept') proactor.accept('server', conn)
      if (accepted) proactor.readFull('request', accepted, Buffer.alloc(MESSAGE.length))
      if (context === 'request') proactor.write('echo', conn, buffer)
      if (context === 'echo') proactor.free(conn)
      if (context === 'reply' && !buffer.equals(MESSAGE)) throw new Error('the echo differs')
      if (context === 'reply' && replies++ % 2) proactor.free(conn)
    }
  }
}

async function terminatedWorker(): Promise<void> {
  const worker = new Worker(new URL(import.meta.url))
  await emitted(worker, 'message')
  await worker.terminate()
}

async function soak(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'node-libev-'))
  process.on('exit', () => rmSync(folder, { recursive: true }))
  setTimeout(() => {
    console.error('The soak test did not finish in time.')
    process.exit(1)
  }, LIMIT_SECONDS * 1000).unref()

  const loop = ev.Loop.default()
  const proactor = new Proactor<string>()
  const listener = proactor.adopt(listen({ port: 0 }))
  proactor.accept('server', listener)
  let rounds = 0

  async function sampleAfter(seconds: number): Promise<typeof ALLOWED> {
    for (const until = performance.now() + seconds * 1000; performance.now() < until; rounds++) {
      await everyWatcher(loop, folder)
      await manyTimers(loop)
      await connections(proactor, localAddress(listener.fd).port, 4)
      await transfers()
      await jobs()
      await exchangeMessages()
      await callsByNumber()
      if (rounds % 10 === 0) await terminals()
      if (rounds % 10 === 5) await serial()
      if (rounds % 20 === 0) await once(new ev.Child(loop).set(spawn('true', { stdio: 'ignore' })))
      if (rounds % 200 === 0) await terminatedWorker()
      // Descriptors put no pressure on the collector.
      if (rounds % 100 === 0) globalThis.gc?.()
    }
    const resident = await settledMemory()
    const sample = { descriptors: readdirSync('/proc/self/fd').length, heap: process.memoryUsage().heapUsed, resident }
    console.log(
      `after ${rounds} rounds and ${proactor.gcStats().closed} abandoned connections: ${JSON.stringify(sample)}`,
    )
    return sample
  }

  const before = await sampleAfter(WARM_SECONDS)
  const after = await sampleAfter(SOAK_SECONDS)
  proactor.close()
  const grown = (['descriptors', 'heap', 'resident'] as const).filter(
    (name) => after[name] - before[name] > ALLOWED[name],
  )
  console.log(grown.length > 0 ? `Not flat: ${grown.join(', ')}.` : 'Descriptors and memory are flat.')
  process.exitCode = grown.length > 0 ? 1 : 0
}

if (isMainThread) {
  await soak()
} else {
  const loop = ev.Loop.default()
  loop.io(pipe()[0], ev.READ, () => {})
  loop.signal('SIGUSR2', () => {})
  loop.timer(0, 0, () => parentPort?.postMessage('running'))
  loop.run()
}
