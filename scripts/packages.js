// The published packages, and what their manifests say.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from './pnpm.js'

/**
 * @typedef {object} Manifest
 * @property {string} name
 * @property {string} version
 * @property {string[]} files
 * @property {Record<string, string>} scripts
 * @property {Record<string, string | { types: string, default: string }>} exports
 * @property {Record<string, string>} dependencies
 * @property {Record<string, string>} [peerDependencies]
 */

/**
 * @param {string} folder
 * @returns {Manifest}
 */
export const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))

/** Each comes after those that it imports. */
export const packages = ['ev-native', 'ev', 'ev-promise', 'ev-rx'].map((layer) => {
  const folder = join(root, 'packages', layer)
  return { layer, folder, manifest: manifestOf(folder) }
})
