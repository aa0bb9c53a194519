import { cpSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, it } from 'vitest'
import { fetchNode } from '../../scripts/fetch-node.js'
import { manifestOf } from '../../scripts/packages.js'
import { root } from '../../scripts/pnpm.js'
import { consumer, run } from './project.js'

const FILES = 12
const TESTS = 6
let project

beforeAll(async () => {
  project = await consumer('runners', 'jest@30.5.2', `vitest@${manifestOf(root).devDependencies.vitest}`)
  for (let file = 0; file < FILES; file++) {
    cpSync(join(project, 'required.cjs'), join(project, `required-${file}.test.js`))
    cpSync(join(project, 'imported.mjs'), join(project, `imported-${file}.test.mjs`))
  }
})

async function expectToPass(command) {
  for (const name of ['census.jsonl', 'report.json']) rmSync(join(project, name), { force: true })
  const env = { NODE_OPTIONS: `--require ${join(project, 'count-addons.cjs')}` }
  const { code, stdout, stderr } = await run(project, [...command, '--outputFile=report.json'], env)
  expect(code, stdout + stderr).toBe(0)
  expect(stdout + stderr).not.toMatch(/MaxListeners|did not exit|failed to exit|Timeout terminating/)
  expect(JSON.parse(readFileSync(join(project, 'report.json'), 'utf8')).numPassedTests).toBe(FILES * TESTS)

  const lines = readFileSync(join(project, 'census.jsonl'), 'utf8').trim().split('\n')
  const counts = lines.map((line) => JSON.parse(line))
  expect(counts.map(({ addons }) => addons)).toEqual(Array(FILES).fill(1))
  // The runner's own share varies a little, but one more for each file would make eleven.
  const grown = Object.keys(counts[0]).filter((name) => counts.at(-1)[name] - counts[0][name] > FILES / 2)
  expect(grown, lines.join('\n')).toEqual([])
}

const jest = (...args) => ['node_modules/jest/bin/jest.js', '--runInBand', '--json', ...args]
const newest = () => fetchNode('node-26')

it.each([
  ['as it comes', () => ['node', ...jest('required-')]],
  ['with ES modules', () => ['node', '--experimental-vm-modules', ...jest('imported-')]],
  ['on the newest Node', () => [newest(), ...jest('required-')]],
  ['where it can require ES modules', () => [newest(), '--experimental-vm-modules', ...jest('required-')]],
])('Jest %s passes, and nothing piles up from file to file', (_, command) => expectToPass(command()))

it.each(['forks', 'threads', 'vmForks', 'vmThreads'])("so does vitest's pool %s", (pool) => {
  const flags = ['--globals', `--pool=${pool}`, '--maxWorkers=1', '--reporter=default', '--reporter=json']
  return expectToPass(['node', 'node_modules/vitest/vitest.mjs', 'run', 'imported-', ...flags])
})
