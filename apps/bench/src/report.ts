// Words the outcomes, as Markdown that reads well in a terminal too.
import { type Comparison, type Outcome, type Range, rangeOf } from './compare.js'
import type { Figures } from './processes.js'
import { earlierName } from './results.js'
import { standingOf } from './standing.js'
import { type Rows, table } from './table.js'
import type { Target } from './workload.js'

function format(value: number): string {
  return value.toLocaleString(
    'en',
    Math.abs(value) >= 100
      ? { maximumFractionDigits: 0 }
      : { minimumSignificantDigits: 3, maximumSignificantDigits: 3 },
  )
}

export function span({ least, most }: Range, show = (value: number) => value.toFixed(2)): string {
  return least === most ? show(least) : `${show(least)} to ${show(most)}`
}

export const asSpeed = ({ least, median, most }: Range): Range => ({
  least: 1 / most,
  median: 1 / median,
  most: 1 / least,
})

/** A ratio is given the way round that its target is. */
const isCost = (target: Target) => 'atMost' in target
const shown = (cost: Range, target: Target) => (isCost(target) ? cost : asSpeed(cost))

function describeTarget({ target, verdict, runsMet }: Comparison, runs: number): string {
  if (!verdict) return ''
  const limit = Number((target.atMost ?? target.timesAsFast ?? 0).toFixed(2))
  const words = { met: 'met', straddled: `**straddled**, met in ${runsMet} of ${runs}`, missed: '**missed**' }
  return `${isCost(target) ? 'at most' : 'at least'} ${limit}: ${words[verdict]}`
}

function describeFloors({ floors, target }: Comparison): string {
  return floors.map(({ name, cost }) => `${name.replace('floor', '')}${span(shown(cost, target))}`).join('; ')
}

/** Gives the title only in the first of a workload's rows. */
const titled = (title: string, rows: string[][]) => rows.map((row, index) => [index === 0 ? title : '', ...row])

function ratioRows({ workload, result, comparisons }: Outcome): string[][] {
  const rows = comparisons.map((comparison) => {
    const { ours, target, cost } = comparison
    const ratio = shown(cost, target)
    return [
      ours.name,
      target.rival,
      `${span(ratio)} × ${isCost(target) ? 'the cost' : 'as fast'}`,
      ratio.median.toFixed(2),
      describeTarget(comparison, result.runs.length),
      describeFloors(comparison),
    ]
  })
  return titled(workload.title, rows)
}

function details(runs: Figures[], main: string): string {
  const of = (figure: string) => rangeOf(runs.map((run) => Number(run[figure])))
  const median = (figure: string) => format(of(figure).median)
  const figures = Object.keys(runs[0] ?? {}).filter((figure) => figure !== main)
  if (figures.includes('p99')) return `${median('rate')} trips/s, p99 ${median('p99')} µs`
  if (figures.includes('lost')) return `${median('rate')} trips/s, at most ${of('lost').most} lost`
  if (figures.includes('earliest')) return `earliest of all ${format(of('earliest').least)} µs`
  return figures.map((figure) => `${figure} ${median(figure)}`).join(', ')
}

function figureRows({ workload: { title, unit, figure, contenders }, result: { runs, against } }: Outcome): string[][] {
  const names = contenders.flatMap(({ name }) => {
    const earlier = earlierName(name, against ?? '')
    return runs.some((run) => earlier in run) ? [name, earlier] : [name]
  })
  const rows = names.map((name) => {
    const own = runs.map((run) => run[name]).filter((figures) => figures !== undefined)
    if (own.length === 0) return [name, 'not installed']
    const range = rangeOf(own.map((figures) => Number(figures[figure])))
    return [name, span(range, format), format(range.median), details(own, figure)]
  })
  return titled(`${title}: ${unit}`, rows)
}

export function setting(outcomes: Outcome[]): string {
  const runs = rangeOf(outcomes.map(({ result }) => result.runs.length))
  const machines = new Set(outcomes.map(({ result }) => result.machine))
  return `Ranges over ${span(runs, String)} run${runs.most === 1 ? '' : 's'}, on ${[...machines].join(' and on ')}.`
}

/** For the manual: each ratio once, without targets. Checks of ourselves against ourselves are left out. */
export function summary(outcomes: Outcome[]): string {
  const rows = outcomes.flatMap(({ workload, comparisons }) => {
    const rivals = workload.selfCheck ? [] : workload.contenders.map(({ name }) => name)
    const own = comparisons.filter(({ target }) => rivals.includes(target.rival))
    const cells = own.map(({ ours, target, cost }) => {
      const asCost = workload.figure !== 'cpu'
      const ratio = asCost ? cost : asSpeed(cost)
      const standing = standingOf(ratio, asCost)
      return [ours.name, target.rival, `${span(ratio).replace(' to ', '–')}${asCost ? ' of its' : ''}`, standing]
    })
    return titled(workload.title, cells)
  })
  return `${setting(outcomes)}\n\n${table([['workload', 'ours', 'against', 'times as fast', 'standing'], ...rows])}\n`
}

export function report(outcomes: Outcome[], style: { padded?: boolean } = {}): string {
  const ratios: Rows = [
    ['workload', 'ours', 'against', 'range', 'median', 'target', 'floor'],
    ...outcomes.flatMap(ratioRows),
  ]
  const figures: Rows = [
    ['workload', 'contender', 'range', 'median', 'also (medians)'],
    ...outcomes.flatMap(figureRows),
  ]
  const parts = [setting(outcomes), '### Ratios', table(ratios, style), '### Each contender', table(figures, style)]
  return `${parts.join('\n\n')}\n`
}
