import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { realpathSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { PassThrough } from 'node:stream'
import { text } from 'node:stream/consumers'
import { exited, sleep } from '@node-libev/ev-promise'
import { describe, expect, it, vi } from 'vitest'
import { defer, folder, openDescriptors, printed, root } from '#support'
import whole, { open, spawn } from '../dist/index.js'

const ENTRY = join(root, 'packages/ev-pty/dist/index.js')

/** `ended` resolves with the exit and the output before it. */
function watch(terminal) {
  const chunks = []
  terminal.onData((data) => chunks.push(data))
  const output = () => chunks.join('')
  const ended = new Promise((resolve) => terminal.onExit((exit) => resolve({ ...exit, output: output() })))
  defer(() => {
    terminal.kill('SIGKILL')
    return ended
  })
  async function see(pattern) {
    while (!pattern.test(output())) await once(terminal, 'data')
    return output().match(pattern)
  }
  return { terminal, chunks, output, ended, see }
}

const sh = (script, options) => watch(spawn('sh', ['-c', script], options))

/** Longer than the time that a job gets after the exit. */
const pastGrace = () => sleep(300)

describe('the exit', () => {
  it('has a code or a signal, and leaves no descriptor', async () => {
    await sh('true').ended
    const before = openDescriptors()
    expect(await sh('echo a; exit 3').ended).toEqual({ exitCode: 3, signal: 0, output: 'a\r\n' })
    expect(await sh('kill -TERM $$').ended).toEqual({ exitCode: 0, signal: 15, output: '' })
    expect(await sh('kill -40 $$').ended).toMatchObject({ signal: 40 })
    expect(openDescriptors()).toBe(before)
  })

  it('comes after all of a long output', async () => {
    const runs = Array.from({ length: 10 }, () => watch(spawn('head', ['-c', '300000', '/dev/zero'])).ended)
    expect((await Promise.all(runs)).map(({ output }) => output.length)).toEqual(Array(10).fill(300_000))
  })

  it.each([
    ['silent', 'sleep 600'],
    ['flooding', 'yes'],
  ])('is not put off for ever by a %s job that keeps the terminal', async (_, job) => {
    const { see, ended } = sh(`trap '' HUP; ${job} & echo "job $!."; echo last; exit 5`)
    const [, pid] = await see(/job (\d+)\./)
    if (job !== 'yes') defer(() => process.kill(Number(pid), 'SIGKILL'))
    const { exitCode, output } = await ended
    expect([exitCode, output.includes('last\r\n')]).toEqual([5, true])
  })

  it('is that of a program which closed its terminal long before', async () => {
    expect(await sh('exec <&- >&- 2>&-; sleep 0.1; exit 4').ended).toMatchObject({ exitCode: 4, signal: 0 })
  })

  it('ends the process, even after a listener has thrown', async () => {
    const output = await printed(async (entry) => {
      const terminal = (await import(entry)).spawn('echo', ['a'])
      process.on('uncaughtException', (error) => console.log(error.message))
      terminal.once('data', () => assert.fail('thrown'))
      terminal.onExit(({ exitCode }) => console.log(exitCode))
    }, ENTRY)
    expect(output).toBe('thrown\n0')
  })

  it('makes later calls harmless', async () => {
    const first = sh('true')
    await first.ended
    const second = sh('read line; echo "$line"; stty size')
    expect(second.terminal.fd).toBe(first.terminal.fd)
    first.terminal.write('stale\r')
    first.terminal.resize(1, 1)
    first.terminal.kill()
    first.terminal.destroy()
    second.terminal.write('a\r')
    expect((await second.ended).output).toBe('a\r\na\r\n24 80\r\n')
  })

  it.each([
    ['/no/such/program', {}, 'execvp(3) failed.: No such file or directory\r\n'],
    ['sh', { cwd: '/no/such/folder' }, 'chdir(2) failed.: No such file or directory\r\n'],
  ])('is 1 for %s with %j', async (file, options, output) => {
    expect(await watch(spawn(file, [], options)).ended).toEqual({ exitCode: 1, signal: 0, output })
  })

  it.each(['kill', 'destroy'])('follows %s, which sends SIGHUP', async (method) => {
    const { terminal, ended } = watch(spawn('sleep', ['600']))
    const events = []
    terminal.on('close', () => events.push('close')).on('exit', (...exit) => events.push(exit))
    terminal[method]()
    await ended
    expect(events).toEqual(['close', [0, 1]])
  })
})

describe('a pause', () => {
  async function pausedToTheEnd(script) {
    const session = sh(script)
    const onExit = vi.fn()
    session.terminal.pause()
    session.terminal.onExit(onExit)
    await exited(session.terminal.pid)
    await pastGrace()
    expect([session.output(), onExit.mock.calls]).toEqual(['', []])
    return session
  }

  it.each(['resume', 'kill'])('keeps the last output, and the exit behind it, until %s', async (method) => {
    const { terminal, ended } = await pausedToTheEnd('echo last')
    terminal[method]()
    expect(await ended).toEqual({ exitCode: 0, signal: 0, output: 'last\r\n' })
  })

  it('does not keep an exit that has no output before it', async () => {
    const { terminal, ended } = sh('exit 2')
    terminal.pause()
    expect(await ended).toMatchObject({ exitCode: 2 })
  })

  it('blocks the program, and is what the messages of flow control do', async () => {
    const options = { handleFlowControl: true, flowControlPause: 'STOP' }
    const { terminal, output, ended } = sh('head -c 2000000 /dev/zero', options)
    terminal.write('STOP')
    await sleep(100)
    expect([output(), process.kill(terminal.pid, 0)]).toEqual(['', true])
    terminal.write('\x11')
    expect((await ended).output).toBe('\0'.repeat(2_000_000))
  })

  it('is not made by those messages once flow control is off', async () => {
    const { terminal, see } = sh('cat', { handleFlowControl: true, flowControlPause: 'STOP' })
    terminal.handleFlowControl = false
    terminal.write('STOP')
    await see(/STOP/)
  })
})

describe('the program gets', () => {
  it('its folder, TERM and exactly the rest of its environment', async () => {
    const cwd = realpathSync(folder())
    const { output } = await watch(spawn('env', [], { cwd, name: 'vt100', env: { 'a.b': '1', TMUX: 'x' } })).ended
    expect(output).toBe(`a.b=1\r\nTMUX=x\r\nPWD=${cwd}\r\nTERM=vt100\r\n`)
  })

  it("none of the variables of this process's terminal", async () => {
    defer(() => vi.unstubAllEnvs())
    vi.stubEnv('TMUX', 'x').stubEnv('TERM', undefined).stubEnv('KEPT', 'y')
    expect((await sh('echo "$TMUX,$TERM,$KEPT"').ended).output).toBe(',xterm,y\r\n')
  })

  it('its size, and each change of it', async () => {
    const { terminal, see, ended } = sh('stty size; read line; stty size', { cols: 100, rows: 30 })
    await see(/^30 100/)
    terminal.resize(132.5, 50)
    terminal.write('\r')
    expect([(await ended).output, terminal.cols, terminal.rows]).toEqual(['30 100\r\n\r\n50 132\r\n', 132, 50])
  })

  it('a long paste whole, though its buffer is reused', async () => {
    const { terminal, see, ended } = sh('stty raw -echo; echo ready; head -c 400000 | sha256sum')
    await see(/ready/)
    const hash = createHash('sha256')
    const buffer = Buffer.alloc(4000)
    for (let count = 0; count < 100; count++) {
      terminal.write(buffer.fill(count))
      hash.update(buffer)
    }
    expect((await ended).output).toContain(hash.digest('hex'))
  })

  it.runIf(process.getuid() === 0)('its user and group', async () => {
    expect((await sh('id -u; id -G', { uid: 65534, gid: 65533, cwd: '/' }).ended).output).toBe('65534\r\n65533\r\n')
  })
})

it('keeps a character whole that comes in two pieces', async () => {
  const { terminal, see, ended } = sh(String.raw`stty -echo; printf 'a\303'; read line; printf '\251'`)
  await see(/a/)
  terminal.write('\r')
  expect((await ended).output).toBe('aé')
})

it('gives buffers without an encoding, and otherwise uses it both ways', async () => {
  const raw = sh(String.raw`printf '\377'`, { encoding: null })
  await raw.ended
  expect(raw.chunks).toEqual([Buffer.of(255)])
  const latin = sh('head -n 1 | wc -c', { encoding: 'latin1' })
  latin.terminal.write('é\r')
  expect((await latin.ended).output).toBe('é\r\n2\r\n')
})

it('names the job in the foreground', async () => {
  const { terminal, see } = watch(spawn('sh', ['-i']))
  terminal.write("echo 'a'b\r")
  await see(/ab/)
  expect(terminal.process).toBe('sh')
  terminal.write('cat\r')
  await vi.waitUntil(() => terminal.process === 'cat', { timeout: 30_000, interval: 5 })
})

it('stops calling a listener that is disposed of, and can be piped', async () => {
  const { terminal } = sh('echo a')
  const listener = vi.fn()
  terminal.onData(listener).dispose()
  expect(await text(terminal.pipe(new PassThrough()))).toBe('a\r\n')
  expect(listener).not.toHaveBeenCalled()
})

it('opens a pty without a program', async () => {
  const before = openDescriptors()
  const terminal = open({ cols: 100 })
  expect(terminal).toMatchObject({ pid: -1, cols: 100, rows: 24, ptsName: expect.stringMatching(/^\/dev\/pts\//) })
  terminal.slave.write('out')
  expect(await once(terminal, 'data')).toEqual(['out'])
  terminal.write('in\r')
  expect(await once(terminal.slave, 'data')).toEqual(['in\n'])
  terminal.destroy()
  await once(terminal, 'close')
  expect(openDescriptors()).toBe(before)
})

it('is one plain object to require and to a default import, as a CommonJS package is', () => {
  expect(createRequire(import.meta.url)(ENTRY)).toBe(whole)
  expect(Object.keys(whole)).toEqual(['createTerminal', 'fork', 'open', 'spawn'])
})

it.each([
  [() => spawn('sh', '-c true'), /^args/],
  [() => spawn(1), /^command/],
  [() => spawn('sh', [], 1), /^options/],
  [() => spawn('sh', [], { name: {} }), /^name/],
  [() => spawn('sh', [], { cols: -1 }), /^cols/],
  [() => spawn('sh', [], { rows: '24' }), /^rows/],
  [() => spawn('sh', [], { uid: 'root' }), /^uid/],
  [() => spawn('sh', [], { encoding: 'klingon' }), /^encoding/],
  [() => open({ rows: Infinity }), /^rows/],
])('bad call %# throws, and leaves no descriptor', (call, message) => {
  const before = openDescriptors()
  expect(call).toThrow(expect.objectContaining({ code: expect.any(String), message: expect.stringMatching(message) }))
  expect(openDescriptors()).toBe(before)
})

it('refuses a bad size or bad data, and goes on', async () => {
  const { terminal, see } = sh('cat')
  for (const size of [0, -1, Number.NaN, Infinity]) expect(() => terminal.resize(size, 24)).toThrow(/^columns/)
  expect(() => terminal.write(1)).toThrow(/^data/)
  terminal.write('a')
  await see(/a/)
  expect(terminal.cols).toBe(80)
})
