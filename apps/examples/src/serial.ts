// A line protocol on a pseudo-terminal. For a real serial port, set it up with stty and pass `openSync(device, 'r+')`.
import { chunks, close, pty, write } from '@node-libev/ev-promise'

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

async function host(fd: number): Promise<void> {
  const replies = lines(fd, 5000)
  for (const command of ['ID?', 'TEMP?', 'COFFEE?']) {
    await write(fd, `${command}\r\n`)
    console.log(`${command} -> ${(await replies.next()).value}`)
  }
  close(fd)
}

const [controller, terminal] = pty({ raw: true })
await Promise.all([device(controller), host(terminal)])
