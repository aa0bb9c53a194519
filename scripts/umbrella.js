// Gathers the built packages into umbrella/, which the root package exports.
// npm cannot resolve `workspace:` ranges in a git dependency, so there the layers import each other by path.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, posix, relative } from 'node:path'
import { packages } from './packages.js'
import { root } from './pnpm.js'

const umbrella = join(root, 'umbrella')

/** @type {Map<string, string>} The file behind each specifier, such as `@node-libev/ev/fd`. */
const entries = new Map()
for (const { layer, manifest } of packages) {
  for (const [subpath, target] of Object.entries(manifest.exports)) {
    if (typeof target === 'string') continue
    entries.set(posix.join(manifest.name, subpath), join(umbrella, layer, target.default))
  }
}

/** @param {string} file a module or its declarations */
function linkSiblings(file) {
  const linked = readFileSync(file, 'utf8').replaceAll(/(['"])(@node-libev\/[\w/-]+)\1/g, (_, quote, specifier) => {
    const entry = entries.get(specifier)
    if (!entry) throw new Error(`${file} imports ${specifier}, which no package exports`)
    return `${quote}${relative(dirname(file), entry)}${quote}`
  })
  writeFileSync(file, linked)
}

rmSync(umbrella, { recursive: true, force: true })
for (const { layer, folder, manifest } of packages) {
  const home = join(umbrella, layer)
  for (const name of manifest.files) cpSync(join(folder, name), join(home, name), { recursive: true })
  for (const name of readdirSync(join(home, 'dist'), { recursive: true, encoding: 'utf8' })) {
    if (/\.(js|d\.ts)$/.test(name)) linkSiblings(join(home, 'dist', name))
  }
  // When the addon does not load, its error advises `npm run install` in this folder.
  const { install } = manifest.scripts
  if (install) {
    writeFileSync(join(home, 'package.json'), JSON.stringify({ private: true, type: 'module', scripts: { install } }))
  }
}
