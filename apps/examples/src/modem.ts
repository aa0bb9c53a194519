// modem [DEVICE [COMMAND...]]: sends AT commands, each with a timeout of its own. Without a device, it talks to a
// modem on a pty, which never answers AT+COPS=?.
import { close, lines, openSerial, pty, readLine, terminalName, write } from '@node-libev/ev-promise'

const FINAL = /^(OK|ERROR|BUSY|NO CARRIER|CONNECT.*|\+CM[ES] ERROR.*)$/

/** Resolves with the lines of the answer, without the modem's echo of the command. */
async function ask(port: number, command: string, timeout: number): Promise<string[]> {
  const signal = AbortSignal.timeout(timeout)
  const answer: string[] = []
  try {
    await write(port, `${command}\r`, { signal })
    while (!FINAL.test(answer.at(-1) ?? '')) {
      const line = (await readLine(port, { signal }))?.trim() ?? 'NO CARRIER'
      if (line !== '' && line !== command) answer.push(line)
    }
  } catch (error) {
    if (!signal.aborted) throw error
    answer.push('(no answer)')
  }
  return answer
}

async function dialogue(path: string, commands: string[]): Promise<void> {
  const port = await openSerial(path, { baudRate: 115200 })
  try {
    for (const command of commands) console.log(`${command} -> ${(await ask(port, command, 1000)).join(', ')}`)
  } finally {
    close(port)
  }
}

/** Plays a modem, until the line is hung up. */
async function modem(fd: number): Promise<void> {
  const answers: Record<string, string> = { AT: 'OK', 'AT+CSQ': '+CSQ: 21,0\r\n\r\nOK', 'AT+COPS=?': '' }
  for await (const command of lines(fd, { delimiter: '\r' })) {
    await write(fd, `${command}\r\r\n${answers[command] ?? 'ERROR'}\r\n`)
  }
  close(fd)
}

const [path, ...given] = process.argv.slice(2)
if (path) {
  await dialogue(path, given.length > 0 ? given : ['AT', 'ATI'])
} else {
  const [controller, terminal] = pty()
  const commands = ['AT', 'AT+COPS=?', 'AT+CSQ', 'AT+TEA']
  await Promise.all([modem(controller), dialogue(terminalName(terminal), commands).finally(() => close(terminal))])
}
