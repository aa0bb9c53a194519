// Finds libev's header and static archive.
// For binding.gyp, `node scripts/libev.js FIELD FOLDER` prints one of the paths as seen from FOLDER.
import { existsSync } from 'node:fs'
import { machine } from 'node:os'
import { join, relative, resolve } from 'node:path'
import { unpack } from './debian.js'

/** @typedef {{ include: string, archive: string, licence: string }} Libev */

/**
 * @param {string} prefix
 * @returns {Libev | undefined}
 */
function under(prefix) {
  /** @type {(...paths: string[]) => string | undefined} */
  const first = (...paths) => paths.map((path) => resolve(prefix, path)).find(existsSync)
  const header = first('include/ev.h', 'include/libev/ev.h')
  const archive = first(`lib/${machine()}-linux-gnu/libev.a`, 'lib64/libev.a', 'lib/libev.a')
  if (!header || !archive) return undefined
  // An installed build of libev has no licence file, but its header opens with the notice.
  return { include: join(header, '..'), archive, licence: first('share/doc/libev-dev/copyright') ?? header }
}

/**
 * The user's own build, else the system's, else Debian's package unpacked beside this script.
 * @returns {Libev}
 */
export function findLibev() {
  if (process.platform !== 'linux') throw new Error(`node-libev runs on Linux only; this is ${process.platform}`)
  const own = process.env.LIBEV_PREFIX
  if (own) {
    const found = under(own)
    if (found) return found
    throw new Error(`LIBEV_PREFIX must hold include/ev.h and lib/libev.a; ${own} does not`)
  }
  const installed = under('/usr') ?? under('/usr/local')
  if (installed) return installed

  const unpacked = join(import.meta.dirname, '../.cache/libev')
  const advice = 'Install libev-dev, or set LIBEV_PREFIX to a folder with include/ev.h and lib/libev.a.'
  try {
    unpack(['libev-dev'], unpacked)
  } catch (error) {
    throw new Error(`libev is missing and could not be downloaded (${String(error).trim()}). ${advice}`)
  }
  const found = under(join(unpacked, 'usr'))
  if (found) return found
  throw new Error(`The downloaded libev-dev has no archive for ${machine()}. ${advice}`)
}

if (process.argv[1] === import.meta.filename) {
  const [field, folder] = process.argv.slice(2)
  const path = findLibev()[field]
  // gyp cannot quote a space, and the way to this package may have one.
  console.log(path.startsWith(join(import.meta.dirname, '../')) ? relative(folder, path) : path)
}
