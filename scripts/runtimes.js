// runtimes [NAME [VITEST ARGUMENTS]]: runs the suite on each supported Node, all with the one prebuild, and
// (as `others`) checks what Bun and Deno do.
import { fetchNode } from './fetch-node.js'
import { vitest } from './vitest.js'

const [only, ...args] = process.argv.slice(2)
const names = ['node-20', 'node-22', 'node-24', 'node-26', 'others']
if (only && !names.includes(only)) throw new Error(`the runtime must be one of ${names.join(', ')}; received ${only}`)

for (const name of only ? [only] : names) {
  console.log(`== ${name}`)
  const passed =
    name === 'others'
      ? vitest({ args: ['--config', 'test/runtimes/vitest.config.js', ...args] })
      : vitest({ node: fetchNode(name), args })
  if (!passed) process.exitCode = 1
}
