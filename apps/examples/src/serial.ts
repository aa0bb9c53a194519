// serial [DEVICE [BAUD]]: a line protocol on a serial port. Without a device, it talks to a thermometer on a pty.
import { close, lines, openSerial, pty, terminalName, write } from '@node-libev/ev-promise'

/** Plays a thermometer, until the line is hung up. */
async function device(fd: number): Promise<void> {
  const answers: Record<string, string> = { 'ID?': 'THERMO-1', 'TEMP?': '21.5 °C' }
  for await (const command of lines(fd)) await write(fd, `${answers[command] ?? 'ERROR'}\r\n`)
  close(fd)
}

async function host(path: string, baudRate: number): Promise<void> {
  const port = await openSerial(path, { baudRate })
  try {
    const replies = lines(port, { timeout: 5000 })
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
  await Promise.all([device(controller), host(terminalName(terminal), Number(baudRate)).finally(() => close(terminal))])
}
