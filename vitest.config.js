import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import { defineConfig } from 'vitest/config'

export default defineConfig({
  resolve: { alias: { '#support': join(import.meta.dirname, 'test/support/index.js') } },
  test: {
    include: ['{packages,apps}/*/test/**/*.test.js', 'test/*.test.js'],
    setupFiles: ['test/support/setup.js'],
    // Signals and descriptor limits belong to a process, so each file gets its own.
    pool: 'forks',
    execArgv: ['--expose-gc'],
    // Where that is set, Node takes several times as long to start, and the tests start it many hundred times.
    env: { NODE_EXTRA_CA_CERTS: '' },
    // Many tests spend their time waiting for another process.
    maxWorkers: availableParallelism() + 1,
    testTimeout: 60_000 * Number(process.env.FUZZ ?? 1),
    hookTimeout: 120_000,
    // The built packages are loaded by Node, as users load them.
    server: { deps: { external: [/\/dist\//] } },
  },
})
