// Loads the addon.
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { codedError } from './errors.js'

function load(): object {
  // Bun and Deno lack parts of libuv that the addon calls, and would crash at the first such call.
  const runtime = process.versions.bun ? 'Bun' : process.versions.deno ? 'Deno' : undefined
  if (runtime) throw codedError('ERR_EV_UNSUPPORTED', `node-libev needs Node.js and its libuv loop; this is ${runtime}`)
  if (process.platform !== 'linux') {
    throw codedError('ERR_EV_UNSUPPORTED', `node-libev runs on Linux only; this is ${process.platform}`)
  }
  const home = join(fileURLToPath(import.meta.url), '../..')
  try {
    // Not through require's cache: a test runner may evaluate these modules again, and each copy needs its own loops.
    const module = { exports: {} }
    process.dlopen(module, createRequire(import.meta.url)('node-gyp-build').resolve(home))
    return module.exports
  } catch (cause) {
    const message =
      `node-libev has no addon that loads on this linux-${process.arch} system. Build one by running ` +
      `\`npm run install\` in ${home}; that takes g++, make, Python 3 and libev-dev.`
    throw codedError('ERR_EV_NO_ADDON', message, { cause })
  }
}

export const addon: object = load()

/** The addon, as the functions that the caller declares. Each file of `lib` declares those of its twin in `src`. */
export function calls<Calls>(): Calls {
  return addon as Calls
}
