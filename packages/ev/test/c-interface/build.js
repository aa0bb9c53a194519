// Compiles clients of node_ev.h.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll } from 'vitest'
import { root } from '#support'
import { findLibev } from '../../../ev-native/scripts/libev.js'

export const header = join(root, 'packages/ev-native/include/node_ev.h')
export const clientSource = join(import.meta.dirname, 'client.c')

// Those of the Node that built the addon: the runtime under test may have none.
const node = execFileSync('node', ['-p', 'process.execPath'], { encoding: 'utf8' }).trim()
const nodeHeaders = join(node, '../../include/node')

const scratch = mkdtempSync(join(tmpdir(), 'node-libev-client-'))
afterAll(() => rmSync(scratch, { recursive: true, force: true }))
let outputs = 0

/** Runs the compiler, and returns the path of what it made. */
export function compileClient(...args) {
  const output = join(scratch, `output-${outputs++}`)
  const includes = [join(header, '..'), findLibev().include, nodeHeaders].map((folder) => `-I${folder}`)
  const flags = ['-Wall', '-Wextra', '-Werror', '-fPIC', '-shared', ...args, ...includes, '-o', output]
  execFileSync(process.env.CC ?? 'gcc', flags, { env: { PATH: process.env.PATH }, stdio: 'pipe' })
  return output
}
