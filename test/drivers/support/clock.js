// Sets the guest's wall clock.
import './guard.js'
import { spawn } from 'node:child_process'
import { mkdtempSync, openSync, readSync, writeSync } from 'node:fs'
import { run } from './programs.js'

let requests
let replies

// By FIFOs, so that a step can be waited for without a turn of any loop.
function connect() {
  const folder = mkdtempSync('/tmp/clock-')
  const paths = [`${folder}/requests`, `${folder}/replies`]
  run('mkfifo', ...paths)
  spawn('sh', ['-c', 'exec step-clock <"$0" >"$1"', ...paths], { stdio: 'inherit' }).unref()
  requests = openSync(paths[0], 'w')
  replies = openSync(paths[1], 'r')
}

/** Has the clock moved by `seconds` when `delay` seconds have passed. Returns a function that blocks until then. */
export function stepClockLater(delay, seconds) {
  if (requests === undefined) connect()
  writeSync(requests, `${delay} ${seconds}\n`)
  return () => {
    if (readSync(replies, Buffer.alloc(1)) === 0) throw new Error('the clock could not be set')
  }
}

/** Moves the clock by `seconds`, to the microsecond. */
export const stepClock = (seconds) => stepClockLater(0, seconds)()
