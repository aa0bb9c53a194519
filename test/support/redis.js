// A real Redis for a test: Debian's, unpacked into the cache. Tests that use it stay out of `npm test`.
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { createServer } from 'node:net'
import { machine } from 'node:os'
import { delimiter, join } from 'node:path'
import { unpack } from '../../packages/ev-native/scripts/debian.js'
import { cache } from '../../scripts/pnpm.js'
import { start } from './program.js'
import { folder } from './resources.js'

const HOST = '127.0.0.1'
const PORT_ATTEMPTS = 5
const home = join(cache, 'redis')

function fetchRedis() {
  try {
    unpack(['redis-server', 'redis-tools'], home, { dependencies: true })
  } catch (error) {
    // Another test may have finished the same download first.
    if (!existsSync(home)) throw error
  }
}

async function freePort() {
  const server = createServer().listen(0, HOST)
  await once(server, 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}

async function launch(address) {
  const { host, port, path } = address
  const where = path ? ['--port', '0', '--unixsocket', path] : ['--bind', host, '--port', String(port)]
  const libraries = ['usr/lib', 'lib'].map((prefix) => join(home, prefix, `${machine()}-linux-gnu`))
  // The environment is its own, which keeps a preloaded sanitizer out.
  const options = { cwd: folder(), env: { LD_LIBRARY_PATH: libraries.join(delimiter) } }
  const { child, until, ended } = start([join(home, 'usr/bin/redis-server'), ...where, '--save', ''], options)
  await until(/ready to accept connections/i)
  return {
    ...address,
    async stop(signal = 'SIGKILL') {
      child.kill(signal)
      await ended
    },
    restart: () => launch(address),
  }
}

/**
 * Starts an empty Redis, which is killed after the test. Resolves with its address, `{ host, port }` on loopback or
 * with `unix` `{ path }`, and with `stop(signal)` and `restart()`, which after a stop starts another at that address.
 */
export async function startRedis({ unix = false } = {}) {
  fetchRedis()
  if (unix) return launch({ path: join(folder(), 'redis.sock') })
  // Redis cannot be asked for any free port, and another process may take the one that we found.
  for (let attempt = 1; ; attempt++) {
    try {
      return await launch({ host: HOST, port: await freePort() })
    } catch (error) {
      if (attempt === PORT_ATTEMPTS || !/Address already in use/.test(error.message)) throw error
    }
  }
}
