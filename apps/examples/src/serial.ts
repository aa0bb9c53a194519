// serial [DEVICE [BAUD]]: a line protocol on a serial port. Without a device, it talks to a thermometer on a pty.
import { readlinkSync } from 'node:fs'
import { chunks, close, configureTerminal, open, pty, write } from '@node-libev/ev-promise'

async function* lines(fd: number, timeout?: number): AsyncGenerator<string, void> {
  let rest = ''
  for await (const chunk of chunks(fd, { timeout })) {
    const parts = (rest + chunk.toString('latin1')).split('\r\n')
    rest = parts.pop() ?? ''
    yield* parts
  }
}

/** Plays a thermometer, until the line is hung up. */
async function device(fd: number): Promise<void> {
  const answers: Record<string, string> = { 'ID?': 'THERMO-1', 'TEMP?': '21.5 C' }
  for await (const command of lines(fd)) await write(fd, `${answers[command] ?? 'ERROR'}\r\n`)
  close(fd)
}

async function host(path: string, baudRate: number): Promise<void> {
  const port = open(path, 'r+')
  try {
    configureTerminal(port, { raw: true, baudRate, dataBits: 8, parity: 'none', stopBits: 1, flowControl: 'none' })
    const replies = lines(port, 5000)
    for (const command of ['ID?', 'TEMP?', 'COFFEE?']) {
      await write(port, `${command}\r\n`)
      const reply = await replies.next()
      if (reply.done) return console.log('hung up')
      console.log(`${command} -> ${reply.value}`)
    }
  } finally {
    close(port)
  }
}

const [path, baudRate = 115200] = process.argv.slice(2)
if (path) {
  await host(path, Number(baudRate))
} else {
  const [controller, terminal] = pty()
  const ownPath = readlinkSync(`/proc/self/fd/${terminal}`)
  await Promise.all([device(controller), host(ownPath, Number(baudRate)).finally(() => close(terminal))])
}
