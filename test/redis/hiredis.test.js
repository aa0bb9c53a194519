// The example addon, built as docs/c-interface.md says: against the packed tarballs and Debian's hiredis.
import { cpSync, writeFileSync } from 'node:fs'
import { machine } from 'node:os'
import { join, relative } from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { outputOf as quietOutputOf, root, start } from '#support'
import { unpack } from '../../packages/ev-native/scripts/debian.js'
import { findLibev } from '../../packages/ev-native/scripts/libev.js'
import { cache } from '../../scripts/pnpm.js'
import { SANITIZER_FLAGS, sanitizedEnvironment } from '../../scripts/sanitized.js'
import { folder, npmInstall, outputOf, shell, tarballOf } from '../install/project.js'
import { startRedis } from '../support/redis.js'

const hiredis = join(cache, 'hiredis')
const libraries = join(hiredis, `usr/lib/${machine()}-linux-gnu`)
const project = folder()

const PRELUDE = `
import assert from 'node:assert/strict'
import { once } from 'node:events'
import { readdirSync } from 'node:fs'
import { createRequire } from 'node:module'
import { Worker, parentPort } from 'node:worker_threads'
import { Loop } from '@node-libev/ev'
const redis = createRequire(import.meta.url)('./build/Release/redis.node')
`

beforeAll(async () => {
  unpack(['libhiredis-dev', 'libhiredis0.14'], hiredis)
  cpSync(join(root, 'apps/examples/hiredis'), project, { recursive: true })
  // Not into the checkout, whose tarballs another check may be using.
  const packed = folder()
  await outputOf(root, [process.execPath, 'scripts/pack.js', '--host-only', '--within', packed])
  const tarballs = ['ev-native', 'ev'].map((layer) => join(packed, relative(root, tarballOf(layer))))
  await outputOf(project, npmInstall('--ignore-scripts', ...tarballs))
})

describe.each([
  ['as built', '', () => ({})],
  ['under the sanitizers', SANITIZER_FLAGS, sanitizedEnvironment],
])('%s', (_, flags, environment) => {
  let env

  beforeAll(async () => {
    env = { ...shell, ...environment(), LD_LIBRARY_PATH: libraries }
    await outputOf(project, [join(root, 'packages/ev-native/node_modules/.bin/node-gyp'), 'rebuild'], {
      npm_config_nodedir: join(process.execPath, '../..'),
      CFLAGS: `-Werror ${flags} '-I${hiredis}/usr/include' -idirafter '${findLibev().include}'`,
      LDFLAGS: `${flags} '-L${libraries}'`,
    })
  })

  const node = (...args) => start([process.execPath, '--expose-gc', ...args], { cwd: project, env })

  /** Writes a module that calls `main`, which can use the names of the prelude. */
  function moduleOf(name, main, ...args) {
    writeFileSync(join(project, name), `${PRELUDE}\nawait (${main})(...${JSON.stringify(args)})`)
    return `./${name}`
  }

  const printed = (main, ...args) => quietOutputOf(node(moduleOf('program.js', main, ...args)).ended)

  it('runs the example, which ends by itself', async () => {
    const { port } = await startRedis()
    expect(await quietOutputOf(node('main.js', String(port)).ended)).toBe('PONG\nhello from C')
  })

  it('pipelines commands, and moves values that are larger than a socket holds', async () => {
    const main = async ({ host, port }) => {
      // Only the connection keeps this loop.
      const connection = redis.connect(new Loop().external(), host, port)
      const call = (...words) => redis.command(connection, words)
      const counts = await Promise.all(Array.from({ length: 5000 }, () => call('INCR', 'n')))
      assert(counts.every((count, index) => count === index + 1))
      globalThis.gc()
      await new Promise(setImmediate)
      const large = 'abc'.repeat(4 << 20)
      await call('SET', 'large', large)
      assert((await call('GET', 'large')) === large)
      await assert.rejects(call('INCR', 'large'), /not an integer/)
      console.log(await call('MGET', 'n', 'none'))
      redis.disconnect(connection)
    }
    expect(await printed(main, await startRedis())).toBe("[ '5000', null ]")
  })

  it('rejects what waits when the loop is destroyed, or Redis goes away or is not there', async () => {
    const main = async ({ host, port }) => {
      const connect = (loop = Loop.default()) => redis.connect(loop.external(), host, port)
      const wait = (connection) =>
        redis.command(connection, ['BLPOP', 'empty', '0']).catch(() => console.log('rejected'))
      const loop = new Loop()
      loop.timer(0.01, 0, () => loop.destroy())
      await wait(connect(loop))
      redis.disconnect(connect())
      await Promise.all([wait(connect()), redis.command(connect(), ['SHUTDOWN', 'NOSAVE']).catch(() => {})])
      await wait(connect())
    }
    expect(await printed(main, await startRedis())).toBe('rejected\nrejected\nrejected')
  })

  it('leaves nothing open when workers are terminated under load', async () => {
    const load = ({ host, port }) => {
      for (let connections = 0; connections < 4; connections++) {
        const connection = redis.connect(Loop.default().external(), host, port)
        const again = (count) => {
          if (count % 500 === 0) parentPort.postMessage('busy')
          redis.command(connection, ['INCR', 'n']).then(again)
        }
        for (let inFlight = 0; inFlight < 50; inFlight++) again(1)
      }
    }
    const main = async (file) => {
      const open = []
      for (let round = 0; round < 10; round++) {
        const worker = new Worker(file)
        await once(worker, 'message')
        await worker.terminate()
        open.push(readdirSync('/proc/self/fd').length)
      }
      console.log(open.at(-1) - open[0])
    }
    expect(await printed(main, moduleOf('worker.js', load, await startRedis()))).toBe('0')
  })
})
