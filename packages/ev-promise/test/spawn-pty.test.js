import { chmodSync, realpathSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { chunks, close, configureTerminal, exited, read, spawnPty, write } from '@node-libev/ev-promise'
import { describe, expect, it } from 'vitest'
import { defer, folder, openDescriptors, owned, printed, urlOf } from '#support'
import { needs } from '../../../test/support/installed-tools.js'

function launch(...args) {
  const { child, fd } = spawnPty(...args)
  defer(() => child.kill('SIGKILL'))
  owned(fd)
  let unseen = ''
  return {
    child,
    fd,
    type: (text) => write(fd, text),
    async see(pattern) {
      while (!pattern.test(unseen)) {
        const chunk = await read(fd)
        if (chunk === null) throw new Error(`no ${pattern} in ${JSON.stringify(unseen)}`)
        unseen += chunk
      }
      const match = unseen.match(pattern)
      unseen = unseen.slice(match.index + match[0].length)
    },
    async rest() {
      for await (const chunk of chunks(fd)) unseen += chunk
      return unseen
    },
  }
}

function script(text, mode = 0o755) {
  const path = join(folder(), 'script')
  writeFileSync(path, text)
  chmodSync(path, mode)
  return path
}

describe('bash', () => {
  async function bash(context) {
    needs(context, 'bash')
    const env = { PATH: process.env.PATH, TERM: 'dumb', HISTFILE: '' }
    const shell = launch('bash', ['--norc', '--noprofile'], { env })
    await shell.type("PS1=ready'> '\n")
    await shell.see(/ready> /)
    return shell
  }
  const JOB = `sh -c 'echo started; while read line; do echo "got $line"; done'\n`

  it('interrupts its job at Ctrl-C, and goes on', async (context) => {
    const { child, type, see } = await bash(context)
    await type(JOB)
    await see(/started\r\n/)
    await type('\x03')
    await see(/ready> /)
    await type('exit $?\n')
    expect(await exited(child)).toMatchObject({ exitCode: 130 })
  })

  it('stops a job at Ctrl-Z, and brings it back', async (context) => {
    const { type, see } = await bash(context)
    await type(JOB)
    await see(/started\r\n/)
    await type('\x1a')
    await see(/Stopped.*ready> /s)
    await type('fg\n')
    await see(/while read line.*\r\n/)
    await type('more\n')
    await see(/got more/)
  })

  it('ends when the terminal is closed', async (context) => {
    const { child, fd } = await bash(context)
    close(fd)
    const { termSignal, exitCode } = await exited(child)
    // It may see the end of its input before the signal.
    expect(['SIGHUP', 0, 129]).toContain(termSignal ?? exitCode)
  })
})

it('tells the program of a new size', async (context) => {
  needs(context, 'stty')
  const { fd, see } = launch('sh', ['-c', 'trap "stty size" WINCH; stty size; while :; do sleep 0.01; done'])
  await see(/^24 80\r\n/)
  configureTerminal(fd, { rows: 50, columns: 132 })
  await see(/^50 132\r\n/)
})

it('delivers a Ctrl-C that is typed at once', async () => {
  for (let round = 0; round < 10; round++) {
    const { child, type } = launch('sleep', ['600'])
    await type('\x03')
    expect(await exited(child)).toMatchObject({ termSignal: 'SIGINT' })
  }
})

it('keeps the last output of a program that has exited', async () => {
  const { child, rest } = launch('sh', ['-c', 'echo out; echo err >&2; echo tty >/dev/tty; exit 3'])
  expect(await exited(child)).toMatchObject({ exitCode: 3 })
  expect(await rest()).toBe('out\r\nerr\r\ntty\r\n')
})

it('gives the program a blocking terminal, which loses none of a large output', async () => {
  const { child, rest } = launch('head', ['-c', '1000000', '/dev/zero'])
  expect((await rest()).length).toBe(1_000_000)
  expect(await exited(child)).toMatchObject({ exitCode: 0 })
})

it('passes the arguments, folder and environment as they are, and no other descriptor', async () => {
  const cwd = realpathSync(
    join(script('#!/bin/sh\nprintf "[%s]" "$@" "$PWD" "$X"; test -e /proc/$$/fd/3 && echo 3'), '..'),
  )
  const options = { cwd, env: { PATH: `/nowhere::${process.env.PATH}`, X: 'a b' } }
  expect(await launch('script', ['', '$X; *', '-"\''], options).rest()).toBe(`[][$X; *][-"'][${cwd}][a b]`)
})

it('works in a worker', async () => {
  const url = urlOf(async () => {
    const { child, fd: terminal } = fd.spawnPty('echo', ['hello'])
    parentPort.postMessage([String(await promise.read(terminal)).trim(), (await promise.exited(child)).exitCode])
  })
  const output = await printed(async (url) => console.log(...(await once(new Worker(new URL(url)), 'message'))[0]), url)
  expect(output).toBe('hello 0')
})

it.each([
  [() => ['no-such-program'], 'ENOENT', /spawn \(no-such-program\)/],
  [() => ['sh', [], { env: { PATH: folder() } }], 'ENOENT', /spawn \(sh\)/],
  [() => [script('true', 0o644)], 'EACCES', /script/],
  [() => [folder()], 'EACCES', /spawn/],
  [() => [script('#!/no/such/shell\n')], 'ENOENT', /"\/no\/such\/shell", the interpreter/],
  [() => ['sh', [], { cwd: join(folder(), 'missing') }], 'ENOENT', /cwd/],
  [() => ['sh', [], { cwd: script('') }], 'ENOTDIR', /cwd/],
  [() => ['sh', ['x'.repeat(1 << 22)]], 'E2BIG', /spawn/],
  [() => [], 'ERR_INVALID_ARG_TYPE', /^command/],
  [() => [''], 'ERR_OUT_OF_RANGE', /^command/],
  [() => ['sh', {}], 'ERR_INVALID_ARG_TYPE', /^args/],
  [() => ['sh', [1]], 'ERR_INVALID_ARG_TYPE', /^args\[0\]/],
  [() => ['sh', ['\0']], 'ERR_OUT_OF_RANGE', /^args\[0\]/],
  [() => ['sh', [], null], 'ERR_INVALID_ARG_TYPE', /^options/],
  [() => ['sh', [], { env: 'X=1' }], 'ERR_INVALID_ARG_TYPE', /^env/],
  [() => ['sh', [], { cwd: 1 }], 'ERR_INVALID_ARG_TYPE', /^cwd/],
  [() => ['sh', [], { cols: 80 }], 'ERR_OUT_OF_RANGE', /columns.*'cols'/],
  [() => ['sh', [], { rows: -1 }], 'ERR_OUT_OF_RANGE', /^rows/],
  [() => ['sh', [], { parity: 'odd' }], 'ERR_EV_UNSUPPORTED', /parity/],
])('bad call %# throws, and leaves no descriptor', (make, code, message) => {
  const args = make()
  const before = openDescriptors()
  expect(() => spawnPty(...args)).toThrow(expect.objectContaining({ code, message: expect.stringMatching(message) }))
  expect(openDescriptors()).toBe(before)
})
