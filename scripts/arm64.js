// Cross-builds the addon for arm64 and runs an arm64 Node in an emulator, with Debian's tools unpacked into the cache.
import { execFileSync } from 'node:child_process'
import { existsSync, renameSync, writeFileSync } from 'node:fs'
import { machine } from 'node:os'
import { delimiter, join } from 'node:path'
import { unpack } from '../packages/ev-native/scripts/debian.js'
import { oldSystemFlags } from '../packages/ev-native/scripts/old-systems.js'
import { fetchPackage } from './fetch-package.js'
import { cache } from './pnpm.js'
import { buildVariant } from './variant.js'

const TARGET = 'aarch64-linux-gnu'
const home = join(cache, 'arm64')

/** Where the programs unpacked into `folder` find the libraries that came with them. */
const librariesIn = (folder) =>
  ['usr/lib', 'lib'].map((path) => join(folder, path, `${machine()}-linux-gnu`)).join(delimiter)

/**
 * Throws where Debian's packages cannot be had.
 * @returns {{ compiler: string, libev: string }} the folders that stand for `/`
 */
export function fetchCrossTools() {
  const libev = join(home, 'libev')
  unpack(['libev-dev'], libev, { architecture: 'arm64' })
  if (existsSync(`/usr/bin/${TARGET}-g++`)) return { compiler: '/', libev }
  const compiler = join(home, 'compiler')
  unpack([`g++-${TARGET}`], compiler, { dependencies: true })
  return { compiler, libev }
}

/** @returns {string} the path of the addon for arm64 */
export function crossBuild() {
  const { compiler, libev } = fetchCrossTools()
  const tool = (name) => join(compiler, `usr/bin/${TARGET}-${name}`)
  const CXX = `'${tool('g++')}' '--sysroot=${compiler}'`
  const LD_LIBRARY_PATH = librariesIn(compiler)
  const LDFLAGS = `-s ${oldSystemFlags({ compiler: CXX, env: { LD_LIBRARY_PATH } })}`
  const folder = buildVariant('arm64', {
    libev: { include: join(libev, 'usr/include'), archive: join(libev, `usr/lib/${TARGET}/libev.a`) },
    args: ['--arch=arm64'],
    env: { CXX, LINK: CXX, CXXFLAGS: '-Werror', LDFLAGS, LD_LIBRARY_PATH },
  })
  return join(folder, 'build/Release/ev.node')
}

/**
 * Without binfmt_misc the kernel cannot start an arm64 program, so this script stands in for `process.execPath`.
 * @param {string} [addon] one that `crossBuild` made, to load instead of the package's own
 * @returns {string} the path of a script that runs Node for arm64
 */
export function emulatedNode(addon) {
  const emulator = join(home, 'emulator')
  unpack(['qemu-user'], emulator, { dependencies: true })
  const libraries = join(fetchCrossTools().compiler, 'usr', TARGET)
  const node = join(fetchPackage('node-arm64'), 'bin/node')
  // Set here, because sh drops a variable with such a name from the environment.
  const choice = addon ? `-E '@NODE_LIBEV/EV_NATIVE_PREBUILD=${join(addon, '../../..')}'` : ''
  // The default processor has pointer authentication, which is slow to emulate. This one is a Raspberry Pi 4's.
  const flags = `-cpu cortex-a72 -U LD_LIBRARY_PATH ${choice} -L '${libraries}'`
  const command = `'${emulator}/usr/bin/qemu-aarch64' ${flags} '${node}'`
  const script = join(home, addon ? 'node-with-addon' : 'node')
  const text = `#!/usr/bin/env bash\nLD_LIBRARY_PATH='${librariesIn(emulator)}' exec ${command} "$@"\n`
  // By way of another name, since another check may be running the script.
  writeFileSync(`${script}-${process.pid}`, text, { mode: 0o755 })
  renameSync(`${script}-${process.pid}`, script)
  const arch = execFileSync(script, ['-p', 'process.arch'], { encoding: 'utf8' }).trim()
  if (arch !== 'arm64') throw new Error(`the emulated Node says that it runs on ${arch}`)
  return script
}
