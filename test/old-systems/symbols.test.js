// What each prebuilt file asks of the system, as the dynamic loader reads it.
import { readdirSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { root } from '#support'
import { isOldEnough, neededLibraries, readelf } from '../../packages/ev-native/scripts/old-systems.js'
import { crossBuild } from '../../scripts/arm64.js'

const own = join(root, `packages/ev-native/prebuilds/linux-${process.arch}`)
const folders = { [process.arch]: () => own }
if (process.arch === 'x64') folders.arm64 = () => dirname(crossBuild())

/** Those that Node's own binary needs, and the rest of glibc. */
const LIBRARIES = /^(lib(c|m|dl|rt|util|pthread|stdc\+\+|gcc_s)|ld-linux.*)\.so/
/** What the runtime provides, and what the compiler's start-up code looks for without needing it. */
const UNVERSIONED = /^(napi_|node_api_|uv_|_ITM_|__gmon_start__$)/

/** Each as `{ name, version, library }`. */
function importsOf(file) {
  const libraries = new Map()
  let library
  for (const [, named, index] of readelf('--version-info', file).matchAll(/File: (\S+)|Flags: .*Version: (\d+)/g)) {
    if (named) library = named
    else libraries.set(index, library)
  }
  const rows = readelf('--dyn-syms', file).matchAll(/ UND ([^@\s]+)(?:@(\S+) \((\d+)\))?/g)
  return [...rows].map(([, name, version, index]) => ({ name, version, library: libraries.get(index) }))
}

it('tells the versions of the oldest system from later ones', () => {
  const old = ['GLIBC_2.2.5', 'GLIBC_2.9', 'GLIBC_2.28', 'GLIBCXX_3.4', 'GLIBCXX_3.4.25', 'CXXABI_1.3.11']
  const later = ['GLIBC_2.29', 'GLIBCXX_3.4.26', 'CXXABI_1.3.12', 'GLIBC_ABI_DT_RELR', 'GLIBC_PRIVATE']
  expect([...old, ...later].filter(isOldEnough)).toEqual(old)
})

describe.each(Object.keys(folders))('on %s', (arch) => {
  it.each(readdirSync(own))('%s needs nothing that glibc 2.28 and GLIBCXX_3.4.25 lack', (name) => {
    const file = join(folders[arch](), name)
    const imports = importsOf(file)
    expect(imports.filter(({ library }) => library === 'libc.so.6').length).toBeGreaterThan(5)
    const tooNew = imports.filter(({ name, version }) => !(version ? isOldEnough(version) : UNVERSIONED.test(name)))
    expect(tooNew, 'avoid these, or define them in old-systems.c').toEqual([])
    const versions = [...readelf('--version-info', file).matchAll(/Name: (\S+)/g)].map(([, version]) => version)
    expect(versions.filter((version) => !isOldEnough(version))).toEqual([])
    expect(neededLibraries(file).filter((library) => !LIBRARIES.test(library))).toEqual([])

    // Before glibc 2.34, these are not in libc.so.6.
    const threads = imports.filter(({ name }) => /^(pthread_(create|join|detach|once|sigmask|key_)|sem_)/.test(name))
    expect(threads.filter(({ library }) => library !== 'libpthread.so.0')).toEqual([])
  })
})
