// The cost of a readiness event.
import { existsSync, readdirSync } from 'node:fs'
import { machine } from 'node:os'
import { join } from 'node:path'
import { baseline, compiled, fetched, perlPackages } from '../paths.js'
import { node, run } from '../processes.js'
import { C, entrant, grouped, type Measure, NET, type Target, type Workload } from '../workload.js'
import { descriptorFloors } from './floors.js'

const [WARM_HOPS, HOPS] = [50_000, 150_000]

function perl(script: string, args: number[]): Measure | false {
  const modules = join(perlPackages, `lib/${machine()}-linux-gnu/perl5`)
  if (!existsSync(modules)) return false
  const includes = readdirSync(modules).map((version) => `-I${join(modules, version)}`)
  return () => run(['perl', ...includes, baseline(script), ...args])
}

function ring(pairs: number, active: number, targets: Target[], { floors = true } = {}): Workload {
  const args = [pairs, active, WARM_HOPS, HOPS]
  const variant = (name: string) => (home: string) => run(node(home, 'ring', name, ...args))
  const epoll = (home: string) => run(node(home, 'ring', 'epoll', pairs, active, WARM_HOPS / 5, HOPS / 5))
  const others = [
    entrant(NET, 'built-in', variant('net')),
    entrant('npm epoll', 'peer', existsSync(fetched('epoll')) && epoll),
    entrant('Perl EV', 'peer', perl('ring.pl', args)),
  ]
  return {
    name: `ring-${pairs}-${active}`,
    title: `Ring of ${grouped(pairs)} socket pairs, ${active} active`,
    figure: 'cpu',
    unit: 'µs per hop',
    takesTurns: true,
    descriptors: pairs * 2,
    contenders: [
      entrant('Io', 'watchers', variant('ev')),
      entrant(C, 'peer', () => run([compiled('ring'), ...args])),
      ...others.filter(({ name }) => targets.some(({ rival }) => rival === name)),
      ...(floors ? descriptorFloors(variant) : []),
    ],
    targets,
  }
}

export const rings: Workload[] = [
  ring(1000, 100, [
    { rival: C, atMost: 1.2 },
    { rival: NET, timesAsFast: 2.5 },
    { rival: 'npm epoll', timesAsFast: 1 },
    { rival: 'Perl EV', timesAsFast: 1 },
  ]),
  ring(1000, 1, [{ rival: C, atMost: 1.6 }]),
  { ...ring(9000, 100, [], { floors: false }), scales: { from: 'ring-1000-100', factor: 1.1 } },
]
