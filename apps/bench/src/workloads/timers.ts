// Timers, in each layer.
import { compiled } from '../paths.js'
import { node, run } from '../processes.js'
import { entrant, grouped, type Measure, type Workload } from '../workload.js'

/** Returns a function from a variant of `program` to its measure. */
function variants(program: string, ...args: number[]): (variant: string) => Measure {
  return (variant) => (home) => run(node(home, program, variant, ...args))
}

function againstSetTimeout(
  name: string,
  title: string,
  variant: (name: string) => Measure,
  timesAsFast: number,
): Workload {
  return {
    name,
    title,
    figure: 'cpu',
    unit: 'µs per timer',
    contenders: [
      entrant('Timer', 'watchers', variant('ev')),
      entrant('setTimeout', 'built-in', variant('node')),
      entrant('floor', 'floor', variant('floor')),
    ],
    targets: [{ rival: 'setTimeout', timesAsFast }],
  }
}

function lifeCycle(count: number, spread: boolean): Workload {
  const [name, durations] = spread ? ['spread', 'spread durations'] : ['same', 'one duration']
  // Long enough for none to fire before the stops are over.
  const delay = 500 + count / 400
  return againstSetTimeout(
    `timers-${count}-${name}`,
    `${grouped(count)} timers, ${durations}`,
    variants('timers', count, delay, spread ? 1000 : 1),
    spread ? 2 : 1.1,
  )
}

const memory = variants('timer-memory', 1_000_000)
const sleeps = variants('sleeps', 20_000, 10, 100)
const intervals = variants('intervals', 10_000, 20, 90)

export const timers: Workload[] = [
  againstSetTimeout(
    'timers-200000-short',
    '200,000 timers of 1 ms, left to fire',
    variants('short-timers', 200_000),
    1,
  ),
  lifeCycle(200_000, false),
  lifeCycle(200_000, true),
  lifeCycle(2_000_000, false),
  lifeCycle(2_000_000, true),
  {
    name: 'timer-memory',
    title: 'Memory of 1,000,000 active timers',
    figure: 'bytes',
    unit: 'bytes per timer',
    contenders: [entrant('Timer', 'watchers', memory('ev')), entrant('setTimeout', 'built-in', memory('node'))],
    targets: [{ rival: 'setTimeout', atMost: 1 }],
  },
  {
    name: 'precise',
    title: 'Lateness of a precise 250 µs timer',
    figure: 'lateness',
    unit: 'µs late',
    contenders: [
      entrant('Timer', 'watchers', variants('lateness', 250, 4000)('ev')),
      entrant('timerfd in C', 'peer', () => run([compiled('timerfd'), 250, 2000])),
      entrant('setTimeout(1)', 'built-in', variants('lateness', 1000, 1000)('node')),
    ],
    targets: [
      { rival: 'timerfd in C', atMost: 3 },
      { rival: 'setTimeout(1)', atMost: 0.5 },
    ],
  },
  {
    name: 'sleeps',
    title: '20,000 tasks of ten sleeps',
    figure: 'cpu',
    unit: 'µs per sleep',
    contenders: [
      entrant('sleep', 'promises', sleeps('ev')),
      entrant('timers/promises', 'built-in', sleeps('node')),
      entrant('floor', 'floor', sleeps('floor')),
    ],
    targets: [{ rival: 'timers/promises', timesAsFast: 1.2 }],
  },
  {
    name: 'intervals',
    title: '10,000 interval subscriptions',
    figure: 'cpu',
    unit: 'µs per tick',
    contenders: [
      entrant('interval', 'RxJS', intervals('ev')),
      entrant("RxJS's interval", 'built-in', intervals('rxjs')),
    ],
    targets: [{ rival: "RxJS's interval", timesAsFast: 1.2 }],
  },
]
