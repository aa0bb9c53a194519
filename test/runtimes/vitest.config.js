// The tests of the public API, for scripts/runtimes.js to run on Bun and Deno. Vitest itself runs there too.
import { join } from 'node:path'
import base from '../../vitest.config.js'
import { FILES, RUNTIME } from './selection.js'

const here = import.meta.dirname
// Only for the tests' own code: the packages are loaded by the runtime, and get its real `fs`.
const alias = { ...base.resolve.alias, ...(RUNTIME === 'deno' && { 'node:fs': join(here, 'deno-fs.js') }) }

export default {
  ...base,
  resolve: { alias },
  test: {
    ...base.test,
    include: FILES,
    setupFiles: [join(here, 'setup.js'), ...base.test.setupFiles],
  },
}
