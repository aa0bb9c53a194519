// Programs that we did not write, and that a machine may lack.
import { spawnSync } from 'node:child_process'

const has = (name) => spawnSync('sh', ['-c', 'command -v "$1"', 'sh', name]).status === 0

/** Skips the test, saying why, unless the programs are installed. In CI it goes on, and fails. */
export function needs({ skip }, ...names) {
  const missing = names.filter((name) => !has(name))
  if (missing.length > 0 && process.env.CI !== 'true') skip(`${missing.join(' and ')} is not installed`)
}
