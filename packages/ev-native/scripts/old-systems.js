// Makes a prebuild load wherever Node 20's own binary does, though it is built on a newer system.
//
// The linker binds each call to the newest version that the build machine's library has of it. Those libraries keep
// the older versions too. So we link against stubs of them, which offer each symbol in the version, and in the
// library, in which the oldest system has it. A symbol that is newer than that system needs a definition in
// old-systems.c; without one it keeps its version, and `npm run test:old-systems` names it.
import { execFileSync, execSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { isAbsolute, join } from 'node:path'
import { home } from './toolchain.js'

/** The newest version of each family that the oldest system has: Debian 10 or RHEL 8, with GCC 8. */
const NEWEST = { GLIBC: '2.28', GLIBCXX: '3.4.25', CXXABI: '1.3.11', GCC: '7.0.0' }

/** What glibc 2.32 to 2.34 moved into libc.so.6, and where it was before. */
const MOVED = {
  'libpthread.so.0': /^_*(pthread|sem|thrd|mtx|cnd|tss)_|^call_once$/,
  'libdl.so.2': /^dl/,
  'librt.so.1': /^(aio|lio|mq|shm|timer)_/,
  'libutil.so.1': /^(forkpty|openpty|login|logout|logwtmp)/,
}

const STUBBED = ['libc.so.6', 'libm.so.6', 'libstdc++.so.6']
const DEFINITIONS = join(import.meta.dirname, 'old-systems.c')

/** @typedef {{ name: string, version: string, address: string, size: number, type: string, binding: string }} Export */

/** @type {(a: string, b: string) => number} */
const compareVersions = (a, b) => a.localeCompare(b, 'en', { numeric: true })

/**
 * Whether the oldest system has a symbol version such as `GLIBC_2.17`.
 * @param {string} version
 */
export function isOldEnough(version) {
  const [, family, number] = version.match(/^([A-Z]+)_([\d.]+)$/) ?? []
  return family in NEWEST && compareVersions(number, NEWEST[family]) <= 0
}

/** @type {(...args: string[]) => string} */
export const readelf = (...args) =>
  execFileSync('readelf', ['--wide', ...args], {
    encoding: 'utf8',
    env: { PATH: process.env.PATH },
    maxBuffer: 1 << 26,
  })

/** @type {(file: string) => string[]} */
export const neededLibraries = (file) =>
  [...readelf('--dynamic', file).matchAll(/NEEDED.*\[(.*)\]/g)].map(([, name]) => name)

/**
 * Shares out a library's symbols among the stubs that stand for it.
 * @param {string} library
 * @param {string} listing readelf's
 * @returns {[stub: string, symbol: Export][]}
 */
function chooseVersions(library, listing) {
  const row = /^ *\d+: (\w+) +(\w+) (\w+) +(\w+) +\w+ +(?:\[\w+\] +)?\d+ ([^@\s]+)@@?(\w+_[\d.]+)$/gm
  /** @type {Map<string, Export[]>} */
  const byName = new Map()
  for (const [, address, size, type, binding, name, version] of listing.matchAll(row)) {
    byName.set(name, [...(byName.get(name) ?? []), { name, version, address, size: Number(size), type, binding }])
  }
  return [...byName].map(([name, versions]) => {
    const [newest] = versions.sort((a, b) => compareVersions(b.version, a.version))
    const chosen = versions.find(({ version }) => isOldEnough(version)) ?? newest
    const moved = library === 'libc.so.6' && chosen !== newest
    return [(moved && Object.keys(MOVED).find((old) => MOVED[old].test(name))) || library, chosen]
  })
}

/**
 * A program gets its own copy of a library's variable, so a stub must keep sizes, and aliases such as `environ`.
 * @param {Export[]} symbols
 */
function assemblyOf(symbols) {
  const lines = ['.section .note.GNU-stack, "", %progbits']
  /** @type {Map<string, string>} */
  const firstAt = new Map()
  for (const { name, address, size, type, binding } of symbols) {
    const [section, kind] = { OBJECT: ['.bss', 'object'], TLS: ['.section .tbss', 'tls_object'] }[type] ?? [
      '.text',
      'function',
    ]
    const original = kind === 'object' && firstAt.get(address)
    if (kind === 'object' && !original) firstAt.set(address, name)
    const length = kind === 'function' ? 4 : Math.max(size, 1)
    lines.push(section, `${binding === 'WEAK' ? '.weak' : '.globl'} ${name}`, `.type ${name}, %${kind}`)
    lines.push(
      original ? `.set ${name}, ${original}` : `.balign 16\n${name}: .zero ${length}`,
      `.size ${name}, ${length}`,
    )
  }
  return `${lines.join('\n')}\n`
}

/** @param {Export[]} symbols */
function versionScriptOf(symbols) {
  const namesIn = (wanted) => symbols.flatMap(({ name, version }) => (version === wanted ? `${name};` : []))
  const versions = new Set(symbols.map(({ version }) => version))
  return [...versions].map((version) => `${version} { ${namesIn(version).join(' ')} };\n`).join('')
}

/**
 * The flags that make the linker aim at the oldest system. They are empty for a compiler that is not for glibc on
 * x64 or arm64, whose build is good for its own machine only.
 * @param {{ compiler?: string, env?: NodeJS.ProcessEnv }} [options] `compiler` is a command for the shell
 * @returns {string}
 */
export function oldSystemFlags({ compiler = process.env.CXX ?? 'g++', env } = {}) {
  /** @type {(args: string, cwd?: string) => string} */
  const run = (args, cwd) =>
    execSync(`${compiler} ${args}`, { cwd, env: { ...process.env, ...env }, encoding: 'utf8' }).trim()
  const paths = STUBBED.map((library) => run(`-print-file-name=${library}`))
  if (!paths.every(isAbsolute) || !/^(x86_64|aarch64)-.*linux(-gnu)?$/.test(run('-dumpmachine'))) return ''

  const listings = paths.map((path) => readelf('--dyn-syms', path))
  const inputs = [...listings, readFileSync(import.meta.filename), readFileSync(DEFINITIONS)]
  const folder = join(home, '.cache/old-systems', createHash('sha256').update(inputs.join()).digest('hex').slice(0, 16))
  const flags = `'-L${folder}' '${folder}/definitions.o'`
  if (existsSync(folder)) return flags

  mkdirSync(join(folder, '..'), { recursive: true })
  const work = mkdtempSync(`${folder}-`)
  const chosen = STUBBED.flatMap((library, index) => chooseVersions(library, listings[index]))
  const stubs = new Set(chosen.map(([stub]) => stub))
  for (const stub of stubs) {
    const symbols = chosen.flatMap(([where, symbol]) => (where === stub ? symbol : []))
    writeFileSync(join(work, 'stub.s'), assemblyOf(symbols))
    writeFileSync(join(work, 'stub.map'), versionScriptOf(symbols))
    run(`-shared -nostdlib stub.s -Wl,--version-script=stub.map,-soname,${stub} -o ${stub}`, work)
  }
  // These are the files that -lc, -lm and -lstdc++ find.
  const others = [...Object.keys(MOVED).filter((stub) => stubs.has(stub)), ...neededLibraries(paths[0])]
  writeFileSync(join(work, 'libc.so'), `GROUP(libc.so.6 libc_nonshared.a AS_NEEDED(${others.join(' ')}))`)
  for (const name of ['libm.so', 'libstdc++.so']) writeFileSync(join(work, name), `INPUT(${name}.6)`)
  writeFileSync(join(work, 'definitions.c'), readFileSync(DEFINITIONS))
  run('-x c -O2 -fPIC -fno-builtin -c definitions.c', work)
  try {
    renameSync(work, folder)
  } catch (error) {
    // Another build may have finished first.
    if (!existsSync(folder)) throw error
    rmSync(work, { recursive: true })
  }
  return flags
}
