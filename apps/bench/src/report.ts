// Words the outcomes, as Markdown that reads well in a terminal too.
import { type Comparison, median, type Outcome, sorted } from './compare.js'
import type { Figures } from './processes.js'

function format(value: number): string {
  return value.toLocaleString(
    'en',
    Math.abs(value) >= 100
      ? { maximumFractionDigits: 0 }
      : { minimumSignificantDigits: 3, maximumSignificantDigits: 3 },
  )
}

function describeRatio({ target, ratio, ratios }: Comparison): string {
  const asCost = 'atMost' in target
  const show = (value = Number.NaN) => (asCost ? value : 1 / value).toFixed(2)
  const range = asCost ? [ratios[0], ratios.at(-1)] : [ratios.at(-1), ratios[0]]
  return `${show(ratio)} ×${asCost ? '' : ' as fast'} (${range.map(show).join(' to ')})`
}

function describeTarget({ target, met }: Comparison): string {
  const limit = 'atMost' in target ? target.atMost : target.timesAsFast
  if (Number.isNaN(limit)) return ''
  return `${'atMost' in target ? 'at most' : 'at least'} ${Number(limit.toFixed(2))}: ${met ? 'met' : '**missed**'}`
}

function details(runs: Figures[], main: string): string {
  const of = (figure: string) => format(median(runs, figure))
  const figures = Object.keys(runs[0] ?? {}).filter((figure) => figure !== main)
  if (figures.includes('rate')) return `${of('rate')} trips/s, p99 ${of('p99')} µs`
  if (figures.includes('earliest')) return `earliest of all ${format(sorted(runs, 'earliest')[0] ?? 0)} µs`
  return figures.map((figure) => `${figure} ${of(figure)}`).join(', ')
}

function table(rows: string[][]): string {
  const [head = []] = rows
  const columns = head.map((_, column) => column).filter((column) => rows.slice(1).some((row) => row[column]))
  const widths = head.map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)))
  const line = (row: string[], fill: string) =>
    `| ${columns.map((column) => (row[column] ?? '').padEnd(widths[column] ?? 0, fill)).join(' | ')} |`
  return [line(head, ' '), line([], '-'), ...rows.slice(1).map((row) => line(row, ' '))].join('\n')
}

export function report({ workload, runs, comparisons }: Outcome): string {
  const { title, unit, figure } = workload
  const rows = [...runs].map(([name, own]) => {
    if (own.length === 0) return [name, 'not installed']
    const values = sorted(own, figure).map(format)
    const comparison = comparisons.find(({ target }) => target.rival === name)
    const verdict = comparison ? [describeRatio(comparison), describeTarget(comparison)] : ['', '']
    return [name, format(median(own, figure)), `${values[0]} to ${values.at(-1)}`, ...verdict, details(own, figure)]
  })
  return `### ${title}\n\n${table([['contender', unit, 'spread', 'we are', 'target', 'also'], ...rows])}\n`
}
