import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { manifestOf, packages } from '../../scripts/packages.js'
import { root } from '../../scripts/pnpm.js'
import { followManual, MANAGERS } from './managers.js'
import {
  exampleOf,
  expectEntryPoints,
  expectToCompile,
  expectToRun,
  folder,
  newProject,
  outputOf,
  ownLibev,
  snapshot,
  specifiersOf,
  tool,
} from './project.js'

const renamed = (text) => text.replaceAll('@node-libev/', 'node-libev/')
const specifiers = packages.flatMap(({ manifest }) => specifiersOf(manifest)).map(renamed)

it('has a root manifest that exports and needs what the packages do', () => {
  const needs = (manifest) => Object.entries({ ...manifest.dependencies, ...manifest.peerDependencies })
  const external = packages.flatMap(({ manifest }) => needs(manifest)).filter(([name]) => renamed(name) === name)
  expect(specifiersOf(manifestOf(root))).toEqual(specifiers)
  expect(Object.fromEntries(needs(manifestOf(root)))).toEqual(Object.fromEntries(external))
})

let repository
// With one cache for turbo, only the first of the installs has to compile.
const env = { ...ownLibev(), TURBO_CACHE_DIR: folder() }

beforeAll(async () => {
  repository = await snapshot()
})

describe.each(MANAGERS)('node-libev, installed from a git URL with %s', (manager) => {
  const project = newProject()
  const installed = join(project, 'node_modules/node-libev')

  beforeAll(() => followManual(project, manager, ['/path/to/node-libev', repository], env))

  // The files are the same whoever installed them, and this takes long.
  if (manager === 'npm') it('loads and types each entry point', () => expectEntryPoints(project, specifiers))

  it.each(packages)('runs and compiles the example of $layer', async (layer) => {
    const { source, output } = exampleOf(layer.folder)
    await expectToRun(project, { source: renamed(source), output })
    if (manager === 'npm') await expectToCompile(project, { 'example.mts': renamed(source) })
  })

  it('shares one addon and one default loop between the layers', async () => {
    const source = `
import { Loop } from 'node-libev/ev'
import { defaultLoop } from 'node-libev/ev-native'
import { sleep } from 'node-libev/ev-promise'
import { timer } from 'node-libev/ev-rx'
const slept = sleep(1)
timer(1).subscribe()
console.log(Loop.default().handle === defaultLoop(), Loop.default().watchers().length)
await slept`
    await expectToRun(project, { source, output: 'true 2\n' })
    expect(readdirSync(installed, { recursive: true }).filter((file) => file.endsWith('.node'))).toHaveLength(1)
  })

  it('has CommonJS files, for Jest, that lead to the same classes', async () => {
    const load = (file) => `require('./node_modules/node-libev/umbrella/${file}')`
    const loops = ['ev/dist/index.cjs', 'ev-promise/dist/index.cjs', 'ev-rx/dist/index.cjs'].map(load)
    const same = `[${loops}].every(({ Loop }) => Loop === require('node-libev/ev').Loop)`
    expect(await outputOf(project, ['node', '-p', same])).toBe('true\n')
  })

  it('shares the types too, and rejects a wrong call', () =>
    expectToCompile(project, {
      'layers.mts': `
import { Loop, Timer } from 'node-libev/ev'
import { isActive } from 'node-libev/ev-native'
import { sleep } from 'node-libev/ev-promise'
isActive(new Timer())
await sleep(1, { loop: Loop.default() })
// @ts-expect-error
new Timer().start('soon')
// @ts-expect-error
isActive(Loop.default())`,
    }))

  it('has the licences, and satisfies publint', async () => {
    expect(readdirSync(installed, { recursive: true })).toEqual(
      expect.arrayContaining(['LICENSE', 'umbrella/ev-native/prebuilds/LICENSE.libev']),
    )
    expect(await outputOf(installed, [tool('publint'), '--strict', '--pack=false'])).toContain('All good!')
  })
})
