// pack [--host-only] [--within FOLDER]: writes a tarball of each built package to tarballs/, in the checkout or in
// FOLDER. On x64, that of ev-native gets a prebuild for arm64 too, unless --host-only is given.
import { execFileSync } from 'node:child_process'
import { cpSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { crossBuild, fetchCrossTools } from './arm64.js'
import { filesOf, packages } from './packages.js'
import { cache, root } from './pnpm.js'

const { values } = parseArgs({ options: { 'host-only': { type: 'boolean' }, within: { type: 'string' } } })
const staging = resolve(values.within ?? cache, 'pack')
const destination = resolve(values.within ?? root, 'tarballs')

function canCrossBuild() {
  if (values['host-only'] || process.arch !== 'x64') return false
  try {
    fetchCrossTools()
    return true
  } catch (error) {
    console.error(
      `There will be no prebuild for arm64: Debian's cross-compiler could not be fetched.\n${error.message}`,
    )
    return false
  }
}

/**
 * The layer below becomes a peer. pnpm and yarn would look for a dependency in the registry, even when its tarball
 * is installed in the same command.
 * @param {import('./packages.js').Manifest} manifest
 */
function published({ scripts: { install }, dependencies, peerDependencies, devDependencies: _, ...rest }) {
  const all = Object.entries(dependencies)
  const isLayer = ([, range]) => range.startsWith('workspace:')
  const layers = all.filter(isLayer).map(([name]) => [name, rest.version])
  return {
    ...rest,
    scripts: install && { install },
    dependencies: Object.fromEntries(all.filter((dependency) => !isLayer(dependency))),
    peerDependencies: { ...Object.fromEntries(layers), ...peerDependencies },
  }
}

for (const folder of [staging, destination]) rmSync(folder, { recursive: true, force: true })
for (const { layer, folder, manifest } of packages) {
  const copy = join(staging, layer)
  for (const name of [...filesOf({ folder, manifest }), 'README.md'])
    cpSync(join(folder, name), join(copy, name), { recursive: true })
  cpSync(join(root, 'LICENSE'), join(copy, 'LICENSE'))
  writeFileSync(join(copy, 'package.json'), `${JSON.stringify(published(manifest), null, 2)}\n`)
}
if (canCrossBuild()) {
  const built = dirname(crossBuild())
  for (const name of ['ev.node', 'ev-launcher']) {
    cpSync(join(built, name), join(staging, 'ev-native/prebuilds/linux-arm64', name))
  }
}

mkdirSync(destination)
const folders = packages.map(({ layer }) => join(staging, layer))
execFileSync('npm', ['pack', '--pack-destination', destination, ...folders], { stdio: 'pipe' })
for (const file of readdirSync(destination)) console.log(join('tarballs', file))
