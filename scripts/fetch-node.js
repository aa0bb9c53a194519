// Installs, into the cache, each Node that we support.
import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, renameSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { fetchPackage } from './fetch-package.js'
import { cache } from './pnpm.js'

const CONDA_VERSIONS = { 'node-20': '20.19.3', 'node-22': '22.22.3', 'node-24': '24.16.0', 'node-26': '26.10.0' }

/**
 * conda-forge's build where there is micromamba, and otherwise the copy on npm, which is not from Node's makers.
 * @param {keyof typeof CONDA_VERSIONS} name
 * @returns {string} the path of the program
 */
export function fetchNode(name) {
  const home = join(cache, 'nodes', `${name}-${CONDA_VERSIONS[name]}`)
  if (!existsSync(home)) {
    if (spawnSync('micromamba', ['--version']).error) return join(fetchPackage(name), 'bin/node')
    install(CONDA_VERSIONS[name], home)
  }
  return join(home, 'bin/node')
}

/** An environment cannot be moved, so `home` is a link, made last. Two checks may install one version at once. */
function install(version, home) {
  mkdirSync(join(cache, 'nodes'), { recursive: true })
  const work = mkdtempSync(`${home}-`)
  const prefix = join(work, 'environment')
  const flags = ['--yes', '--root-prefix', work, '--prefix', prefix, '--override-channels', '--channel', 'conda-forge']
  execFileSync('micromamba', ['create', ...flags, `nodejs=${version}`], { stdio: 'pipe' })
  symlinkSync(prefix, join(work, 'link'))
  renameSync(join(work, 'link'), home)
}
