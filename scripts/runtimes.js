// runtimes [NAME [VITEST ARGUMENTS]]: runs the suite on each supported Node, all with the one prebuild, and
// (as `others`) checks what Bun and Deno do.
import { join } from 'node:path'
import { fetchPackage } from './fetch-package.js'
import { vitest } from './vitest.js'

const [only, ...args] = process.argv.slice(2)
const names = ['node-20', 'node-22', 'node-24', 'node-26', 'others']
if (only && !names.includes(only)) throw new Error(`the runtime must be one of ${names.join(', ')}; received ${only}`)

for (const name of only ? [only] : names) {
  console.log(`== ${name}`)
  const passed =
    name === 'others'
      ? vitest({ args: ['--config', 'test/runtimes/vitest.config.js', ...args] })
      : vitest({ node: join(fetchPackage(name), 'bin/node'), args })
  if (!passed) process.exitCode = 1
}
