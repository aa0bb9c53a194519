import assert from 'node:assert/strict'
import {
  close,
  discard,
  drain,
  modemLines,
  openSerial,
  pty,
  readFull,
  serialPorts,
  setBreak,
  setModemLines,
  terminalName,
  write,
} from '@node-libev/ev-promise'

/** One round of serial ports, on a pty: opened, refused, given up, written, drained and hung up. */
export async function serial(): Promise<void> {
  const [controller, terminal] = pty()
  const path = terminalName(controller)
  await assert.rejects(openSerial(path, { parity: 'mark' }), { code: 'ERR_EV_UNSUPPORTED' })
  const port = await openSerial(path, { baudRate: 115200 })

  const giveUp = new AbortController()
  const givenUp = openSerial(path, { signal: giveUp.signal })
  giveUp.abort()
  await assert.rejects(givenUp, { code: 'ABORT_ERR' })
  await assert.rejects(openSerial(path), { code: 'EBUSY' })

  await Promise.all([write(port, 'ping'), drain(port, { timeout: 10_000 })])
  assert.equal(String(await readFull(controller, 4)), 'ping')
  discard(port, 'both')
  setBreak(port, false)
  assert.throws(() => modemLines(port), { code: 'ENOTTY' })
  assert.throws(() => setModemLines(port, { dtr: true }), { code: 'ENOTTY' })
  assert(serialPorts().every((each) => each.path !== path))

  close(controller)
  await assert.rejects(drain(port), { code: 'EIO' })
  for (const fd of [port, terminal]) close(fd)
}
