// Each way in which the addon fails to load, made by changing an installed package.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, beforeEach, expect, it } from 'vitest'
import { folder, newProject, npmInstall, outputOf, run, tarballOf } from './project.js'

const project = newProject()
const home = join(project, 'node_modules/@node-libev/ev-native')
const prebuild = join(home, `prebuilds/linux-${process.arch}/ev.node`)
const intact = join(folder(), 'ev.node')
const BUILD = `Build one by running \`npm run install\` in ${home}`

beforeAll(async () => {
  await outputOf(project, npmInstall('--ignore-scripts', tarballOf('ev-native')))
  cpSync(prebuild, intact)
})

beforeEach(() => cpSync(intact, prebuild))

function edit(change) {
  const binary = readFileSync(prebuild)
  change(binary)
  writeFileSync(prebuild, binary)
}

/** Makes the prebuild ask for what this system does not have, so that the complaint is the dynamic loader's own. */
const replace = (from, to) => edit((binary) => binary.write(to, binary.indexOf(from)))

async function failure({ before = '', flags = [] } = {}) {
  const source = `${before}; try { require('@node-libev/ev-native') } catch (e) { console.log(e.code, e.message) }`
  return (await run(project, ['node', ...flags, '-e', source])).stdout
}

it.each([
  ['GLIBC_2.3', 'GLIBC_9.3', /glibc is too old for the prebuild, which needs 9\.3/],
  ['GLIBCXX_3.4.2', 'GLIBCXX_9.4.2', /libstdc\+\+ is too old for the prebuild, which needs GLIBCXX_9\.4\.2/],
])('names a library that is older than %s', async (from, to, cause) => {
  replace(from, to)
  const message = await failure()
  expect(message).toMatch(/^ERR_EV_NO_ADDON /)
  expect(message).toMatch(cause)
  expect(message).toContain(BUILD)
})

it('names musl, which is simulated here by a report without glibc', async () => {
  replace('libstdc++.so.6', 'libabsent.so.6')
  expect(await failure()).toMatch(/is refused: libabsent\.so\.6/)
  const message = await failure({ before: 'process.report.getReport = () => ({ header: {} })' })
  expect(message).toContain('needs glibc, and this system has musl')
  expect(message).toContain(BUILD)
})

it('names the processor of a foreign binary', async () => {
  edit((binary) => binary.writeUInt16LE(243, 18))
  expect(await failure()).toContain('was built for riscv64')
})

it('names a skipped install script', async () => {
  rmSync(prebuild)
  const message = await failure()
  expect(message).toMatch(/install script, which would compile the addon, was skipped/)
  expect(message).toContain(BUILD)
})

it('names the flag that forbids addons, and advises no build', async () => {
  const message = await failure({ flags: ['--no-addons'] })
  expect(message).toMatch(/^ERR_EV_NO_ADDON .*without --no-addons/)
  expect(message).not.toContain(BUILD)
})

it('names another system than Linux', async () => {
  const before = "Object.defineProperty(process, 'platform', { value: 'darwin' })"
  expect(await failure({ before })).toBe('ERR_EV_UNSUPPORTED node-libev runs on Linux only; this is darwin\n')
})
