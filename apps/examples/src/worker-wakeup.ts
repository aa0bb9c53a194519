// A worker counts primes into shared memory, and wakes the main thread's loop to show the progress.
import { isMainThread, Worker, workerData } from 'node:worker_threads'
import { Async, type AsyncHandle } from '@node-libev/ev'

const LIMIT = 2_000_000
const [CHECKED, FOUND] = [0, 1]

function isPrime(number: number): boolean {
  for (let divisor = 2; divisor * divisor <= number; divisor++) if (number % divisor === 0) return false
  return true
}

if (isMainThread) {
  const progress = new Int32Array(new SharedArrayBuffer(8))
  // Sends may merge, so the callback reads the state instead of counting calls.
  const wake = new Async().start().set((watcher) => {
    const checked = Atomics.load(progress, CHECKED)
    console.log(`${checked} checked, ${Atomics.load(progress, FOUND)} primes`)
    if (checked === LIMIT) watcher.stop()
  })
  new Worker(new URL(import.meta.url), { workerData: { progress, handle: wake.handle } })
} else {
  const { progress, handle } = workerData as { progress: Int32Array; handle: AsyncHandle }
  for (let number = 2; number <= LIMIT; number++) {
    if (isPrime(number)) Atomics.add(progress, FOUND, 1)
    if (number % (LIMIT / 4) !== 0) continue
    Atomics.store(progress, CHECKED, number)
    Async.send(handle)
  }
}
