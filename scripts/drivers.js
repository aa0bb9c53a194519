// drivers [FILTER...] [--name=PATTERN] [--outputFile=PATH]: runs test/drivers in an emulated machine with Debian's
// kernel. A filter chooses files by a part of their name, and --name tests by a regular expression.
import { once } from 'node:events'
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { constants, tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { parseArgs } from 'node:util'
import { home } from './guest/downloads.js'
import { buildImage } from './guest/image.js'
import { boot } from './guest/machine.js'
import { root } from './pnpm.js'

/** A guest that prints nothing for so many seconds hangs. */
const SILENCE = 180

const { values, positionals: filters } = parseArgs({
  allowPositionals: true,
  options: { name: { type: 'string', default: '' }, outputFile: { type: 'string' } },
})
const files = readdirSync(join(root, 'test/drivers'))
  .filter((name) => name.endsWith('.test.js'))
  .filter((name) => filters.length === 0 || filters.some((filter) => name.includes(filter)))
if (files.length === 0) throw new Error(`no file in test/drivers matches ${filters.join(' or ')}`)
if (process.arch !== 'x64')
  throw new Error(`the guest runs this machine's Node, and needs x64; this is ${process.arch}`)

if (!existsSync(home))
  console.error('Fetching a kernel and an emulator, and building a module; this takes a minute or two.')
const work = mkdtempSync(join(tmpdir(), 'ev-guest-'))
process.on('exit', () => rmSync(work, { recursive: true, force: true }))
const guest = boot(
  buildImage(work),
  [`--name=${encodeURIComponent(values.name).replaceAll('.', '%2E')}`, ...files],
  work,
)
process.on('exit', () => guest.kill('SIGKILL'))
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
  process.on(signal, () => process.exit(128 + constants.signals[signal]))

const watchdog = setTimeout(() => {
  console.error(`The guest has been silent for ${SILENCE} s.`)
  guest.kill('SIGKILL')
}, SILENCE * 1000)

let counts
createInterface({ input: guest.stdout, crlfDelay: Number.POSITIVE_INFINITY }).on('line', (line) => {
  watchdog.refresh()
  const report = line.match(/^guest-report (\{.*\})$/)
  if (report) counts = JSON.parse(report[1])
  else console.log(line)
})
const [status] = await once(guest, 'close')
clearTimeout(watchdog)

if (!counts || status !== 0) {
  console.error('The guest did not come to an orderly end.')
  counts = { numPassedTests: counts?.numPassedTests ?? 0, numFailedTests: (counts?.numFailedTests ?? 0) + 1 }
}
if (values.outputFile) writeFileSync(values.outputFile, JSON.stringify(counts))
console.log(`${counts.numPassedTests} passed, ${counts.numFailedTests} failed`)
process.exitCode = counts.numPassedTests > 0 && counts.numFailedTests === 0 ? 0 : 1
