// Turns what `tsc` wrote to the dist/ of the package in this folder into what users load. docs/development.md
// describes the result.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { declarationFiles } from './bundle/declarations.js'
import { link } from './bundle/link.js'
import { adapterFiles, coreFiles } from './bundle/modules.js'
import { entriesOf, packages, STAND_INS } from './packages.js'

const own = packages.find(({ folder }) => folder === process.cwd())
if (!own) throw new Error(`${process.cwd()} is not the folder of a package`)

const dist = join(own.folder, 'dist')
const isCore = './bundle' in own.manifest.exports
const entries = entriesOf(own.manifest)
// Not exported: the install script loads it to see whether a prebuild works.
const unlisted = own.layer === 'ev-native' ? ['system/addon'] : []

const linked = await link(own, [...entries.values(), ...unlisted])
const files = {
  ...(isCore ? coreFiles : adapterFiles)(own, linked),
  ...declarationFiles(dist, [...entries.values()]),
}
if (STAND_INS.includes(own.layer)) files['index.d.ts'] += "export * as default from './types/index.js'\n"

for (const name of readdirSync(dist)) if (name !== 'types') rmSync(join(dist, name), { recursive: true })
for (const [name, text] of Object.entries(files)) {
  mkdirSync(dirname(join(dist, name)), { recursive: true })
  writeFileSync(join(dist, name), text)
}
