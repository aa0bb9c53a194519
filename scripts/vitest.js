import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { root } from './pnpm.js'

/**
 * Runs vitest, on another Node or runtime if one is given, which gets `flags`. Returns whether it passed.
 * @param {{ node?: string, flags?: string[], env?: NodeJS.ProcessEnv, args: string[] }} options
 * @returns {boolean}
 */
export function vitest({ node = process.execPath, flags = [], env, args }) {
  const cli = join(root, 'node_modules/vitest/vitest.mjs')
  return (
    spawnSync(node, [...flags, cli, 'run', ...args], { cwd: root, stdio: 'inherit', env: { ...process.env, ...env } })
      .status === 0
  )
}
