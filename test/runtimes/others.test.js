import { join } from 'node:path'
import { expect, it } from 'vitest'
import { folder, root, start } from '#support'
import { fetchPackage } from '../../scripts/fetch-package.js'

const example = join(root, 'apps/examples/dist/echo-server.js')

it.each([
  ['Bun', () => [join(fetchPackage('bun'), 'bin/bun'), example]],
  ['Deno', () => [join(fetchPackage('deno'), 'deno'), 'run', '--allow-all', '--no-lock', example]],
])('%s fails at the import, with a message and no crash', async (name, command) => {
  const env = { HOME: folder(), NO_COLOR: '1', DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' }
  const { code, signal, stderr } = await start(command(), { env }).ended
  expect([code, signal]).toEqual([1, null])
  expect(stderr).toContain(`node-libev needs Node.js and its libuv loop; this is ${name}`)
})
