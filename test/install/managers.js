// The package managers, and the manual's commands for them.
import { readFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { expect } from 'vitest'
import { manifestOf } from '../../scripts/packages.js'
import { root } from '../../scripts/pnpm.js'
import { folder, newProject, npmInstall, outputOf, shell } from './project.js'

export const MANAGERS = ['npm', 'pnpm', 'yarn']

const manual = readFileSync(join(root, 'docs/install.md'), 'utf8')
let machine

/** The environment of a user who has all three, with their caches in the test's folder. */
async function withManagers() {
  const home = newProject()
  await outputOf(home, npmInstall('--ignore-scripts', manifestOf(root).packageManager, 'yarn@1.22.22'))
  // yarn would otherwise ask a registry of its own.
  const registry = (await outputOf(home, ['npm', 'config', 'get', 'registry'])).trim()
  return {
    PATH: `${join(home, 'node_modules/.bin')}${delimiter}${shell.PATH}`,
    XDG_DATA_HOME: folder(),
    XDG_STATE_HOME: folder(),
    XDG_CACHE_HOME: folder(),
    YARN_REGISTRY: registry,
  }
}

/** Runs the one line of docs/install.md that starts with `manager` and has the `placeholder`, with `path` for that. */
export async function followManual(project, manager, [placeholder, path], env) {
  const lines = manual.split('\n').filter((line) => line.startsWith(`${manager} `) && line.includes(placeholder))
  expect(lines).toHaveLength(1)
  machine ??= withManagers()
  await outputOf(project, ['bash', '-c', lines[0].replaceAll(placeholder, path)], { ...(await machine), ...env })
}
