// Runs the prebuild for x64 on a real glibc 2.28 and the libstdc++ of GCC 8, both conda-forge's.
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { beforeEach, expect, it } from 'vitest'
import { commandOf, folder, outputOf, root, start } from '#support'
import { fetchPackage } from '../../scripts/fetch-package.js'
import { cache } from '../../scripts/pnpm.js'
import { needs } from '../support/installed-tools.js'

const PACKAGES = ['sysroot_linux-64=2.28', 'libstdcxx-ng=8.5.0', 'libgcc-ng=8.5.0']
const home = join(cache, 'old-system')
const glibc = join(home, 'x86_64-conda-linux-gnu/sysroot/lib64')

function fetchOldSystem() {
  if (existsSync(home)) return
  mkdirSync(cache, { recursive: true })
  const work = mkdtempSync(`${home}-`)
  const prefix = join(work, 'environment')
  const flags = ['--yes', '--no-deps', '--always-copy', '--root-prefix', work, '--prefix', prefix]
  execFileSync('micromamba', ['create', ...flags, '--override-channels', '--channel', 'conda-forge', ...PACKAGES])
  renameSync(prefix, home)
  rmSync(work, { recursive: true })
}

/** Starts a program by the old loader, which is told to look up every symbol at once. */
function startOld(command, options) {
  const libraries = [glibc, join(home, 'lib')].join(delimiter)
  const loader = [join(glibc, 'ld-linux-x86-64.so.2'), '--inhibit-cache', '--library-path', libraries]
  return start([...loader, ...command], { ...options, env: { LD_BIND_NOW: '1', ...options?.env } })
}

beforeEach((context) => {
  if (process.arch !== 'x64') context.skip('the old libraries are for x64')
  needs(context, 'micromamba')
  fetchOldSystem()
}, 600_000)

it('the addon loads and works', async () => {
  const main = async (file) => {
    console.log(
      [...new Set(fs.readFileSync('/proc/self/maps', 'utf8').match(/lib(c-|c\.|stdc\+\+)\S+/g))].sort().join(),
    )
    const [from, to] = fd.socketpair()
    await promise.write(to, Buffer.from('bytes'))
    console.log(String(await promise.read(from)))
    await promise.sleep(1)
    const signalled = promise.signalled('SIGUSR2')
    process.kill(process.pid, 'SIGUSR2')
    const changed = promise.changed(file)
    fs.writeFileSync(file, 'new')
    await Promise.all([signalled, changed])
    console.log('signalled and changed')
  }
  // The machine's own Node may have been built for the machine.
  const node = join(fetchPackage('node-20'), 'bin/node')
  const [, ...args] = commandOf(main, join(folder(), 'file'))
  expect(await outputOf(startOld([node, ...args]).ended)).toBe(
    'libc-2.28.so,libstdc++.so.6.0.25\nbytes\nsignalled and changed',
  )
})

it('the launcher starts, and reaches its own code', async () => {
  const launcher = join(root, 'packages/ev-native/prebuilds/linux-x64/ev-launcher')
  const { child, ended } = startOld([launcher, '', '', '/bin/true', 'true'], {
    stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
  })
  const report = (await child.stdio[3].toArray()).flatMap((chunk) => [...chunk])
  // It reports that its standard input is no terminal: step 1, ENOTTY.
  expect([report, (await ended).stderr]).toEqual([[1, 25], ''])
})
