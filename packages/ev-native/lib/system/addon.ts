// Loads the addon.
import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { codedError } from './errors.js'
import { bundled, unloadable } from './no-addon.js'

/** The package's folder, unless a bundler has taken this code out of it. */
function findHome(): string | undefined {
  // The name is the one that the build gives to this package's code. A CommonJS bundle has no URL at all.
  const url: string | undefined = import.meta.url
  if (!url?.endsWith('/dist/ev-native.bundle.js')) return undefined
  const file = fileURLToPath(url)
  // webpack writes the path of the machine that it ran on into the bundle.
  return existsSync(file) ? join(file, '../..') : undefined
}

function findAddon(home: string): string {
  const prebuild = join(home, `prebuilds/linux-${process.arch}/ev.node`)
  // Loading node-gyp-build takes a tenth of a short script's time, so it is left the cases where there is a choice.
  const choice = process.env['@NODE_LIBEV/EV_NATIVE_PREBUILD'] || existsSync(join(home, 'build'))
  if (!choice && existsSync(prebuild)) return prebuild
  return createRequire(join(home, 'package.json'))('node-gyp-build').resolve(home)
}

function load(): { file: string; exports: object } {
  if (process.platform !== 'linux') {
    throw codedError('ERR_EV_UNSUPPORTED', `node-libev runs on Linux only; this is ${process.platform}`)
  }
  const home = findHome()
  if (!home) throw bundled()
  let file: string | undefined
  try {
    file = findAddon(home)
    // Not through require's cache: two copies of this code may share the file, and each needs its own loops.
    const module = { exports: {} }
    process.dlopen(module, file)
    return { file, exports: module.exports }
  } catch (cause) {
    throw unloadable(home, file, cause as Error)
  }
}

export const { exports: addon, file: addonFile } = load()

/** The addon, as the functions that the caller declares. Each file of `lib` declares those of its twin in `src`. */
export function calls<Calls>(): Calls {
  return addon as Calls
}
