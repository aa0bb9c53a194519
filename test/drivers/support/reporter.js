// A reporter for node:test. It prints each result as it comes, and logs it for runner.js.
import { appendFileSync } from 'node:fs'
import { inspect } from 'node:util'

const log = (outcome) => appendFileSync(process.env.GUEST_RESULTS, `${outcome}\n`)

export default async function* report(events) {
  for await (const { type, data } of events) {
    if (
      type === 'test:diagnostic' &&
      !/^(tests|suites|pass|fail|cancelled|skipped|todo|duration_ms) [\d.]+$/.test(data.message)
    ) {
      yield `     ${data.message}\n`
    } else if (type === 'test:pass' && !data.skip && !data.todo && data.details.type !== 'suite') {
      log('pass')
      yield `ok   ${data.name} (${Math.round(data.details.duration_ms)} ms)\n`
    } else if (type === 'test:fail' && data.details.error.failureType !== 'subtestsFailed') {
      log('fail')
      yield `FAIL ${data.name}\n${inspect(data.details.error.cause ?? data.details.error)}\n`
    }
  }
  log('end')
}
