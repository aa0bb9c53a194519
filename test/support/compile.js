import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { findLibev } from '../../packages/ev-native/scripts/libev.js'
import { folder } from './resources.js'

/** Compiles a C++ program against the libev that the addon uses, and returns its path. */
export function compile(source, ...more) {
  const { include, archive } = findLibev()
  const program = join(folder(), 'program')
  const { LD_PRELOAD: _, ...env } = process.env
  const flags = ['-Wall', '-Wextra', '-Werror', `-I${include}`]
  execFileSync(process.env.CXX ?? 'g++', [...flags, ...more, source, archive, '-o', program], { env })
  return program
}
