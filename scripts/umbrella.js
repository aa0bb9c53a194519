// Gathers the built packages into umbrella/, which the root package exports.
// npm cannot resolve `workspace:` ranges in a git dependency, so there the layers import each other by path.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { entriesOf, filesOf, packages } from './packages.js'
import { root } from './pnpm.js'

const umbrella = join(root, 'umbrella')

/** @type {Map<string, { code: string, types?: string }>} The files behind each specifier, less their extensions. */
const targets = new Map()
for (const { layer, manifest } of packages) {
  const dist = join(umbrella, layer, 'dist')
  targets.set(`${manifest.name}/bundle`, { code: join(dist, `${layer}.bundle`) })
  for (const [specifier, entry] of entriesOf(manifest)) {
    targets.set(specifier, { code: join(dist, entry), types: join(dist, 'types', entry) })
  }
}

const IMPORT = /(?<=from |import\(|require\(|\)\()(['"])(@node-libev\/[\w/-]+)\1/g

/** @param {string} file a module or its declarations */
function linkSiblings(file) {
  const linked = readFileSync(file, 'utf8').replaceAll(IMPORT, (_, quote, specifier) => {
    const target = targets.get(specifier)
    if (!target) throw new Error(`${file} imports ${specifier}, which no package exports`)
    const path = file.endsWith('.d.ts') ? target.types : target.code
    // A bundle's CommonJS file is the way to its own ES module.
    const extension = file.endsWith('.cjs') && file !== `${path}.cjs` ? 'cjs' : 'js'
    return `${quote}./${relative(dirname(file), path)}.${extension}${quote}`
  })
  writeFileSync(file, linked)
}

rmSync(umbrella, { recursive: true, force: true })
for (const { layer, folder, manifest } of packages) {
  const home = join(umbrella, layer)
  for (const name of filesOf({ folder, manifest })) cpSync(join(folder, name), join(home, name), { recursive: true })
  for (const name of readdirSync(join(home, 'dist'), { recursive: true, encoding: 'utf8' })) {
    if (/\.(c?js|d\.ts)$/.test(name)) linkSiblings(join(home, 'dist', name))
  }
  // When the addon does not load, its error advises `npm run install` in this folder.
  const { install } = manifest.scripts
  if (install) {
    writeFileSync(join(home, 'package.json'), JSON.stringify({ private: true, type: 'module', scripts: { install } }))
  }
}
