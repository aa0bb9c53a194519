// Runs the tools that compile the addon, after checking that they can work.
import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { findLibev } from './libev.js'

export const home = join(import.meta.dirname, '..')

/** @returns {string[]} One sentence for each thing that a build from source lacks. */
function missing() {
  const tools = [
    [process.env.CXX ?? 'g++', 'a C++17 compiler (the package g++, or set CXX)'],
    ['make', 'make'],
    [process.env.PYTHON ?? 'python3', 'Python 3, which node-gyp runs on'],
  ]
  const lacks = tools
    .filter(([command]) => spawnSync(`${command} --version`, { shell: true }).status !== 0)
    .map(([, name]) => `Install ${name}.`)
  try {
    findLibev()
  } catch (error) {
    lacks.push(error.message)
  }
  return lacks
}

/** Ends the process if a build from source lacks anything. */
export function checkTools() {
  const lacks = missing()
  if (lacks.length > 0) {
    console.error(`@node-libev/ev-native cannot be built from source:\n${lacks.map((line) => `- ${line}`).join('\n')}`)
    process.exit(1)
  }
}

/**
 * Ends the process if the tool fails or something it needs is missing.
 * @param {string} tool node-gyp, or a program that calls it
 * @param {string[]} args
 * @param {{ cwd?: string, env?: NodeJS.ProcessEnv }} [options]
 */
export function compile(tool, args, { cwd = home, env } = {}) {
  checkTools()
  // The running Node's own headers spare node-gyp a download.
  const prefix = join(process.execPath, '../..')
  const headers = existsSync(join(prefix, 'include/node/node_api.h')) ? { npm_config_nodedir: prefix } : {}
  const result = spawnSync(tool, args, {
    cwd,
    stdio: 'inherit',
    env: { JOBS: 'max', ...headers, ...process.env, ...env },
  })
  if (result.error) console.error(`${tool} could not be run: ${result.error.message}`)
  if (result.status !== 0) process.exit(result.status ?? 1)
}
