// Runs a workload's contenders in turns, and holds the medians against the targets.
import type { Figures } from './processes.js'
import { C, OURS, type Target, type Workload } from './workloads.js'

export interface Comparison {
  target: Target
  /** Our median over the rival's. */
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

export function median(runs: Figures[] | undefined, figure: string): number {
  const values = sorted(runs, figure)
  return ((values[(values.length - 1) >> 1] ?? Number.NaN) + (values[values.length >> 1] ?? Number.NaN)) / 2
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
    const ratio = median(runs.get(OURS), figure) / median(runs.get(target.rival), figure)
    return { target, ratio, met: ratio <= bound(target) }
  })
  return { workload, runs, comparisons }
}
