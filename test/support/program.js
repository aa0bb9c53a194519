// Runs code in a process of its own: for what ends a process, or changes it for good.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect } from 'vitest'
import { defer } from './resources.js'

export const root = join(import.meta.dirname, '../..')

const built = (path) => JSON.stringify(pathToFileURL(join(root, 'packages', path)))

const PRELUDE = `
import assert from 'node:assert/strict'
import * as fs from 'node:fs'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { Worker, parentPort, workerData } from 'node:worker_threads'
import * as ev from ${built('ev/dist/index.js')}
import * as fd from ${built('ev/dist/fd.js')}
import { Proactor } from ${built('ev/dist/proactor.js')}
import * as promise from ${built('ev-promise/dist/index.js')}
const { Loop, Io, Timer, READ, WRITE, ERROR } = ev
`

/** The source of a module that calls `main`, which can use the names of the prelude but nothing of the test's. */
function moduleOf(main, ...args) {
  // Vitest has rewritten the names that the test file imports.
  const source = String(main)
    .replaceAll(/__vite_ssr_import_\d+__\./g, '')
    .replaceAll('__vite_ssr_dynamic_import__', 'import')
  return `${PRELUDE}\nawait (${source})(...${JSON.stringify(args)})`
}

/** The same as a URL, for `new Worker`. */
export const urlOf = (main, ...args) => `data:text/javascript,${encodeURIComponent(moduleOf(main, ...args))}`

/** Starts a command. `until(pattern)` waits for its output to match, and `ended` for its end. */
export function start([file, ...args], options) {
  const child = spawn(file, args, options)
  defer(() => child.kill('SIGKILL'))
  const output = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text
      child.emit('output')
    })
  }
  const ended = once(child, 'close').then(([code, signal]) => ({ code, signal, ...output }))

  async function until(pattern) {
    for (;;) {
      const match = (output.stdout + output.stderr).match(pattern)
      if (match) return match
      const end = await Promise.race([once(child, 'output').then(() => {}), ended])
      if (end && !pattern.test(end.stdout + end.stderr)) throw new Error(`no ${pattern} in ${JSON.stringify(end)}`)
    }
  }
  return { child, until, ended }
}

export const commandOf = (main, ...args) => [
  process.execPath,
  '--expose-gc',
  '--input-type=module',
  '-e',
  moduleOf(main, ...args),
]

/** Resolves with `{ code, signal, stdout, stderr }`. */
export const run = (main, ...args) => start(commandOf(main, ...args)).ended

/** Resolves with what the program printed, once it has ended by itself, well and without a warning. */
export async function outputOf(ended) {
  const { code, signal, stdout, stderr } = await ended
  expect({ code, signal, stderr }).toEqual({ code: 0, signal: null, stderr: '' })
  return stdout.trim()
}

export const printed = (main, ...args) => outputOf(run(main, ...args))

/** Like `printed`, with room for only a few descriptors. */
export function printedWithFewDescriptors(main, ...args) {
  return outputOf(start(['sh', '-c', 'ulimit -n 96 && exec "$@"', 'sh', ...commandOf(main, ...args)]).ended)
}
