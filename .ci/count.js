// Adds up the tests in the reports that .ci/run left in a folder, and repeats the failures, which a long log buries.
// A stage that failed outside any test, or whose report has no passed test, counts as one failure.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join, relative } from 'node:path'

const [folder] = process.argv.slice(2)
let [passed, failed] = [0, 0]

const MESSAGE_LINES = 8

function printFailures(testFiles) {
  for (const { name, assertionResults } of testFiles) {
    for (const { fullName, failureMessages } of assertionResults.filter(({ status }) => status === 'failed')) {
      console.log(`  ${relative('.', name)}: ${fullName}`)
      for (const line of failureMessages.join('\n').split('\n').slice(0, MESSAGE_LINES)) console.log(`    ${line}`)
    }
  }
}

for (const file of readdirSync(folder).filter((name) => name.endsWith('.status'))) {
  const stage = file.replace('.status', '')
  const [status, seconds = '?'] = readFileSync(join(folder, file), 'utf8').trim().split(' ')
  const path = join(folder, `${stage}.json`)
  const report = existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {}
  const { numPassedTests = 0, numFailedTests = 0, testResults = [] } = report
  const succeeded = status === '0' && (numPassedTests > 0 || !existsSync(path))
  passed += numPassedTests
  failed += Math.max(numFailedTests, succeeded ? 0 : 1)
  console.log(
    `${stage.padEnd(12)}${succeeded ? 'ok' : 'FAILED'}${numPassedTests ? `, ${numPassedTests} tests` : ''}, ${seconds} s`,
  )
  printFailures(testResults)
}

console.log(`${passed} passed, ${failed} failed`)
process.exitCode = failed === 0 ? 0 : 1
