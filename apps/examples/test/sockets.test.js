import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { connect } from 'node:net'
import { basename, join } from 'node:path'
import { text } from 'node:stream/consumers'
import { expect, it } from 'vitest'
import { defer, folder, outputOf, root, start } from '#support'
import { needs } from '../../../test/support/installed-tools.js'

const example = (...args) => start([process.execPath, join(root, 'apps/examples/dist/main.js'), ...args])

it('syslog prints what logger sends, and removes its socket', async (context) => {
  needs(context, 'logger')
  const path = join(folder(), 'log')
  const { child, until, ended } = example('syslog', path)
  await until(/listening/)
  await outputOf(start(['logger', '--socket', path, '--tag', 'oven', '--priority', 'daemon.warning', 'too hot']).ended)
  await until(/^warning: .* oven: too hot$/m)
  child.kill('SIGINT')
  await outputOf(ended)
  expect(existsSync(path)).toBe(false)
})

it('syslog takes UDP, and marks a message that was too long', async () => {
  const { child, until, ended } = example('syslog', '0')
  const [, port] = await until(/port (\d+)\n/)
  const client = createSocket('udp4')
  defer(() => client.close())
  for (const message of ['<11>one\nline', 'x'.repeat(9000)]) client.send(message, Number(port), '127.0.0.1')
  await until(/truncated\]\n/)
  child.kill('SIGINT')
  expect((await outputOf(ended)).split('\n').slice(1)).toEqual([
    'err: one line',
    `notice: ${'x'.repeat(8192)} [truncated]`,
  ])
})

it('handover answers every connection through two successions, and finishes those that are open', async () => {
  const name = basename(folder())
  const servers = [example('handover', name)]
  const [, port] = await servers[0].until(/port (\d+)\n/)
  const dial = () => connect(Number(port), '127.0.0.1')
  const lasting = dial()
  defer(() => lasting.destroy())
  lasting.write('early')
  await once(lasting, 'data')

  const answers = new Set()
  for (const generation of [1, 2]) {
    servers.push(example('handover', name))
    while (!answers.has(`${servers[generation].child.pid}: hello`)) {
      for (const answer of await Promise.all([1, 2, 3].map(() => text(dial().end('hello'))))) answers.add(answer)
    }
    await servers[generation - 1].until(/handed over/)
  }
  expect([...answers]).toEqual(servers.map(({ child }) => `${child.pid}: hello`))
  expect(await text(lasting.end('late'))).toBe(`${servers[0].child.pid}: late`)
  for (const { ended } of servers.slice(0, 2)) expect(await outputOf(ended)).toBe(`serving port ${port}\nhanded over`)
})
