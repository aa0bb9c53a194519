// Bun and Deno, from their makers' packages.
import { join } from 'node:path'
import { fetchPackage } from './fetch-package.js'
import { cache } from './pnpm.js'

/** Turns off update checks and crash reports, and keeps what the two write in the checkout. */
export const QUIET = {
  DO_NOT_TRACK: '1',
  BUN_ENABLE_CRASH_REPORTING: '0',
  BUN_RUNTIME_TRANSPILER_CACHE_PATH: '0',
  DENO_NO_UPDATE_CHECK: '1',
  DENO_DIR: join(cache, 'deno'),
}

/** By name, a function that returns the command that runs a script. */
export const OTHER_RUNTIMES = {
  bun: () => [join(fetchPackage('bun'), 'bin/bun'), '--no-install'],
  deno: () => [join(fetchPackage('deno'), 'deno'), 'run', '--allow-all', '--no-lock'],
}
