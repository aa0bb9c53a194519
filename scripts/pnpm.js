// Runs the pinned pnpm without installing it: `node scripts/pnpm.js ARGS`, or `pnpm(args)` from a script.
import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'

export const root = join(import.meta.dirname, '..')
export const cache = join(root, '.cache')

const { packageManager } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))

/**
 * Returns what pnpm printed, unless `show` sends it to the terminal. Ends the process if pnpm fails.
 * Standard input is left alone, since it may belong to the example that runs next.
 * @param {string[]} args
 * @param {{ show?: boolean, cwd?: string }} [options]
 * @returns {string}
 */
export function pnpm(args, { show = false, cwd = root } = {}) {
  const result = spawnSync('npx', ['-y', packageManager, ...args], {
    cwd,
    encoding: 'utf8',
    maxBuffer: Number.POSITIVE_INFINITY,
    stdio: show ? 'inherit' : ['ignore', 'pipe', 'pipe'],
    env: {
      ...process.env,
      // pnpm and turbo would otherwise keep their state in the user's home.
      XDG_DATA_HOME: join(cache, 'data'),
      XDG_STATE_HOME: join(cache, 'state'),
      TURBO_CONFIG_DIR_PATH: join(cache, 'turbo'),
      TURBO_TELEMETRY_DISABLED: '1',
      EV_BUILDING: '1',
      npm_config_update_notifier: 'false',
    },
  })
  if (result.status === 0) return result.stdout ?? ''
  process.stderr.write(`${result.error?.message ?? ''}${result.stdout ?? ''}${result.stderr ?? ''}`)
  process.exit(result.status ?? 1)
}

export function install() {
  pnpm(['install', '--frozen-lockfile', '--ignore-scripts', '--config.confirm-modules-purge=false'])
}

if (process.argv[1] === import.meta.filename) {
  install()
  pnpm(process.argv.slice(2), { show: true })
}
