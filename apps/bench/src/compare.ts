// Runs a workload's contenders in turns, and holds their ratios against the targets.
import type { Figures } from './processes.js'
import { C, OURS, type Target, type Workload } from './workloads.js'

export interface Comparison {
  target: Target
  /** Our figure over the rival's in each round, sorted. A change in the machine's speed hits both alike. */
  ratios: number[]
  /** Their median. */
  ratio: number
  met: boolean
}

export interface Outcome {
  workload: Workload
  /** No runs, for a contender that is not installed. */
  runs: Map<string, Figures[]>
  comparisons: Comparison[]
}

export function sorted(runs: Figures[] | undefined, figure: string): number[] {
  return (runs ?? []).map((run) => run[figure] ?? Number.NaN).sort((a, b) => a - b)
}

function middle(values: number[]): number {
  return ((values[(values.length - 1) >> 1] ?? Number.NaN) + (values[values.length >> 1] ?? Number.NaN)) / 2
}

export function median(runs: Figures[] | undefined, figure: string): number {
  return middle(sorted(runs, figure))
}

/** The most that our figure may be, as a multiple of the rival's. */
export function bound(target: Target): number {
  return 'atMost' in target ? target.atMost : 1 / target.timesAsFast
}

export async function compare(workload: Workload, rounds: number, earlier: Outcome[]): Promise<Outcome> {
  const entries = Object.entries(workload.contenders)
  const runs = new Map(entries.map(([name]) => [name, [] as Figures[]]))
  for (let round = 0; round < rounds; round++) {
    // Each round begins with another contender, so that none always follows the same one.
    const first = round % entries.length
    for (const [name, measure] of [...entries.slice(first), ...entries.slice(0, first)]) {
      if (measure) runs.get(name)?.push(await measure())
    }
  }

  const { figure, scales } = workload
  const base = earlier.find((outcome) => outcome.workload.name === scales?.from)
  const baseRatio = base?.comparisons.find(({ target }) => target.rival === C)?.ratio ?? Number.NaN
  const targets = scales ? [{ rival: C, atMost: baseRatio * scales.factor }] : workload.targets
  const comparisons = targets.map((target) => {
    const inRound = (name: string, round: number) => runs.get(name)?.[round]?.[figure] ?? Number.NaN
    const ratios = Array.from({ length: rounds }, (_, round) => inRound(OURS, round) / inRound(target.rival, round))
    const ratio = middle(ratios.sort((a, b) => a - b))
    return { target, ratios, ratio, met: ratio <= bound(target) }
  })
  return { workload, runs, comparisons }
}
