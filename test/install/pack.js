// Runs once, before the tests that install the tarballs.
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { root } from '../../scripts/pnpm.js'

export function setup() {
  execFileSync(process.execPath, [join(root, 'scripts/pack.js')], { stdio: ['ignore', 'ignore', 'inherit'] })
}
