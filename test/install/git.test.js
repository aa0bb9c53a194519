import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { manifestOf, packages } from '../../scripts/packages.js'
import { root } from '../../scripts/pnpm.js'
import {
  exampleOf,
  expectEntryPoints,
  expectToCompile,
  expectToRun,
  newProject,
  npmInstall,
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

describe('node-libev, installed from a git URL', () => {
  const project = newProject()
  const installed = join(project, 'node_modules/node-libev')

  beforeAll(async () => outputOf(project, npmInstall(`git+file://${await snapshot()}`), ownLibev()))

  it('loads and types each entry point', () => expectEntryPoints(project, specifiers))

  it.each(packages)('runs and compiles the example of $layer', async ({ folder }) => {
    const { source, output } = exampleOf(folder)
    await expectToRun(project, { source: renamed(source), output })
    await expectToCompile(project, { 'example.mts': renamed(source) })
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
