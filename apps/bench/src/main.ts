// npm run bench: measures the workloads, prints their figures, and keeps them in the cache.
import { execFileSync } from 'node:child_process'
import { parseArgs } from 'node:util'
import { outcomesOf } from './compare.js'
import { prepare } from './earlier.js'
import { writePages } from './pages.js'
import { report } from './report.js'
import { currentCommit, emptyResult, type Result, runOnce, save, saved } from './results.js'
import type { Workload } from './workload.js'
import { workloads } from './workloads/index.js'

/** The fewest runs that the manual may quote. */
const ENOUGH_RUNS = 5

function refuse(problem: string): never {
  console.error(`${problem}
usage: npm run bench -- [--runs N] [--against REVISION|CHECKOUT] [--write] [NAME...]
names, or their beginnings: ${workloads.map(({ name }) => name).join(' ')}`)
  process.exit(2)
}

function readArguments() {
  const text = { type: 'string' } as const
  try {
    const options = { runs: text, rounds: text, against: text, write: { type: 'boolean' } } as const
    return parseArgs({ allowPositionals: true, options })
  } catch (error) {
    refuse((error as Error).message)
  }
}

function named(word: string): Workload[] {
  const exact = workloads.filter(({ name }) => name === word)
  const found = exact.length > 0 ? exact : workloads.filter(({ name }) => name.startsWith(word))
  return found.length > 0 ? found : refuse(`No workload is named ${word}.`)
}

const descriptorLimit = Number(execFileSync('sh', ['-c', 'ulimit -n'], { encoding: 'utf8' }))

function fail(workload: Workload, reason: unknown): void {
  console.error(`${workload.name} is not measured: ${reason}`)
  process.exitCode = 1
}

function fitsLimit(workload: Workload): boolean {
  const needed = (workload.descriptors ?? 0) + 100
  if (needed <= descriptorLimit) return true
  console.error(`${workload.name} is not measured: it takes ${needed} descriptors, and the limit is ${descriptorLimit}`)
  return false
}

async function measure(chosen: Workload[], runs: number, against: string | undefined): Promise<Map<Workload, Result>> {
  const earlier = against === undefined ? undefined : prepare(against)
  const results = new Map(chosen.filter(fitsLimit).map((workload) => [workload, emptyResult(earlier)]))
  // A run goes through all the workloads, so that the runs of each lie minutes apart and meet the machine's drift.
  for (let number = 0; number < runs; number++) {
    for (const [workload, result] of results) {
      const began = performance.now()
      try {
        result.runs.push(await runOnce(workload, number, earlier))
        save(workload, result)
        console.error(
          `run ${number + 1} of ${runs}: ${workload.name}, ${((performance.now() - began) / 1000).toFixed(1)} s`,
        )
      } catch (error) {
        fail(workload, error)
        results.delete(workload)
      }
    }
  }
  return results
}

function quotable(workload: Workload): Result | undefined {
  const result = saved(workload)
  return result && result.runs.length >= ENOUGH_RUNS ? result : undefined
}

function write(): void {
  const results = new Map<Workload, Result>()
  const commit = currentCommit()
  for (const workload of workloads) {
    const result = quotable(workload)
    if (!result) fail(workload, `the manual needs ${ENOUGH_RUNS} runs of every workload, and stays as it was`)
    else results.set(workload, result)
    if (result && result.commit !== commit) console.error(`${workload.name} was measured at ${result.commit}`)
  }
  if (!process.exitCode) writePages(outcomesOf(results))
}

const { values, positionals } = readArguments()
const runs = Number(values.runs ?? values.rounds ?? ENOUGH_RUNS)
const fewest = values.write ? ENOUGH_RUNS : 1
if (!Number.isInteger(runs) || runs < fewest) refuse(`--runs must be a whole number, ${fewest} or more.`)
const asked = positionals.flatMap(named)
const wanted = (workload: Workload) => (values.write ? !quotable(workload) : asked.length === 0)
const chosen = workloads.filter((workload) => asked.includes(workload) || wanted(workload))

const results = await measure(chosen, runs, values.against)
if (results.size > 0) console.log(report(outcomesOf(results), { padded: true }))
if (values.write) write()
