// Measures a workload run by run, and keeps its figures in the cache.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { availableParallelism, cpus, release } from 'node:os'
import { join } from 'node:path'
import { versionMajor, versionMinor } from '@node-libev/ev'
import { type Earlier, git } from './earlier.js'
import { here, results } from './paths.js'
import { type Figures, Unavailable } from './processes.js'
import { isOurs, type Workload } from './workload.js'

/** The figures of each contender, by its name. One that is not installed has none. */
export type Run = Record<string, Figures>

export interface Result {
  machine: string
  commit: string
  /** The label of the commit or checkout that ran beside this one. */
  against?: string | undefined
  runs: Run[]
}

export const earlierName = (name: string, label: string): string => `${name} at ${label}`

export function currentCommit(): string {
  try {
    return git('describe', '--always', '--dirty')
  } catch {
    return 'an unknown commit'
  }
}

export function emptyResult(earlier: Earlier | undefined): Result {
  const machine =
    `${availableParallelism()} cores of ${cpus()[0]?.model}; Linux ${release().split('.', 2).join('.')}, ` +
    `Node ${process.versions.node}, libev ${versionMajor()}.${versionMinor()}`
  return { machine, commit: currentCommit(), against: earlier?.label, runs: [] }
}

/** Measures each contender once, in a fresh process. */
export async function runOnce(workload: Workload, number: number, earlier: Earlier | undefined): Promise<Run> {
  const { contenders, takesTurns } = workload
  const entries = contenders.flatMap((contender) => {
    const own = { ...contender, home: here }
    if (!earlier || !isOurs(contender)) return [own]
    return [own, { ...contender, name: earlierName(contender.name, earlier.label), home: earlier.home }]
  })
  // Each run begins with another contender and goes the other way, so that none always follows the same one.
  const first = number % entries.length
  const order = [...entries.slice(first), ...entries.slice(0, first)]
  const run: Run = {}
  async function measureOne({ name, measure, home }: (typeof order)[number]): Promise<void> {
    try {
      if (measure) run[name] = await measure(home)
    } catch (error) {
      if (!(error instanceof Unavailable) || home === here) throw error
    }
  }
  if (number % 2 && order.length > 2) order.reverse()
  if (takesTurns) await Promise.all(order.map(measureOne))
  else for (const entry of order) await measureOne(entry)
  return run
}

const fileOf = ({ name }: Workload) => join(results, `${name}.json`)

export function save(workload: Workload, result: Result): void {
  mkdirSync(results, { recursive: true })
  writeFileSync(fileOf(workload), JSON.stringify(result))
}

/** Undefined if there is none, or if the workload has gained a contender since. */
export function saved(workload: Workload): Result | undefined {
  if (!existsSync(fileOf(workload))) return undefined
  const result: Result = JSON.parse(readFileSync(fileOf(workload), 'utf8'))
  const complete = (run: Run) => workload.contenders.every(({ name, measure }) => !measure || name in run)
  return result.runs.every(complete) ? result : undefined
}
