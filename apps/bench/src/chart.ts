// Draws each ratio as a bar on a logarithmic axis, with its target as a tick.
import { bound, type Outcome } from './compare.js'

const [WIDTH, TOP, ROW, LEFT, RIGHT] = [900, 84, 21, 420, 850]
const [LOWEST, HIGHEST] = [1 / 8, 4]
const AXIS = ['1/8', '1/4', '1/2', '1', '2', '4']
const [MET, MISSED, INK, FAINT] = ['#2b7bba', '#d9661f', '#222', '#ddd']

function x(ratio: number): number {
  const position = Math.log(Math.min(HIGHEST, Math.max(LOWEST, ratio)) / LOWEST) / Math.log(HIGHEST / LOWEST)
  return Math.round(LEFT + position * (RIGHT - LEFT))
}

const text = (left: number, y: number, words: string, more = '') => `<text x="${left}" y="${y}" ${more}>${words}</text>`
const box = (left: number, y: number, width: number, height: number, fill: string) =>
  `<rect x="${left}" y="${y}" width="${width}" height="${height}" fill="${fill}"/>`

export function chart(outcomes: Outcome[]): string {
  const rows = outcomes.flatMap(({ workload, comparisons }) =>
    comparisons
      .filter(({ ratio }) => !Number.isNaN(ratio))
      .map((comparison, index) => ({ ...comparison, title: index === 0 ? workload.title : '' })),
  )
  const bottom = TOP + rows.length * ROW
  const axis = AXIS.flatMap((label, index) => {
    const at = x(LOWEST * 2 ** index)
    return [
      box(at, TOP, 1, bottom - TOP, label === '1' ? INK : FAINT),
      text(at, TOP - 6, label, 'text-anchor="middle"'),
    ]
  })
  const bars = rows.flatMap(({ title, target, ratio, met }, index) => {
    const y = TOP + index * ROW
    return [
      title ? box(12, y, WIDTH - 24, 1, FAINT) + text(12, y + 15, title) : '',
      text(LEFT - 10, y + 15, target.rival, 'text-anchor="end"'),
      box(Math.min(x(ratio), x(1)), y + 5, Math.max(1, Math.abs(x(ratio) - x(1))), 12, met ? MET : MISSED),
      box(x(bound(target)) - 1, y + 2, 3, 18, INK),
      text(WIDTH - 12, y + 15, ratio.toFixed(2), 'text-anchor="end"'),
    ]
  })
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 12}"`,
    `  font-family="sans-serif" font-size="12" fill="${INK}">`,
    box(0, 0, WIDTH, bottom + 12, '#fff'),
    text(12, 26, "node-libev's cost as a multiple of each rival's", 'font-size="16" font-weight="bold"'),
    text(12, 46, 'Further left is better. The black tick is the target: blue bars meet it, orange bars miss it.'),
    ...axis,
    ...bars.filter(Boolean),
    '</svg>\n',
  ].join('\n')
}
