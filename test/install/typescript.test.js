import { mkdtempSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { packages } from '../../scripts/packages.js'
import { consumer, npmInstall, outputOf, specifiersOf, tarballOf, tool } from './project.js'

const OLDEST = 'node_modules/typescript-oldest/bin/tsc'
const LAST_OF_5 = 'node_modules/typescript-5/bin/tsc'
const RESOLUTIONS = {
  node10: ['--module', 'commonjs', '--moduleResolution', 'node10', 'program.ts'],
  node16: ['--module', 'node16', '--moduleResolution', 'node16', 'program.ts', 'mixed.mts'],
  bundler: ['--module', 'esnext', '--moduleResolution', 'bundler', 'program.ts'],
}
let project

beforeAll(async () => {
  const compilers = ['typescript-oldest@npm:typescript@5.0.4', 'typescript-5@npm:typescript@5.9.3']
  project = await consumer('typescript', ...compilers, '@arethetypeswrong/cli@0.18.5')
})

/** Without `skipLibCheck`, so that our declarations are checked too. */
async function expectToWork(compiler, resolution) {
  const out = mkdtempSync(join(project, 'out-'))
  const flags = ['--strict', '--declaration', '--target', 'es2020', '--outDir', out]
  await outputOf(project, [...compiler, ...flags, ...RESOLUTIONS[resolution]])
  const program = resolution === 'node16' ? 'mixed.mjs' : 'program.js'
  if (resolution !== 'bundler') expect(await outputOf(out, ['node', program])).toBe('compiled 0 false 3\n')
}

describe('a CommonJS project', () => {
  it.each(Object.keys(RESOLUTIONS))('compiles with TypeScript 5.0 and %s', (name) =>
    expectToWork(['node', OLDEST], name),
  )

  it.each(Object.keys(RESOLUTIONS))('compiles with TypeScript 5.9 and %s', (name) =>
    expectToWork(['node', LAST_OF_5], name),
  )

  it.each(['node16', 'bundler'])('compiles with our own TypeScript and %s', (name) => expectToWork([tool('tsc')], name))

  it("compiles with a version of Node's types of its own choice", async () => {
    await outputOf(project, npmInstall('@types/node@26.6.12'))
    await expectToWork(['node', LAST_OF_5], 'node16')
    await expectToWork([tool('tsc')], 'node16')
  })
})

it.each(packages)('$layer has the right types under each resolution', async ({ layer, manifest }) => {
  const subpaths = specifiersOf(manifest).map((specifier) => `.${specifier.slice(manifest.name.length)}`)
  const command = ['node_modules/.bin/attw', tarballOf(layer), '--no-definitely-typed', '--entrypoints', ...subpaths]
  expect(await outputOf(project, command)).toContain('No problems found')
})
