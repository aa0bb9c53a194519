// Draws the range of each ratio as a bar on a logarithmic axis, with its target as a tick.
import type { Outcome } from './compare.js'
import { span } from './report.js'

const [WIDTH, TOP, ROW, LEFT, RIGHT] = [1060, 84, 21, 590, 960]
const [LOWEST, HIGHEST] = [1 / 8, 4]
const AXIS = ['1/8', '1/4', '1/2', '1', '2', '4']
const [INK, FAINT] = ['#222', '#ddd']
const COLOURS = { met: '#2b7bba', straddled: '#e6b422', missed: '#c8401e', none: '#888' }
const LEGEND =
  'Further left is better. A bar spans the runs, and the black tick is its target: ' +
  'blue meets it in every run, yellow in some, red in none. Grey has no target.'

function x(ratio: number): number {
  const position = Math.log(Math.min(HIGHEST, Math.max(LOWEST, ratio)) / LOWEST) / Math.log(HIGHEST / LOWEST)
  return Math.round(LEFT + position * (RIGHT - LEFT))
}

const text = (left: number, y: number, words: string, more = '') => `<text x="${left}" y="${y}" ${more}>${words}</text>`
const box = (left: number, y: number, width: number, height: number, fill: string) =>
  `<rect x="${left}" y="${y}" width="${width}" height="${height}" fill="${fill}"/>`

export function chart(outcomes: Outcome[]): string {
  const rows = outcomes.flatMap(({ workload, comparisons }) =>
    comparisons.map((comparison, index) => ({ ...comparison, title: index === 0 ? workload.title : '' })),
  )
  const bottom = TOP + rows.length * ROW
  const axis = AXIS.flatMap((label, index) => {
    const at = x(LOWEST * 2 ** index)
    return [
      box(at, TOP, 1, bottom - TOP, label === '1' ? INK : FAINT),
      text(at, TOP - 6, label, 'text-anchor="middle"'),
    ]
  })
  const bars = rows.flatMap(({ title, ours, target, cost, bound, verdict }, index) => {
    const y = TOP + index * ROW
    return [
      title ? box(12, y, WIDTH - 24, 1, FAINT) + text(12, y + 15, title) : '',
      text(LEFT - 10, y + 15, `${ours.name} / ${target.rival}`, 'text-anchor="end"'),
      box(x(cost.least) - 2, y + 5, x(cost.most) - x(cost.least) + 4, 12, COLOURS[verdict ?? 'none']),
      bound ? box(x(bound) - 1, y + 2, 2, 18, INK) : '',
      text(WIDTH - 12, y + 15, span(cost), 'text-anchor="end"'),
    ]
  })
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 12}"`,
    `  font-family="sans-serif" font-size="12" fill="${INK}">`,
    box(0, 0, WIDTH, bottom + 12, '#fff'),
    text(12, 26, "node-libev's cost as a multiple of each rival's", 'font-size="16" font-weight="bold"'),
    text(12, 46, LEGEND),
    ...axis,
    ...bars.filter(Boolean),
    '</svg>\n',
  ].join('\n')
}
