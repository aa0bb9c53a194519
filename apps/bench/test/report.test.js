// How figures become verdicts and tables. Nothing is timed here.
import { describe, expect, it } from 'vitest'
import { outcomesOf } from '../dist/compare.js'
import { headline } from '../dist/headline.js'
import { report, summary } from '../dist/report.js'

/** `figures` has each contender's figure in each run. */
function measured(name, target, figures, against) {
  const sides = { ours: 'promises', theirs: 'built-in', floor: 'floor' }
  const contenders = Object.entries(sides)
    .filter(([name]) => name in figures)
    .map(([name, side]) => ({ name, side }))
  const runs = figures.ours.map((_, run) =>
    Object.fromEntries(Object.entries(figures).map(([name, values]) => [name, { cpu: values[run] }])),
  )
  const targets = [{ rival: 'theirs', ...target }]
  return [
    { name, title: name, figure: 'cpu', unit: 'µs', contenders, targets },
    { machine: 'a machine', against, runs },
  ]
}

const reportOf = (...args) => report(outcomesOf([measured('work', ...args)]))

describe('the report', () => {
  it.each([
    [{ timesAsFast: 1.5 }, '1.50 to 4.00 × as fast | 3.00 | at least 1.5: met |'],
    [{ timesAsFast: 2 }, '1.50 to 4.00 × as fast | 3.00 | at least 2: **straddled**, met in 2 of 3 |'],
    [{ timesAsFast: 5 }, '1.50 to 4.00 × as fast | 3.00 | at least 5: **missed** |'],
    [{ atMost: 0.3 }, '0.25 to 0.67 × the cost | 0.33 | at most 0.3: **straddled**, met in 1 of 3 |'],
    [{}, '1.50 to 4.00 × as fast | 3.00 |\n'],
  ])('takes ratios within a run, and holds every run against %j', (target, cells) => {
    expect(reportOf(target, { ours: [1, 20, 100], theirs: [3, 30, 400] })).toContain(
      `| work | ours | theirs | ${cells}`,
    )
  })

  it('sets the floor beside a target', () => {
    const figures = { ours: [3, 3], theirs: [3, 6], floor: [1, 1] }
    expect(reportOf({ timesAsFast: 4 }, figures)).toContain('**missed** | 3.00 to 6.00 |')
  })

  it('holds us to being no slower than the earlier commit', () => {
    const figures = { ours: [2, 3], theirs: [9, 9], 'ours at abc': [1, 2] }
    expect(reportOf({}, figures, 'abc')).toContain(
      '| ours at abc | 1.50 to 2.00 × the cost | 1.75 | at most 1: **missed**',
    )
  })
})

it.each([
  ['ahead', [1.3, 1.4, 1.5]],
  ['level', [0.9, 2, 2.5]],
  ['level', [1.1, 1.15, 1.9]],
  ['level', [0.82, 0.85, 0.9]],
  ['behind', [0.5, 0.6, 0.9]],
])('the manual says %s of %j times as fast, and names no target', (standing, theirs) => {
  const text = summary(outcomesOf([measured('work', { timesAsFast: 7 }, { ours: [1, 1, 1], theirs })]))
  expect(text).toContain(`| work | ours | theirs | ${theirs[0].toFixed(2)}–${theirs[2].toFixed(2)} | ${standing} |\n`)
})

it('the headline has a figure where we are clearly ahead, and names the rest in one line', () => {
  function job(name, ours, rival, speeds) {
    const contenders = [
      { name: ours, side: 'promises' },
      { name: rival, side: 'built-in' },
    ]
    const runs = speeds.map((cpu) => ({ [ours]: { cpu: 1 }, [rival]: { cpu } }))
    return [{ name, figure: 'cpu', contenders, targets: [{ rival }] }, { runs }]
  }
  const text = headline(
    outcomesOf([
      job('lines', 'lines', 'readline with for await', [1.5, 1.66, 2]),
      job('pipe', 'fromFd', 'net.Socket', [0.9, 2, 3]),
      job('start-up', 'sleep', 'timers/promises', [0.6, 0.7, 0.7]),
    ]),
  )
  expect(text).toContain('-|\n| reading lines | readline with for await | 1.7 |\n\n')
  expect(text).toContain('It is level at reading a pipe, and slower at starting a short script.')
})
