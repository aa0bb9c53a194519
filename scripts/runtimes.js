// runtimes [NAME [VITEST ARGUMENTS]]: runs the suite on each supported Node, and the tests of the public API on Bun and
// Deno, all with the one prebuild.
import { fetchNode } from './fetch-node.js'
import { OTHER_RUNTIMES, QUIET } from './other-runtimes.js'
import { vitest } from './vitest.js'

const [only, ...args] = process.argv.slice(2)
const names = ['node-20', 'node-22', 'node-24', 'node-26', ...Object.keys(OTHER_RUNTIMES)]
if (only && !names.includes(only)) throw new Error(`the runtime must be one of ${names.join(', ')}; received ${only}`)

function run(name) {
  if (!(name in OTHER_RUNTIMES)) return vitest({ node: fetchNode(name), args })
  const [node, ...flags] = OTHER_RUNTIMES[name]()
  return vitest({ node, flags, env: QUIET, args: ['--config', 'test/runtimes/vitest.config.js', ...args] })
}

for (const name of only ? [only] : names) {
  console.log(`== ${name}`)
  if (!run(name)) process.exitCode = 1
}
