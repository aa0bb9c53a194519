// The entry points of the packages, and the fields of a package.json that follow from them. After a change here, run
// `node scripts/entry-points.js` to write those fields.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { manifestOf, packages } from './packages.js'
import { root } from './pnpm.js'

/** Each package's entry points besides its index: the subpath, and the module in dist/. */
const SUBPATHS = {
  'ev-native': { constants: 'core/constants', fd: 'fd', errors: 'system/errors' },
  ev: { fd: 'fd', proactor: 'proactor', testing: 'testing', errors: 'errors' },
}

/** The packages that others are linked against. They also export `/bundle` and the two below, which are not public. */
const CORE = ['ev-native', 'ev']
const PRIVATE = { common: 'common', internal: 'internal' }

/** @typedef {{ subpath: string, dist: string, module: string }} Entry the subpath is '' for an index */

/** @param {Entry} entry */
const typesOf = ({ dist, module }) => `${dist}/types/${module}.d.ts`

/** @param {Entry} entry */
function conditionsOf(entry) {
  const file = `${entry.dist}/${entry.module}`
  return {
    require: { types: typesOf(entry), module: `${file}.js`, 'module-sync': `${file}.js`, default: `${file}.cjs` },
    default: { types: `${file}.d.ts`, default: `${file}.js` },
  }
}

/**
 * `typesVersions` is for TypeScript's `node10` resolution, which does not read `exports`.
 * @param {Entry[]} entries
 * @param {object} [untyped] more lines for `exports`
 */
function fieldsOf(entries, untyped) {
  const typed = entries.map((entry) => [entry.subpath ? `./${entry.subpath}` : '.', conditionsOf(entry)])
  const versions = entries.filter(({ subpath }) => subpath).map((entry) => [entry.subpath, [typesOf(entry)]])
  return {
    exports: { ...Object.fromEntries(typed), ...untyped, './package.json': './package.json' },
    typesVersions: versions.length > 0 ? { '*': Object.fromEntries(versions) } : undefined,
  }
}

/** @param {string} layer */
function packageFields(layer) {
  const isCore = CORE.includes(layer)
  const modules = { '': 'index', ...SUBPATHS[layer], ...(isCore && PRIVATE) }
  const entries = Object.entries(modules).map(([subpath, module]) => ({ subpath, dist: './dist', module }))
  const file = `./dist/${layer}.bundle`
  const bundle = { module: `${file}.js`, 'module-sync': `${file}.js`, require: `${file}.cjs`, default: `${file}.js` }
  return fieldsOf(entries, isCore ? { './bundle': bundle } : {})
}

/** An install from git is one package, which has the public entry points of all. */
function rootFields() {
  const entries = packages.flatMap(({ layer }) =>
    Object.entries({ '': 'index', ...SUBPATHS[layer] }).map(([subpath, module]) => ({
      subpath: subpath ? `${layer}/${subpath}` : layer,
      dist: `./umbrella/${layer}/dist`,
      module,
    })),
  )
  return fieldsOf(entries)
}

/** @returns {{ file: string, text: string }[]} each package.json as it should be */
export function manifestFiles() {
  const all = [[root, rootFields()], ...packages.map(({ layer, folder }) => [folder, packageFields(layer)])]
  return all.map(([folder, fields]) => ({
    file: join(folder, 'package.json'),
    text: `${JSON.stringify({ ...manifestOf(folder), ...fields }, null, 2)}\n`,
  }))
}

if (process.argv[1] === import.meta.filename) for (const { file, text } of manifestFiles()) writeFileSync(file, text)
