// Ten times as many waits on one descriptor may cost at most 15 times as much.
import { node, run } from '../processes.js'
import { entrant, grouped, type Layer, type Workload } from '../workload.js'

const [FEW, MANY] = [2000, 20_000]

const WAYS: [variant: string, name: string, layer: Layer][] = [
  ['write', 'queued writes', 'promises'],
  ['writeTo', 'queued writeTo subscriptions', 'RxJS'],
  ['toWritable', 'queued streams', 'streams'],
  ['readable', 'waits for readable', 'promises'],
  ['next', 'queued calls of next', 'promises'],
  ['read-timeouts', 'reads that time out', 'promises'],
  ['write-timeouts', 'writes that time out', 'promises'],
  ['aborts', 'aborted reads', 'promises'],
  ['waitIO', 'aborted calls of waitIO', 'proactor'],
  ['fromFd-ends', 'ended fromFd subscriptions', 'RxJS'],
  ['fromIo-ends', 'ended fromIo subscriptions', 'RxJS'],
  ['writeTo-ends', 'ended writeTo subscriptions', 'RxJS'],
]

const at = (variant: string, count: number) => (home: string) => run(node(home, 'growth', variant, count))
const fewOf = (name: string) => `${grouped(FEW)} ${name}`

export const growth: Workload = {
  name: 'growth',
  title: `${grouped(MANY)} waits on one descriptor`,
  selfCheck: true,
  figure: 'cpu',
  unit: 'µs per wait',
  contenders: WAYS.flatMap(([variant, name, layer]) => [
    entrant(name, layer, at(variant, MANY)),
    entrant(fewOf(name), 'peer', at(variant, FEW)),
  ]),
  targets: WAYS.map(([, name]) => ({ rival: fewOf(name), ours: [name], atMost: 1.5 })),
}
