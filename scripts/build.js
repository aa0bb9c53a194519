// Installs the dependencies and builds whatever is out of date. Silent unless there is a long wait or an error.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { install, pnpm, root } from './pnpm.js'

if (!existsSync(join(root, 'packages/ev-native/prebuilds'))) {
  console.error('Installing dependencies and compiling the addon; this takes about a minute.')
}
install()
pnpm(['exec', 'turbo', 'run', 'build:addon', 'build', '--output-logs=errors-only'])
