import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { emulatedNode } from '../../scripts/arm64.js'
import { packages } from '../../scripts/packages.js'
import { root } from '../../scripts/pnpm.js'
import { followManual, MANAGERS } from './managers.js'
import {
  bareMachine,
  exampleOf,
  expectEntryPoints,
  expectToCompile,
  expectToRun,
  folder,
  newProject,
  npmInstall,
  outputOf,
  ownLibev,
  run,
  specifiersOf,
  tarballOf,
  tool,
} from './project.js'

const BELOW = {
  'ev-native': [],
  ev: ['ev-native'],
  'ev-promise': ['ev-native', 'ev'],
  'ev-rx': ['ev-native', 'ev'],
  'ev-pty': ['ev-native', 'ev', 'ev-promise'],
  'ev-serialport': ['ev-native', 'ev', 'ev-promise'],
}

/** Prints `ok` if a program that it starts has a controlling terminal. */
const ON_A_PTY = {
  source: `
import { Io, READ } from '@node-libev/ev'
import { readChunk, spawnPty } from '@node-libev/ev/fd'
const { fd } = spawnPty('/bin/sh', ['-c', 'printf ok >/dev/tty'])
new Io().set((io) => console.log(String(readChunk(io.stop().fd)))).start(fd, READ)`,
  output: 'ok\n',
}

const installed = (project, ...path) => join(project, 'node_modules/@node-libev', ...path)

describe.each(packages)('$layer, on a machine with no compiler and no libev', ({ layer, manifest }) => {
  const layers = [...BELOW[layer], layer]
  const project = newProject()
  const bare = bareMachine()

  beforeAll(() => outputOf(project, npmInstall('--ignore-scripts', ...layers.map(tarballOf)), bare))

  it('comes with only the layers below it, and with the licences', () => {
    expect(readdirSync(installed(project)).sort()).toEqual(layers.toSorted())
    expect(readFileSync(installed(project, layer, 'LICENSE'))).toEqual(readFileSync(join(root, 'LICENSE')))
    expect(readFileSync(installed(project, 'ev-native/prebuilds/LICENSE.libev'), 'utf8')).toContain('Lehmann')
  })

  it('runs the example of its README', () => expectToRun(project, exampleOf(installed(project, layer)), bare))

  it('compiles that example as strict TypeScript', () =>
    expectToCompile(project, { 'example.mts': exampleOf(installed(project, layer)).source }))

  it('loads and types each entry point', () => expectEntryPoints(project, specifiersOf(manifest), bare))

  it('satisfies publint', async () => {
    expect(await outputOf(root, [tool('publint'), '--strict', tarballOf(layer)])).toContain('All good!')
  })
})

describe.each(MANAGERS)("the manual's command for %s", (manager) => {
  const project = newProject()
  const example = exampleOf(packages.find(({ layer }) => layer === 'ev-promise').folder)

  beforeAll(() => followManual(project, manager, ['/path/to/tarballs', join(root, 'tarballs')]))

  it('gives a project that runs', () => expectToRun(project, example))

  it('whose launcher runs', () => expectToRun(project, ON_A_PTY))

  it('and that compiles', () => expectToCompile(project, { 'example.mts': example.source }))
})

it.runIf(process.arch === 'x64')('has a prebuild for arm64, which runs in an emulator', async () => {
  const project = newProject()
  const { source, output } = exampleOf(packages[1].folder)
  await outputOf(project, npmInstall('--ignore-scripts', tarballOf('ev-native'), tarballOf('ev')))
  expect(await outputOf(project, [emulatedNode(), '--input-type=module', '-e', source])).toBe(output)

  // The kernel cannot start the launcher for arm64 either, so a script that has the emulator do so takes its place.
  const launcher = installed(project, 'ev-native/prebuilds/linux-arm64/ev-launcher')
  renameSync(launcher, `${launcher}-itself`)
  const script = readFileSync(emulatedNode(), 'utf8').replace(/'[^']*\/bin\/node'/, `'${launcher}-itself'`)
  // Not bash, which would take the terminal for itself as it starts.
  writeFileSync(launcher, script.replace(/^#!.*/, '#!/bin/sh'), { mode: 0o755 })
  expect(await outputOf(project, [emulatedNode(), '--input-type=module', '-e', ON_A_PTY.source])).toBe(ON_A_PTY.output)
})

describe('the install script', () => {
  const example = exampleOf(packages[0].folder)
  let foreign

  // The same tarball, as if its prebuild had been made for another processor.
  beforeAll(async () => {
    const work = folder()
    const prebuilds = join(work, 'package/prebuilds')
    foreign = join(work, 'foreign.tgz')
    await outputOf(work, ['tar', '-xzf', tarballOf('ev-native')])
    renameSync(join(prebuilds, `linux-${process.arch}`), join(prebuilds, 'linux-mips'))
    await outputOf(work, ['tar', '-czf', foreign, 'package'])
  })

  it('needs no tools when the prebuild loads', async () => {
    const project = newProject()
    await outputOf(project, npmInstall(tarballOf('ev-native')), bareMachine())
    expect(existsSync(installed(project, 'ev-native/build'))).toBe(false)
    await expectToRun(project, example)
  })

  it('builds from source when no prebuild matches', async () => {
    const project = newProject()
    await outputOf(project, npmInstall(foreign, tarballOf('ev')), ownLibev())
    expect(existsSync(installed(project, 'ev-native/build/Release/ev.node'))).toBe(true)
    await expectToRun(project, example, bareMachine())
    await expectToRun(project, ON_A_PTY, bareMachine())
  })

  it('names each thing that such a build lacks', async () => {
    // Under `npm run --silent`, this npm would inherit the silence.
    const { code, stderr } = await run(newProject(), npmInstall('--loglevel=error', foreign), bareMachine())
    expect(code).not.toBe(0)
    expect(stderr.match(/(?<=^npm \S+ )- .*/gm)).toEqual([
      expect.stringContaining('Install a C++17 compiler'),
      expect.stringContaining('Install make'),
      expect.stringContaining('Install Python 3'),
      expect.stringContaining('LIBEV_PREFIX must hold include/ev.h and lib/libev.a'),
    ])
  })

  it('is what the error of an import advises, if it was skipped', async () => {
    const project = newProject()
    await outputOf(project, npmInstall('--ignore-scripts', foreign))
    const { stderr } = await run(project, ['node', '-e', 'require("@node-libev/ev-native")'])
    expect(stderr).toContain('ERR_EV_NO_ADDON')
    expect(stderr).toMatch(/has prebuilds only for .*linux-mips/)
    expect(stderr).toContain(`\`npm run install\` in ${installed(project, 'ev-native')}`)
  })
})
