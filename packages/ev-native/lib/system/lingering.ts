// Closing a serial port without waiting for its output. src/system/lingering.h says how.
import { clearInterval, setInterval } from 'node:timers'
import { calls } from './addon.js'

interface Calls {
  keepPort(fd: number): number
  lingerOn(kept: number): void
  isLingering(): boolean
  isWorker(): boolean
}

const addon = calls<Calls>()

const POLL_MS = 10
/** As long as the kernel would wait. */
const CLOSING_WAIT_MS = 30_000

let poll: NodeJS.Timeout | undefined

/** A process that ends by itself first gives the output its time. A worker need not, since the ports outlive it. */
function stayAliveForOutput(): void {
  if (addon.isWorker() || !addon.isLingering()) return
  const until = performance.now() + CLOSING_WAIT_MS
  clearInterval(poll)
  poll = setInterval(() => {
    if (!addon.isLingering() || performance.now() > until) clearInterval(poll)
  }, POLL_MS)
}

/**
 * Calls `close`, which closes `fd`, so that this is not the last close of a serial port. `isKept` is false if `fd` is
 * no such port, or if the process has no descriptor to spare.
 */
export function closeLingering(fd: number, close: (isKept: boolean) => void): void {
  const kept = addon.keepPort(fd)
  try {
    close(kept >= 0)
  } finally {
    if (kept >= 0) {
      addon.lingerOn(kept)
      stayAliveForOutput()
    }
  }
}
