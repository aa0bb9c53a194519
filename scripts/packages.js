// The published packages, and what their manifests say.
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from './pnpm.js'

/**
 * @typedef {object} Manifest
 * @property {string} name
 * @property {string} version
 * @property {string[]} files
 * @property {Record<string, string>} scripts
 * @property {Record<string, any>} exports
 * @property {Record<string, string>} dependencies
 * @property {Record<string, string>} [peerDependencies]
 */

/**
 * @param {string} folder
 * @returns {Manifest}
 */
export const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))

/** The packages that take the place of another's. They use the public API of `ev` and `ev-promise`. */
export const STAND_INS = ['ev-pty', 'ev-serialport']

/** Each comes after those that it imports. */
export const packages = ['ev-native', 'ev', 'ev-promise', 'ev-rx', ...STAND_INS].map((layer) => {
  const folder = join(root, 'packages', layer)
  return { layer, folder, manifest: manifestOf(folder) }
})

/**
 * What a package ships. As for npm, a name in `files` need not exist.
 * @param {{ folder: string, manifest: Manifest }} own
 */
export const filesOf = ({ folder, manifest }) => manifest.files.filter((name) => existsSync(join(folder, name)))

/**
 * The path in dist/, without an extension, of each entry point by its specifier, such as `@node-libev/ev/fd`.
 * @param {Manifest} manifest
 * @returns {Map<string, string>}
 */
export function entriesOf({ name, exports }) {
  const typed = Object.entries(exports).filter(([, target]) => target.default?.types)
  return new Map(
    typed.map(([subpath, target]) => [name + subpath.slice(1), target.default.default.slice('./dist/'.length, -3)]),
  )
}
