// Adds up the tests in the reports that .ci/run left in a folder.
// A stage that failed outside any test, or whose report has no passed test, counts as one failure.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

const [folder] = process.argv.slice(2)
let [passed, failed] = [0, 0]

for (const file of readdirSync(folder).filter((name) => name.endsWith('.status'))) {
  const stage = file.replace('.status', '')
  const [status, seconds = '?'] = readFileSync(join(folder, file), 'utf8').trim().split(' ')
  const path = join(folder, `${stage}.json`)
  const { numPassedTests = 0, numFailedTests = 0 } = existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {}
  const succeeded = status === '0' && (numPassedTests > 0 || !existsSync(path))
  passed += numPassedTests
  failed += Math.max(numFailedTests, succeeded ? 0 : 1)
  console.log(
    `${stage.padEnd(12)}${succeeded ? 'ok' : 'FAILED'}${numPassedTests ? `, ${numPassedTests} tests` : ''}, ${seconds} s`,
  )
}

console.log(`${passed} passed, ${failed} failed`)
process.exitCode = failed === 0 ? 0 : 1
