// record [FILE [COMMAND...]]: like script(1), runs a shell on a terminal of its own and copies what it shows to a file.
import { openSync } from 'node:fs'
import { isatty } from 'node:tty'
import {
  chunks,
  close,
  configureTerminal,
  copy,
  exited,
  spawnPty,
  terminalSettings,
  write,
} from '@node-libev/ev-promise'

const END_OF_INPUT = '\x04'
const [path = 'typescript', command = process.env.SHELL ?? 'sh', ...args] = process.argv.slice(2)

function size(): { rows: number; columns: number } {
  const { rows, columns } = terminalSettings(0)
  return { rows, columns }
}

async function forwardKeys(fd: number, signal: AbortSignal): Promise<void> {
  try {
    await copy(0, fd, { signal })
    await write(fd, END_OF_INPUT, { signal })
  } catch (error) {
    // The program may end at any moment.
    if (!signal.aborted && (error as NodeJS.ErrnoException).code !== 'EIO') throw error
  }
}

const interactive = isatty(0)
const log = openSync(path, 'w')
const { child, fd } = spawnPty(command, args, interactive ? size() : {})
// Raw, so that Ctrl-C and the rest mean something on the program's terminal, and nothing on ours.
const terminal = interactive ? configureTerminal(0, { raw: true }) : undefined
const resize = () => configureTerminal(fd, size())
if (interactive) process.on('SIGWINCH', resize)

const done = new AbortController()
const typing = forwardKeys(fd, done.signal)
try {
  for await (const output of chunks(fd)) {
    await write(log, output)
    await write(1, output)
  }
  process.exitCode = (await exited(child)).exitCode ?? 1
} finally {
  done.abort()
  process.off('SIGWINCH', resize)
  terminal?.restore()
  close(log)
  close(fd)
}
await typing
