// Compiles the C baselines, and fetches the other contenders into the cache. One that cannot be had is left out.
import { execFileSync } from 'node:child_process'
import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { unpack } from '../../../packages/ev-native/scripts/debian.js'
import { findLibev } from '../../../packages/ev-native/scripts/libev.js'
import { fetchPackage } from '../../../scripts/fetch-package.js'
import { cache } from '../../../scripts/pnpm.js'

const bin = join(cache, 'bench')
mkdirSync(bin, { recursive: true })
const { include, archive } = findLibev()

/** @param {string} name @param {string} output @param {string[]} more */
function compile(name, output, ...more) {
  const source = join(import.meta.dirname, `../baselines/${name}.c`)
  const flags = ['-O2', '-Wall', '-Wextra', '-fno-strict-aliasing']
  execFileSync(process.env.CC ?? 'cc', [...flags, source, ...more, '-o', join(bin, output)], { stdio: 'inherit' })
}

for (const name of [
  'ring',
  'echo',
  'load',
  'sink',
  'udp-echo',
  'udp-load',
  'timerfd',
  'launch',
  'echo-once',
  'connect-load',
  'lines',
  'bulk',
  'splice-echo',
]) {
  compile(name, name, `-I${include}`, archive, '-lm')
}

const nodeHeaders = join(process.execPath, '../../include/node')
const peers = {
  'The floor of the ring and the echo': () => compile('floor', 'floor.node', '-shared', '-fPIC', `-I${nodeHeaders}`),
  'Perl EV': () => unpack(['libev-perl', 'libcommon-sense-perl'], join(cache, 'perl')),
  'npm epoll': () => fetchPackage('epoll', { build: true }),
  'node-pty': () => fetchPackage('node-pty', { build: true }),
  serialport: () => fetchPackage('serialport'),
  Bun: () => fetchPackage('bun'),
}
for (const [name, fetch] of Object.entries(peers)) {
  try {
    fetch()
  } catch (error) {
    console.error(`${name} will not be measured: ${error.message}`)
  }
}
