// multicore-echo [PORT]: an echo server with a thread for each core. Each has its own listening socket on the
// same port, and the kernel spreads the connections. Ctrl-C ends it.
import { once } from 'node:events'
import { availableParallelism } from 'node:os'
import { isMainThread, parentPort, threadId, Worker, workerData } from 'node:worker_threads'
import { Signal } from '@node-libev/ev'
import { listen, localAddress } from '@node-libev/ev/fd'
import { Proactor } from '@node-libev/ev/proactor'

async function serve(fd: number): Promise<void> {
  const proactor = new Proactor<null>()
  let connections = 0
  // Every thread gets the signal.
  new Signal()
    .set(() => proactor.close())
    .start('SIGINT')
    .unref()
  proactor.accept(null, proactor.adopt(fd))
  parentPort?.postMessage('listening')

  for await (const batch of proactor) {
    for (const { operation, conn, buffer, error, accepted } of batch) {
      if (operation === 'accept') proactor.accept(null, conn)
      else if (error) proactor.free(conn)
      else if (operation === 'read') proactor.write(null, conn, buffer)
      else proactor.read(null, conn)

      if (!accepted) continue
      connections++
      proactor.read(null, accepted)
    }
  }
  console.log(`thread ${threadId} served ${connections} connections`)
}

const fd = listen({ port: isMainThread ? Number(process.argv[2] ?? 0) : workerData, reusePort: true })
if (isMainThread) {
  const { port } = localAddress(fd)
  const others = Array.from(
    { length: availableParallelism() - 1 },
    () => new Worker(new URL(import.meta.url), { workerData: port }),
  )
  await Promise.all(others.map((worker) => once(worker, 'message')))
  setImmediate(() => console.log(`echoing on port ${port} with ${others.length + 1} threads`))
}
await serve(fd)
