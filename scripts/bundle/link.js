// Links a package's modules into one statement. Loading them one by one would double the time of a short script.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { rolldown } from 'rolldown'
import { entriesOf, packages } from '../packages.js'

/**
 * @typedef {object} Linked
 * @property {string} code Sets `entries` to an object with the exports of each entry. It uses `builtins`,
 *   `bundleUrl`, `imported(entry, name)` for what the layer below exports, and a variable for each of the `peers`.
 * @property {Record<string, string[]>} names what each entry exports
 * @property {string[]} peers the other packages that the code imports
 * @property {string | undefined} below the name of the layer below
 */

const ROOT = '\0entries'

/** @param {string} peer */
export const variableOf = (peer) => peer.replaceAll(/\W/g, '_')

/**
 * Stands for an entry of the layer below. Each import becomes a constant, so a call across packages costs no more
 * than one inside a package. The prefix leaves the plain names to our own functions.
 */
function constantsOf({ folder, manifest }, specifier) {
  const entry = entriesOf(manifest).get(specifier)
  if (!entry) throw new Error(`${manifest.name} does not export ${specifier}`)
  const [, list] = readFileSync(join(folder, 'dist', `${entry}.js`), 'utf8').match(/export const \{(.*?)\}/s)
  const constant = (name) =>
    `const $${name} = /* @__PURE__ */ imported('${entry}', '${name}')\nexport { $${name} as ${name} }`
  return (list.match(/[\w$]+/g) ?? []).map(constant).join('\n')
}

/**
 * @param {(typeof packages)[number]} own
 * @param {string[]} entries paths in dist/, without the extension
 * @returns {Promise<Linked>}
 */
export async function link({ folder, manifest }, entries) {
  const [below, ...adapters] = packages.filter((other) => other.manifest.name in manifest.dependencies)
  // An adapter has no bundle to link against, so it is imported like any other package.
  const peers = [...Object.keys(manifest.peerDependencies ?? {}), ...adapters.map((other) => other.manifest.name)]
  const pathOf = (entry) => join(folder, 'dist', `${entry}.js`)
  const mutable = new Set()

  async function generate(input, output, root) {
    const plugin = {
      name: 'layers',
      resolveId(id) {
        if (id === ROOT) return id
        if (id.startsWith('node:') || peers.includes(id)) return { id, external: true, moduleSideEffects: false }
        if (id.startsWith('@node-libev/')) return `\0${id}`
        if (!/^[./]/.test(id)) throw new Error(`${manifest.name} imports ${id}, which is no peer dependency`)
      },
      load(id) {
        if (id.startsWith('\0@node-libev/')) {
          return { code: constantsOf(below, id.slice(1)), moduleSideEffects: false }
        }
        if (id === ROOT) return root
      },
      transform(code) {
        for (const [, name] of code.matchAll(/^export let (\w+)/gm)) mutable.add(name)
      },
    }
    const build = await rolldown({
      input,
      cwd: join(folder, 'dist'),
      plugins: [plugin],
      tsconfig: false,
      transform: { define: { 'import.meta.url': 'bundleUrl' } },
      checks: { pluginTimings: false },
      onLog(level, log) {
        if (level === 'warn') throw new Error(log.message)
      },
    })
    return (await build.generate(output)).output
  }

  const chunks = await generate(Object.fromEntries(entries.map((entry) => [entry, pathOf(entry)])), { format: 'es' })
  const names = Object.fromEntries(
    entries.map((entry) => [entry, chunks.find(({ isEntry, name }) => isEntry && name === entry).exports.sort()]),
  )
  const changing = Object.values(names)
    .flat()
    .find((name) => mutable.has(name))
  if (changing) throw new Error(`an entry point exports the variable ${changing}, but importers would see one value`)

  const imports = entries.map((entry, index) => `import * as entry${index} from ${JSON.stringify(pathOf(entry))}`)
  const objects = entries.map(
    (entry, index) => `'${entry}': {\n${names[entry].map((name) => `${name}: entry${index}.${name}`).join(',\n')} }`,
  )
  const output = {
    format: 'iife',
    strict: false,
    comments: false,
    keepNames: true,
    globals: (id) =>
      id.startsWith('node:') ? `builtins.${id.slice('node:'.length).replace('/', '$')}` : variableOf(id),
  }
  const [{ code }] = await generate(ROOT, output, `${imports.join('\n')}\nentries = {\n${objects.join(',\n')} }`)
  return { code, names, peers, below: below?.manifest.name }
}
