// Serial ports that our own calls have opened.
import './guard.js'
import { readlinkSync } from 'node:fs'
import * as ev from '../../../packages/ev-promise/dist/index.js'
import { NULL_MODEM } from './hardware.js'

const TIOCOUTQ = 0x5411

function pathOf(fd) {
  try {
    return readlinkSync(`/proc/self/fd/${fd}`)
  } catch {
    return undefined
  }
}

/** Opens a port, and closes it when the test `t` ends, unless the test has. */
export async function opened(t, path, settings) {
  const port = await ev.openSerial(path, settings)
  t.after(() => pathOf(port)?.startsWith(path) && ev.close(port))
  return port
}

export function queuedOutput(port) {
  const count = new Int32Array(1)
  ev.ioctl(port, TIOCOUTQ, count)
  return count[0]
}

/** Both ends of the null modem, the `near` one with `settings`. */
export async function nullModem(t, settings) {
  return { near: await opened(t, NULL_MODEM[0], settings), far: await opened(t, NULL_MODEM[1]) }
}

/** Stops the output of `near`, which has software flow control, with an XOFF from `far`. */
export async function hold(near, far) {
  // The byte after it tells that it has arrived.
  await ev.write(far, '\x13.')
  await ev.readFull(near, 1)
}

export const resume = (far) => ev.write(far, '\x11')
