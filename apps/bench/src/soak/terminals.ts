import assert from 'node:assert/strict'
import { readlinkSync } from 'node:fs'
import { open as openHandle } from 'node:fs/promises'
import { ReadStream } from 'node:tty'
import { Proactor } from '@node-libev/ev/proactor'
import {
  chunks,
  close,
  configureTerminal,
  exited,
  open,
  pty,
  readFull,
  spawnPty,
  terminalSettings,
  write,
} from '@node-libev/ev-promise'

async function serialPort(): Promise<void> {
  const [controller, terminal] = pty()
  const port = open(readlinkSync(`/proc/self/fd/${terminal}`), 'r+')
  const settings = configureTerminal(port, { raw: true, baudRate: 250000, rows: 10 })
  assert.throws(() => configureTerminal(port, { parity: 'odd' }), { code: 'ERR_EV_UNSUPPORTED' })
  await write(controller, 'ping')
  assert.equal(String(await readFull(port, 4)), 'ping')
  settings.restore()
  assert.equal(terminalSettings(port).raw, false)

  const proactor = new Proactor()
  proactor.adopt(new ReadStream(terminal))
  proactor.adopt(await openHandle('/dev/null'))
  proactor.close()
  for (const fd of [port, terminal, controller]) close(fd)
}

async function program(): Promise<void> {
  assert.throws(() => spawnPty('echo', [], { dataBits: 7 }), { code: 'ERR_EV_UNSUPPORTED' })
  const { child, fd } = spawnPty('echo', ['pong'])
  let output = ''
  for await (const chunk of chunks(fd)) output += chunk
  assert.deepEqual([output, (await exited(child)).exitCode], ['pong\r\n', 0])
  close(fd)
}

/** One round of terminals: opened, set, refused, adopted from Node, and run a program on. It spawns one process. */
export async function terminals(): Promise<void> {
  await serialPort()
  await program()
}
