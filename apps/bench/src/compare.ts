// Takes the ratios of a workload's figures, and holds them against the targets.
import { earlierName, type Result } from './results.js'
import { C, type Contender, isOurs, type Target, type Workload } from './workload.js'

export interface Range {
  least: number
  median: number
  most: number
}

export interface Comparison {
  ours: Contender
  target: Target
  /** Our figure over the rival's, taken within each run, since a change in the machine's speed hits both alike. */
  cost: Range
  /** The same for each floor. */
  floors: { name: string; cost: Range }[]
  /** The most that the cost may be, if there is a target. */
  bound: number | undefined
  /** In how many runs the cost kept within the bound. */
  runsMet: number
  verdict: 'met' | 'straddled' | 'missed' | undefined
}

export interface Outcome {
  workload: Workload
  result: Result
  comparisons: Comparison[]
}

export function rangeOf(values: number[]): Range {
  const sorted = values.toSorted((a, b) => a - b)
  const at = (index: number) => sorted[index] ?? Number.NaN
  const last = sorted.length - 1
  return { least: at(0), median: (at(last >> 1) + at((last + 1) >> 1)) / 2, most: at(last) }
}

function targetsOf({ targets, scales, contenders }: Workload, { against }: Result, before: Outcome[]): Target[] {
  const base = before.find(({ workload }) => workload.name === scales?.from)
  const baseCost = base?.comparisons.find(({ target }) => target.rival === C)?.cost.median
  const scaled = scales ? [{ rival: C, atMost: baseCost && baseCost * scales.factor }] : []
  const earlier = against
    ? contenders.filter(isOurs).map(({ name }) => ({ rival: earlierName(name, against), ours: [name], atMost: 1 }))
    : []
  return [...targets, ...scaled, ...earlier]
}

function compare(workload: Workload, result: Result, before: Outcome[]): Comparison[] {
  const { contenders, figure } = workload
  const { runs } = result
  const ran = (name: string) => runs.every((run) => name in run)
  const costs = (name: string, rival: string) =>
    runs.map((run) => Number(run[name]?.[figure]) / Number(run[rival]?.[figure]))

  return targetsOf(workload, result, before)
    .filter(({ rival }) => ran(rival))
    .flatMap((target) => {
      const bound = target.atMost ?? (target.timesAsFast && 1 / target.timesAsFast)
      const floors = contenders
        .filter(({ name, side }) => side === 'floor' && ran(name) && workload.targets.includes(target))
        .map(({ name }) => ({ name, cost: rangeOf(costs(name, target.rival)) }))
      const compared = contenders.filter((contender) => target.ours?.includes(contender.name) ?? isOurs(contender))
      return compared.map((ours): Comparison => {
        const own = costs(ours.name, target.rival)
        const runsMet = own.filter((cost) => cost <= (bound ?? 0)).length
        const verdict = runsMet === runs.length ? 'met' : runsMet > 0 ? 'straddled' : 'missed'
        return { ours, target, cost: rangeOf(own), floors, bound, runsMet, verdict: bound ? verdict : undefined }
      })
    })
}

export function outcomesOf(results: Iterable<[Workload, Result]>): Outcome[] {
  const outcomes: Outcome[] = []
  for (const [workload, result] of results) {
    outcomes.push({ workload, result, comparisons: compare(workload, result, outcomes) })
  }
  return outcomes
}
