// npm run bench -- [--rounds N] [--write] [NAME...]: runs the workloads whose names begin with a NAME, or all.
// With --write, the figures and the chart go into docs/.
import { execFileSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { availableParallelism, cpus, release } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { versionMajor, versionMinor } from '@node-libev/ev'
import { chart } from './chart.js'
import { compare, type Outcome } from './compare.js'
import { root } from './paths.js'
import { report } from './report.js'
import { workloads } from './workloads.js'

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '5' }, write: { type: 'boolean', default: false } },
})
const rounds = Number(values.rounds)
const chosen = workloads.filter(
  ({ name }) => positionals.length === 0 || positionals.some((start) => name.startsWith(start)),
)
if (!(rounds >= 1) || chosen.length === 0 || (values.write && chosen.length < workloads.length)) {
  console.error('usage: npm run bench -- [--rounds N] [--write | NAME...]')
  console.error(`names: ${workloads.map(({ name }) => name).join(' ')}`)
  process.exit(2)
}

const descriptorLimit = Number(execFileSync('sh', ['-c', 'ulimit -n'], { encoding: 'utf8' }))
const kernel = release().split('.', 2).join('.')
const sections = [
  `Medians of ${rounds} rounds on ${availableParallelism()} cores of ${cpus()[0]?.model}; Linux ${kernel}, ` +
    `Node ${process.versions.node}, libev ${versionMajor()}.${versionMinor()}.\n`,
]
console.log(sections[0])

const outcomes: Outcome[] = []
for (const workload of chosen) {
  const needed = (workload.descriptors ?? 0) + 100
  if (needed > descriptorLimit) {
    sections.push(
      `### ${workload.title}\n\nNot measured: it takes ${needed} descriptors, and the limit is ${descriptorLimit}.\n`,
    )
  } else {
    const outcome = await compare(workload, rounds, outcomes)
    outcomes.push(outcome)
    sections.push(report(outcome))
  }
  console.log(sections.at(-1))
}

if (values.write) {
  const page = join(root, 'docs/performance.md')
  const figures = /(?<=<!-- figures -->\n).*(?=<!-- end of figures -->)/s
  writeFileSync(
    page,
    readFileSync(page, 'utf8').replace(figures, () => sections.join('\n')),
  )
  writeFileSync(join(root, 'docs/performance.svg'), chart(outcomes))
}
