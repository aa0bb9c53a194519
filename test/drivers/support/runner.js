// Runs in the guest: each test file in a process of its own, one after the other. Its last line is for drivers.js.
import './guard.js'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { parseArgs } from 'node:util'

/** The seconds that one file may take. */
const LIMIT = 170

const { values, positionals: files } = parseArgs({ allowPositionals: true, options: { name: { type: 'string' } } })
const total = { numPassedTests: 0, numFailedTests: 0 }

for (const file of files) {
  console.log(`== ${file}`)
  const log = `/tmp/${file}.results`
  const args = ['--expose-gc', `--test-reporter=${join(import.meta.dirname, 'reporter.js')}`]
  if (values.name) args.push(`--test-name-pattern=${decodeURIComponent(values.name)}`)
  const child = spawn(process.execPath, [...args, join(import.meta.dirname, '..', file)], {
    env: { ...process.env, GUEST_RESULTS: log },
    stdio: 'inherit',
    timeout: LIMIT * 1000,
    killSignal: 'SIGKILL',
  })
  const [code, signal] = await once(child, 'exit')
  const results = existsSync(log) ? readFileSync(log, 'utf8').split('\n') : []
  const count = (outcome) => results.filter((result) => result === outcome).length
  const completed = code === 0 && count('end') === 1
  if (!completed)
    console.log(`FAIL ${file} ended with ${child.killed ? `a timeout after ${LIMIT} s` : (signal ?? `status ${code}`)}`)
  total.numPassedTests += count('pass')
  total.numFailedTests += Math.max(count('fail'), completed ? 0 : 1)
}
console.log(`\nguest-report ${JSON.stringify(total)}`)
