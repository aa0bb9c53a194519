// What is measured, against whom, and what is good enough.
import { existsSync, readdirSync } from 'node:fs'
import { machine } from 'node:os'
import { join } from 'node:path'
import { baseline, compiled, fetched, perlPackages } from './paths.js'
import { type Command, type Figures, idleMemory, node, run, underLoad } from './processes.js'

export const OURS = 'node-libev'

/** The bound on our figure over the rival's; or on the rival's over ours, which says how many times as fast we are. */
export type Target = { rival: string } & ({ atMost: number } | { timesAsFast: number })

export interface Workload {
  name: string
  title: string
  /** The figure that is compared. Less is better. */
  figure: string
  unit: string
  descriptors?: number
  /** A contender that is not installed is false. */
  contenders: Record<string, (() => Promise<Figures>) | false>
  targets: Target[]
  /** Our ratio to C may be at most `factor` times that of another workload. */
  scales?: { from: string; factor: number }
}

export const C = 'libev in C'
const NET = 'node:net'
const grouped = (count: number) => count.toLocaleString('en')

function perl(script: string, args: number[]): Command | false {
  const modules = join(perlPackages, `lib/${machine()}-linux-gnu/perl5`)
  if (!existsSync(modules)) return false
  return ['perl', ...readdirSync(modules).map((version) => `-I${join(modules, version)}`), baseline(script), ...args]
}

function ring(pairs: number, active: number, targets: Target[]): Workload {
  const args = [pairs, active, 50_000, 300_000]
  const perlRing = perl('ring.pl', args)
  const all: Workload['contenders'] = {
    [OURS]: () => run(node('ring', 'ev', ...args)),
    [C]: () => run([compiled('ring'), ...args]),
    [NET]: () => run(node('ring', 'net', ...args)),
    'npm epoll': existsSync(fetched('epoll')) && (() => run(node('ring', 'epoll', pairs, active, 10_000, 60_000))),
    'Perl EV': perlRing && (() => run(perlRing)),
  }
  const rivals = [OURS, C, ...targets.map(({ rival }) => rival)]
  return {
    name: `ring-${pairs}-${active}`,
    title: `Ring of ${grouped(pairs)} socket pairs, ${active} active`,
    figure: 'cpu',
    unit: 'µs of CPU per hop',
    descriptors: pairs * 2,
    contenders: Object.fromEntries(Object.entries(all).filter(([name]) => rivals.includes(name))),
    targets,
  }
}

/** A workload of our variant of a contender against one other. */
function duel(
  [name, title, unit, figure = 'cpu']: [name: string, title: string, unit: string, figure?: string],
  [program, variant, ...args]: [program: string, variant: string, ...args: number[]],
  target: Target,
): Workload {
  const contenders = {
    [OURS]: () => run(node(program, 'ev', ...args)),
    [target.rival]: () => run(node(program, variant, ...args)),
  }
  return { name, title, figure, unit, contenders, targets: [target] }
}

function timers(count: number, spread: boolean): Workload {
  const [name, durations] = spread ? ['spread', 'spread durations'] : ['same', 'one duration']
  return duel(
    [`timers-${count}-${name}`, `${grouped(count)} timers, ${durations}`, 'µs of CPU per timer'],
    ['timers', 'node', count, 1000 + count / 400, spread ? 1000 : 1],
    { rival: 'setTimeout', timesAsFast: spread ? 2 : 1.1 },
  )
}

function echo(connections: number, kibibytes: number): Workload {
  const bun = join(fetched('bun'), 'bin/bun')
  const load = (command: Command) => () => underLoad(command, connections, kibibytes * 1024)
  const others = {
    [NET]: load(node('echo', 'net')),
    'node:net with onread': load(node('echo', 'onread')),
    Bun: existsSync(bun) && load([bun, baseline('bun-echo.js')]),
  }
  const targets = Object.keys(others).map((rival) => ({ rival, timesAsFast: rival === NET ? 2.5 : 1 }))
  const many = connections > 1
  return {
    name: `echo-${connections}`,
    title: `${kibibytes} KiB echo, ${grouped(connections)} connection${many ? 's' : ''}`,
    figure: 'cpu',
    unit: 'µs of server CPU per round trip',
    descriptors: connections,
    contenders: { [OURS]: load(node('echo', 'ev')), [C]: load([compiled('echo')]), ...(many && others) },
    targets: [{ rival: C, atMost: 1.25 }, ...(many ? targets : [])],
  }
}

function fromPipe(variant: string): () => Promise<Figures> {
  return () =>
    run(['sh', '-c', 'dd if=/dev/zero bs=64k count=16384 status=none | "$@"', 'sh', ...node('pipe', variant, 1024)])
}

/** A heap's cost for each item grows with the logarithm of its size, and that is the most that anything may. */
function scale(variant: string, title: string): Workload {
  const [usual, large] = [100_000, 1_000_000]
  const rival = `itself at ${grouped(usual)}`
  return {
    name: `scale-${variant}`,
    title: `${grouped(large)} ${title}`,
    figure: 'cpu',
    unit: 'µs of CPU per item',
    contenders: { [OURS]: () => run(node('scale', variant, large)), [rival]: () => run(node('scale', variant, usual)) },
    targets: [{ rival, atMost: Math.log(large) / Math.log(usual) }],
  }
}

export const workloads: Workload[] = [
  ring(1000, 100, [
    { rival: C, atMost: 1.3 },
    { rival: NET, timesAsFast: 2.5 },
    { rival: 'npm epoll', timesAsFast: 1 },
    { rival: 'Perl EV', timesAsFast: 1 },
  ]),
  ring(1000, 1, [{ rival: C, atMost: 1.6 }]),
  { ...ring(9000, 100, []), scales: { from: 'ring-1000-100', factor: 1.1 } },
  timers(200_000, true),
  timers(2_000_000, true),
  timers(200_000, false),
  timers(2_000_000, false),
  duel(
    ['timer-memory', 'Memory of 1,000,000 active timers', 'bytes per timer', 'bytes'],
    ['timer-memory', 'node', 1_000_000],
    {
      rival: 'setTimeout',
      atMost: 1,
    },
  ),
  {
    name: 'precise',
    title: 'Lateness of a precise 250 µs timer',
    figure: 'lateness',
    unit: 'µs, median',
    contenders: {
      [OURS]: () => run(node('lateness', 'ev', 250, 8000)),
      'timerfd in C': () => run([compiled('timerfd'), 250, 8000]),
      'setTimeout(1)': () => run(node('lateness', 'node', 1000, 2000)),
    },
    targets: [
      { rival: 'timerfd in C', atMost: 3 },
      { rival: 'setTimeout(1)', atMost: 0.5 },
    ],
  },
  echo(200, 1),
  echo(8192, 1),
  echo(1, 64),
  {
    name: 'connection-memory',
    title: 'Memory of 10,000 idle connections',
    figure: 'bytes',
    unit: 'bytes per connection',
    descriptors: 10_000,
    contenders: {
      [OURS]: () => idleMemory(node('echo', 'ev'), 10_000),
      [NET]: () => idleMemory(node('echo', 'net'), 10_000),
    },
    targets: [{ rival: NET, atMost: 1 / 3 }],
  },
  duel(['sleeps', '20,000 tasks of ten sleeps', 'µs of CPU per sleep'], ['sleeps', 'node', 20_000, 10, 100], {
    rival: 'timers/promises',
    timesAsFast: 1.2,
  }),
  duel(['intervals', '10,000 interval subscriptions', 'µs of CPU per tick'], ['intervals', 'rxjs', 10_000, 20, 90], {
    rival: 'RxJS',
    timesAsFast: 1.2,
  }),
  {
    name: 'pipe',
    title: 'fromFd on a pipe',
    figure: 'cpu',
    unit: 'µs of CPU per MiB',
    contenders: { [OURS]: fromPipe('ev'), 'net.Socket': fromPipe('net') },
    targets: [{ rival: 'net.Socket', timesAsFast: 1 }],
  },
  scale('timers', 'timers due at once'),
  scale('events', 'fed events'),
  scale('operations', 'reads on one connection'),
]
