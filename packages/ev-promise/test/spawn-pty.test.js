import { chmodSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { chunks, close, configureTerminal, exited, read, spawnPty, write } from '@node-libev/ev-promise'
import { describe, expect, it } from 'vitest'
import { commandOf, defer, folder, openDescriptors, outputOf, owned, printed, start, urlOf, withCode } from '#support'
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

/** What the kernel knows of a program that has just begun. */
async function inspected(options) {
  const { child, type, see } = launch('cat', ['-u'], options)
  await type('up\n')
  await see(/up.*up/s)
  return { child, of: (name) => readFileSync(`/proc/${child.pid}/${name}`, 'utf8') }
}

it('gives the program its name, and the variables that a shell would drop, change or add to', async () => {
  const env = { 'a.b': '1', 'my-app_PORT': '2', IFS: ':', PS1: '$', _: '', é: 'a=b\nc', OPTIND: 'x' }
  const { child, of } = await inspected({ env: { ...env, UNSET: undefined }, cwd: '/' })
  expect(of('environ').split('\0')).toEqual([...Object.entries(env).map((pair) => pair.join('=')), ''])
  expect(of('cmdline')).toBe('cat\0-u\0')
  expect(child.spawnargs).toEqual(['cat', '-u'])
})

it("lets the loader's variables act on the program alone", async () => {
  const output = await launch('true', [], { env: { LD_PRELOAD: '/no/such.so' } }).rest()
  expect(output.match(/such\.so/g)).toHaveLength(1)
})

it('keeps from the program a descriptor that lacks close-on-exec', async (context) => {
  needs(context, 'bash')
  const command = commandOf(async () => {
    const { fd: terminal } = fd.spawnPty('sh', ['-c', 'for n in 3 4 5 77; do test -e /proc/$$/fd/$n && echo $n; done'])
    console.log(fs.existsSync('/proc/self/fd/77'), await promise.read(terminal))
  })
  expect(await outputOf(start(['bash', '-c', 'exec "$@" 77</dev/null', 'bash', ...command]).ended)).toBe('true null')
})

it.each([
  [{}, '61 62 0a'],
  [{ utf8: false }, '61 c3 62 0a'],
])('with %j, erases at a Backspace so that the program reads %s', async (options, bytes) => {
  const { type, rest } = launch('sh', ['-c', 'head -n 1 | od -An -tx1'], { ...options, echo: false })
  await type('aé\x7fb\r')
  expect((await rest()).trim()).toBe(bytes)
})

it('leaves no signal ignored or blocked', async () => {
  const { of } = await inspected()
  expect(of('status').match(/^Sig(Blk|Ign):.*/gm)).toEqual(['SigBlk:\t0000000000000000', 'SigIgn:\t0000000000000000'])
})

it('runs a script without a #! line as execvp does', async () => {
  expect(await launch(script('echo "$1"'), ['a b']).rest()).toBe('a b\r\n')
})

it('says on the terminal why the kernel could not load a binary', async () => {
  const { child, rest } = launch(script('\x7fELF\0\0\0\0'))
  expect(await rest()).toMatch(/script: Exec format error/)
  expect(await exited(child)).toMatchObject({ exitCode: 126 })
})

describe.runIf(process.getuid() === 0)('as another user', () => {
  const NOBODY = { uid: 65534, gid: 65533 }

  it('has those ids and no further group', async () => {
    const { child, of } = await inspected(NOBODY)
    const ids = (name) => of('status').match(`${name}:(.*)`)[1].trim()
    expect([ids('Uid'), ids('Gid'), ids('Groups')]).toEqual([
      '65534\t'.repeat(4).trim(),
      '65533\t'.repeat(4).trim(),
      '',
    ])
    expect(readdirSync(`/proc/${child.pid}/fd`)).toEqual(['0', '1', '2'])
  })

  it('can open its terminal by either name', async () => {
    expect(await launch('sh', ['-c', 'echo a >/dev/tty; echo b >$(tty)'], NOBODY).rest()).toBe('a\r\nb\r\n')
  })

  it('throws if that user may not run the program', () => {
    expect(() => spawnPty(script('#!/bin/sh', 0o700), [], NOBODY)).toThrow(withCode('EACCES'))
  })
})

it('throws if it may not take an id', async (context) => {
  needs(context, 'setpriv')
  const command = commandOf(() => {
    for (const ids of [{ uid: 4294967294 }, { gid: 4294967294 }]) {
      try {
        fd.close(fd.spawnPty('true', [], ids).fd)
      } catch (error) {
        console.log(error.code, error.syscall)
      }
    }
  })
  const unprivileged = process.getuid() === 0 ? ['setpriv', '--bounding-set=-setuid,-setgid'] : []
  expect(await outputOf(start([...unprivileged, ...command]).ended)).toBe('EPERM setuid\nEPERM setgid')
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
  [() => ['sh', [], { env: { X: '\0' } }], 'ERR_OUT_OF_RANGE', /^env\.X/],
  [() => ['sh', [], { uid: -1 }], 'ERR_OUT_OF_RANGE', /^uid/],
  [() => ['sh', [], { gid: 'tty' }], 'ERR_INVALID_ARG_TYPE', /^gid/],
  [() => ['sh', [], { cols: 80 }], 'ERR_OUT_OF_RANGE', /columns.*'cols'/],
  [() => ['sh', [], { rows: -1 }], 'ERR_OUT_OF_RANGE', /^rows/],
  [() => ['sh', [], { parity: 'odd' }], 'ERR_EV_UNSUPPORTED', /parity/],
])('bad call %# throws, and leaves no descriptor', (make, code, message) => {
  const args = make()
  const before = openDescriptors()
  expect(() => spawnPty(...args)).toThrow(expect.objectContaining({ code, message: expect.stringMatching(message) }))
  expect(openDescriptors()).toBe(before)
})
