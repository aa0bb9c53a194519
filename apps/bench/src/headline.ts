// The README's table: for each layer, one workload that is chosen beforehand, and the one on which it does worst.
import type { Comparison, Outcome } from './compare.js'
import { asSpeed, setting, span } from './report.js'
import { table } from './table.js'
import type { Layer } from './workload.js'

const LAYERS: Record<Layer, { label: string; workload: string }> = {
  watchers: { label: 'watchers (`ev`)', workload: 'ring-1000-100' },
  proactor: { label: 'proactor (`ev`)', workload: 'echo-200' },
  promises: { label: 'promises (`ev-promise`)', workload: 'echo-chunks' },
  streams: { label: 'streams (`ev-promise`)', workload: 'echo-streams' },
  RxJS: { label: 'Observables (`ev-rx`)', workload: 'echo-rx' },
}

type Entry = Comparison & Pick<Outcome, 'workload'>

/** The comparisons of a layer's CPU time with what a user has without us, that with the worst run first. */
function entriesOf(layer: string, outcomes: Outcome[]): Entry[] {
  return outcomes
    .filter(({ workload }) => workload.figure === 'cpu')
    .flatMap(({ workload, comparisons }) => comparisons.map((comparison) => ({ ...comparison, workload })))
    .filter(({ ours }) => ours.side === layer)
    .filter(
      ({ workload, target }) => workload.contenders.find(({ name }) => name === target.rival)?.side === 'built-in',
    )
    .sort((a, b) => b.cost.most - a.cost.most)
}

function cells(entry: Entry | undefined): string[] {
  if (!entry) return ['not measured', '']
  return [`${entry.workload.title}, against ${entry.target.rival}`, span(asSpeed(entry.cost))]
}

export function headline(outcomes: Outcome[]): string {
  const rows = Object.entries(LAYERS).map(([layer, { label, workload }]) => {
    const entries = entriesOf(layer, outcomes)
    const chosen = entries.find((entry) => entry.workload.name === workload)
    return [label, ...cells(chosen), ...(chosen && chosen === entries[0] ? ['the same', ''] : cells(entries[0]))]
  })
  const head = ['layer', 'on descriptors', 'times as fast', 'at its worst', 'times as fast']
  return `${table([head, ...rows])}\n\nBy CPU time; below 1, ours is the slower. ${setting(outcomes)}\n`
}
