import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import {
  appendFileSync,
  openSync,
  readFileSync,
  readlinkSync,
  renameSync,
  rmSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
  writeSync,
} from 'node:fs'
import { connect, createServer } from 'node:net'
import { join } from 'node:path'
import { close, configureTerminal, exited, read, spawnPty, terminalSettings } from '@node-libev/ev-promise'
import { describe, expect, it } from 'vitest'
import { defer, folder, now, outputOf, owned, pipe, pty, root, start } from '#support'
import { needs } from '../../../test/support/installed-tools.js'

const main = join(root, 'apps/examples/dist/main.js')

function example(args, { stdin = 'ignore', env, detached } = {}) {
  const command = [process.execPath, main, ...args.map(String)]
  return start(command, { detached, stdio: [stdin, 'pipe', 'pipe'], env: { ...process.env, ...env } })
}

const output = (args, options) => outputOf(example(args, options).ended)

function interrupt({ child, ended }, signal = 'SIGINT') {
  child.kill(signal)
  return outputOf(ended)
}

function file(text) {
  const path = join(folder(), 'file')
  writeFileSync(path, text)
  return path
}

/** Saves as an editor does, so that nobody sees half of it. */
function replace(path, text) {
  writeFileSync(`${path}.new`, text)
  renameSync(`${path}.new`, path)
}

function linkTo(path) {
  symlinkSync(path, `${path}.link`)
  return `${path}.link`
}

function typed([from, to], text) {
  writeSync(to, text)
  return from
}

/** Reads a pty's controller until what has come matches. */
async function shown(controller, pattern) {
  let text = ''
  while (!pattern.test(text)) text += (await read(controller)) ?? expect.fail(`no ${pattern} in ${text}`)
}

/** Sends `bytes` and the end of input, and resolves with all that comes back. */
async function exchange(port, bytes) {
  const socket = connect({ port: Number(port), host: '127.0.0.1', allowHalfOpen: true }).end(bytes)
  return Buffer.concat(await socket.toArray())
}

async function echoServer() {
  const server = createServer({ allowHalfOpen: true }, (socket) => socket.on('error', () => {}).pipe(socket))
  defer(() => server.close())
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return server
}

describe('the launcher', () => {
  it('lists the examples when given an unknown name', async () => {
    const { code, stderr } = await example(['nothing']).ended
    expect(code).toBe(2)
    expect(stderr).toMatch(/no example "nothing".*\n {2}echo-server\n/s)
  })

  it('runs the echo server by default, which echoes, drops the silent client and ends by itself', async () => {
    const text = await output([])
    for (const word of ['hello', 'libev', 'ping']) expect(text).toContain(`sent "${word}", got back "${word}"`)
    expect(text).toMatch(/dropped after .* of silence[\s\S]*silent client: disconnected[\s\S]*the process ends\.$/)
  })
})

describe('stdin-or-timeout', () => {
  it.each([
    ['a pipe', () => typed(pipe(), 'x')],
    ['a file', () => owned(openSync(file('x'), 'r'))],
    ['a terminal', () => typed(pty().reverse(), 'x\n')],
    ['/dev/null', () => 'ignore'],
  ])('sees input from %s', async (_, open) => {
    expect(await output(['stdin-or-timeout'], { stdin: open() })).toBe('stdin ready')
  })

  it('times out after 5.5 s on a silent pipe, and on a terminal with an unfinished line', async () => {
    const wait = async (stdin) => {
      const began = now()
      expect(await output(['stdin-or-timeout'], { stdin })).toBe('timeout')
      expect(now() - began).toBeGreaterThanOrEqual(5.5)
    }
    await Promise.all([wait(pipe()[0]), wait(typed(pty().reverse(), 'x'))])
  })
})

describe('prompt', () => {
  it('takes an answer from a terminal', async () => {
    const [controller, terminal] = pty()
    const program = example(['prompt', 600], { stdin: terminal })
    await program.until(/What is your name/)
    writeSync(controller, 'Ada\n')
    expect(await outputOf(program.ended)).toMatch(/Hello, Ada\.$/)
  })

  it('goes on with the default after a timeout, or at the end of input', async () => {
    expect(await output(['prompt', 0.05], { stdin: pty()[1] })).toMatch(/\(no answer\)\nHello, stranger\.$/)
    expect(await output(['prompt'])).toMatch(/\] Hello, stranger\.$/)
  })
})

describe('follow-log', () => {
  it('follows a file as it grows, is truncated and is rotated', async () => {
    const path = file('one\n')
    const program = example(['follow-log', path])
    await program.until(/one\n/)
    appendFileSync(path, 'two\n')
    await program.until(/two\n/)
    truncateSync(path)
    appendFileSync(path, 'three\n')
    await program.until(/three\n/)
    appendFileSync(path, 'four\n')
    renameSync(path, `${path}.1`)
    writeFileSync(path, 'five\n')
    await program.until(/five\n/)
    program.child.kill('SIGINT')
    expect(await program.ended).toMatchObject({ code: 0, stdout: 'one\ntwo\nthree\nfour\nfive\n' })
  })

  it('follows a symbolic link to a large file, and to the next that it is pointed at', async () => {
    const large = 'line\n'.repeat(400_000)
    const path = file(`${large}one\n`)
    const link = linkTo(path)
    const program = example(['follow-log', link])
    await program.until(/one\n/)
    appendFileSync(path, 'two\n')
    await program.until(/two\n/)
    renameSync(linkTo(file('three\n')), link)
    await program.until(/three\n/)
    program.child.kill('SIGINT')
    expect((await program.ended).stdout.replace(large, '')).toBe('one\ntwo\nthree\n')
  })
})

describe('serial', () => {
  it('gets an answer to each line', async () => {
    expect(await output(['serial'])).toBe('ID? -> THERMO-1\nTEMP? -> 21.5 °C\nCOFFEE? -> ERROR')
  })

  it('sets up the device that it is given, and as a session leader outlives its hang-up', async () => {
    const [controller, terminal] = pty()
    const program = example(['serial', readlinkSync(`/proc/self/fd/${terminal}`), 250000], { detached: true })
    await shown(controller, /^ID\?\r\n$/)
    expect(terminalSettings(terminal)).toMatchObject({ raw: true, baudRate: 250000 })
    writeSync(controller, '21 °C\r\n')
    await shown(controller, /^TEMP\?\r\n$/)
    close(controller)
    expect(await outputOf(program.ended)).toBe('ID? -> 21 °C\nhung up')
  })
})

describe('record', () => {
  it("passes on keys and sizes, keeps the output, and leaves the user's terminal as it was", async (context) => {
    needs(context, 'stty')
    const log = file('')
    const script = 'trap "stty size" WINCH; trap "echo bye; exit 7" INT; stty size; while :; do sleep 0.01; done'
    const { child, fd } = spawnPty(process.execPath, [main, 'record', log, 'sh', '-c', script], { rows: 30 })
    defer(() => child.kill('SIGKILL'))
    await shown(owned(fd), /30 80\r\n/)
    expect(terminalSettings(fd).raw).toBe(true)
    configureTerminal(fd, { columns: 100 })
    await shown(fd, /30 100\r\n/)
    writeSync(fd, '\x03')
    expect(await exited(child)).toMatchObject({ exitCode: 7 })
    expect(readFileSync(log, 'utf8')).toBe('30 80\r\n30 100\r\n^Cbye\r\n')
    expect(terminalSettings(fd).raw).toBe(false)
  })

  it('passes on input that is no terminal, and its end', async () => {
    const log = file('')
    const stdin = owned(openSync(file('typed\n'), 'r'))
    expect(await output(['record', log, 'tr', 'a-z', 'A-Z'], { stdin })).toBe('typed\r\nTYPED')
    expect(readFileSync(log, 'utf8')).toBe('typed\r\nTYPED\r\n')
  })
})

describe('rebuild', () => {
  it('runs the command after each change, even behind a symbolic link, and ends on SIGINT', async () => {
    const path = file('')
    const program = example(['rebuild', linkTo(path), 'sh', path])
    await program.until(/watching/)
    replace(path, 'echo building')
    await program.until(/building\nbuilt\n/)
    replace(path, 'exit 3')
    await program.until(/failed: 3\n/)
    expect(await interrupt(program)).toMatch(/\nstopped$/)
  })

  it('goes on watching when the command cannot be started', async () => {
    const path = file('')
    const program = example(['rebuild', path, join(folder(), 'missing')])
    await program.until(/watching/)
    replace(path, 'changed')
    await program.until(/failed: .*ENOENT/)
    expect(await interrupt(program)).toMatch(/\nstopped$/)
  })
})

describe('reload', () => {
  it('follows edits and saves by rename behind a symbolic link, and keeps the last good value', async () => {
    const path = file('1')
    const program = example(['reload', linkTo(path)])
    await program.until(/loaded 1\n/)
    for (const [change, report] of [
      [() => appendFileSync(path, '2'), /loaded 12\n/],
      [() => replace(path, '{'), /not valid; keeping 12\n/],
      [() => rmSync(path), /missing; keeping 12\n/],
      [() => replace(path, '[3]'), /loaded \[3\]\n/],
    ]) {
      change()
      await program.until(report)
    }
    expect(await interrupt(program)).toMatch(/loaded \[3\]$/)
  })
})

describe('midnight', () => {
  it('plans its job for the next local midnight, and ends on SIGINT', async () => {
    const began = Date.now()
    const program = example(['midnight'], { env: { TZ: 'Asia/Kolkata' } })
    const [, date] = await program.until(/next run: (.*)\n/)
    expect(date).toContain('00:00:00 GMT+0530')
    expect(Date.parse(date)).toBeGreaterThan(began)
    expect(Date.parse(date)).toBeLessThanOrEqual(Date.now() + 86_400_000)
    await interrupt(program)
  })
})

describe('supervisor', () => {
  it('restarts a command that ends', async () => {
    const program = example(['supervisor', 'sh', '-c', 'exit 3'])
    await program.until(/started (\d+)\n\1 ended with code 3\nstarted \d+\n/)
    expect(await interrupt(program)).toContain('SIGINT: shutting down')
  })

  it.each([
    ['stops its command', '', 'SIGTERM'],
    ['kills a command that will not stop', 'trap "" TERM;', 'SIGKILL'],
  ])('%s, and then ends', async (_, trap, signal) => {
    const program = example(['supervisor', 'sh', '-c', `${trap} echo ready; exec sleep 60`])
    await program.until(/ready/)
    expect(await interrupt(program, 'SIGTERM')).toMatch(new RegExp(`shutting down\n\\d+ ended with ${signal}$`))
  })
})

describe('worker-wakeup', () => {
  it("shows the worker's last count", async () => {
    expect(await output(['worker-wakeup'])).toMatch(/2000000 checked, 148933 primes$/)
  })
})

describe('proxy', () => {
  it('forwards several connections both ways, with their ends', async () => {
    const program = example(['proxy', (await echoServer()).address().port])
    const [, port] = await program.until(/forwarding port (\d+) /)
    const check = async (bytes) => expect((await exchange(port, bytes)).equals(bytes)).toBe(true)
    await Promise.all([0, 1, 100_000, 3_000_000].map((size) => check(randomBytes(size))))
    await interrupt(program)
  })

  it('drops a client whose target hangs up, and serves the next', async () => {
    const server = await echoServer()
    server.prependOnceListener('connection', (socket) => socket.once('data', () => socket.resetAndDestroy()))
    const program = example(['proxy', server.address().port])
    const [, port] = await program.until(/forwarding port (\d+) /)
    expect(await exchange(port, 'unwelcome')).toHaveLength(0)
    expect(String(await exchange(port, 'hello'))).toBe('hello')
    await interrupt(program)
  })
})

describe('multicore-echo', () => {
  it('echoes, and on SIGINT each thread says how many it served', async () => {
    const program = example(['multicore-echo'])
    const [, port, threads] = await program.until(/port (\d+) with (\d+) threads/)
    const check = async (bytes) => expect((await exchange(port, bytes)).equals(bytes)).toBe(true)
    await Promise.all(Array.from({ length: 20 }, () => check(randomBytes(200_000))))
    const served = [...(await interrupt(program)).matchAll(/served (\d+)/g)].map(([, count]) => Number(count))
    expect(served).toHaveLength(Number(threads))
    expect(served.reduce((sum, count) => sum + count)).toBe(20)
  })
})
