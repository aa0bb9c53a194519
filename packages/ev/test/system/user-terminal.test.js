// The terminal that controls a process is put back when the process ends.
import { once } from 'node:events'
import { readlinkSync } from 'node:fs'
import { spawnPty, terminalSettings } from '@node-libev/ev/fd'
import { expect, it } from 'vitest'
import { commandOf, defer, owned, pty } from '#support'

/**
 * Runs `main` with a controlling terminal that is none of its standard descriptors. Resolves with how it ended, and
 * whether the terminal was left raw.
 */
async function runRedirected(main, ...args) {
  const script = 'ulimit -c 0; exec "$@" </dev/null >/dev/null 2>&1'
  const { child, fd } = spawnPty('sh', ['-c', script, 'sh', ...commandOf(main, ...args)])
  owned(fd)
  defer(() => child.kill('SIGKILL'))
  const [code, signal] = await once(child, 'exit')
  return { end: signal ?? code, raw: terminalSettings(fd).raw }
}

it.each([
  ['return', 0],
  ['exit', 7],
  ['throw', 1],
  ['SIGINT', 'SIGINT'],
  ['SIGTERM', 'SIGTERM'],
  ['SIGSEGV', 'SIGSEGV'],
  ['SIGKILL', 'SIGKILL'],
])('is restored, if anything can, at the end by %s', async (how, end) => {
  const result = await runRedirected(async (how) => {
    const terminal = fd.open('/dev/tty', 'r+')
    fd.configureTerminal(terminal, { raw: true })
    fd.configureTerminal(terminal, { echo: true })
    fd.close(terminal)
    if (how === 'exit') process.exit(7)
    if (how === 'throw') throw new Error('uncaught')
    if (how === 'return') return
    process.kill(process.pid, how)
    await promise.sleep(60_000)
  }, how)
  expect(result).toEqual({ end, raw: how === 'SIGKILL' })
})

it.each(['first', 'second'])('is restored where node:tty changed it %s', async (order) => {
  const result = await runRedirected(async (order) => {
    const { ReadStream } = await import('node:tty')
    const changes = [
      () => new ReadStream(fs.openSync('/dev/tty', 'r')).setRawMode(true),
      () => fd.configureTerminal(fd.open('/dev/tty'), { raw: true }),
    ]
    for (const change of order === 'first' ? changes : changes.reverse()) change()
    process.exit()
  }, order)
  expect(result).toEqual({ end: 0, raw: false })
})

it.each(['before', 'after'])('stays raw through a signal that is watched from %s the change', async (when) => {
  const result = await runRedirected(async (when) => {
    const terminal = fd.open('/dev/tty')
    const early = when === 'before' && promise.signalled('SIGTERM')
    fd.configureTerminal(terminal, { raw: true })
    const heard = early || promise.signalled('SIGTERM')
    process.kill(process.pid, 'SIGTERM')
    await heard
    assert(fd.terminalSettings(terminal).raw)
    process.kill(process.pid, 'SIGTERM')
    await promise.sleep(60_000)
  }, when)
  expect(result).toEqual({ end: 'SIGTERM', raw: false })
})

it('is left to others once the program has restored it', async () => {
  const result = await runRedirected(async () => {
    fd.configureTerminal(fd.open('/dev/tty'), { echo: false }).restore()
    await once(spawn('stty', ['-F', '/dev/tty', 'raw']), 'exit')
  })
  expect(result).toEqual({ end: 0, raw: true })
})

it('is the only device that is restored', async () => {
  const [, other] = pty()
  const result = await runRedirected(
    (path) => {
      for (const each of [path, '/dev/tty']) fd.configureTerminal(fd.open(each), { raw: true })
    },
    readlinkSync(`/proc/self/fd/${other}`),
  )
  expect([result, terminalSettings(other).raw]).toEqual([{ end: 0, raw: false }, true])
})
