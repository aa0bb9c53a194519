// Other programs in the guest, and waiting for what has no event.
import './guard.js'
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { setTimeout } from 'node:timers/promises'

/** Runs a command to its end, and returns what it printed. Throws if it fails. */
export const run = (file, ...args) => execFileSync(file, args, { encoding: 'utf8', stdio: 'pipe' }).trim()

/** Resolves with the first true value that `look()` gives. */
export async function until(look, seconds = 60) {
  for (const deadline = performance.now() + seconds * 1000; performance.now() < deadline; await setTimeout(20)) {
    const value = await look()
    if (value) return value
  }
  throw new Error(`${look} did not come true in ${seconds} s`)
}

/**
 * Starts a command, which is killed when the test `t` ends. `until(pattern)` waits for its output to match, and
 * `ended` resolves with `{ code, signal, stdout, stderr }`.
 */
export function start(t, [file, ...args], options) {
  const child = spawn(file, args, options)
  const output = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr']) {
    child[name]?.setEncoding('utf8').on('data', (text) => {
      output[name] += text
    })
  }
  let closed = false
  const ended = once(child, 'close').then(([code, signal]) => {
    closed = true
    return { code, signal, ...output }
  })
  t.after(() => child.kill('SIGKILL') && once(child, 'exit'))
  const matched = async (pattern) => {
    const match = () => (output.stdout + output.stderr).match(pattern)
    await until(() => closed || match()).catch(() => {})
    if (!match()) throw new Error(`no ${pattern} in ${JSON.stringify(output)}`)
    return match()
  }
  return { child, output, until: matched, ended }
}

/** The command that runs a built example. */
export const example = (name, ...args) => [process.execPath, `/apps/examples/dist/${name}.js`, ...args]
