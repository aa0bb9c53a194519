// Nothing may get much dearer in large numbers.
import { node, run } from '../processes.js'
import { entrant, grouped, type Layer, type Workload } from '../workload.js'

/** A heap's cost for each item grows with the logarithm of its size, and that is the most that anything may. */
function scale(variant: string, title: string, name: string, layer: Layer): Workload {
  const [usual, large] = [100_000, 1_000_000]
  const rival = `itself at ${grouped(usual)}`
  const at = (count: number) => (home: string) => run(node(home, 'scale', variant, count))
  return {
    name: `scale-${variant}`,
    title: `${grouped(large)} ${title}`,
    selfCheck: true,
    figure: 'cpu',
    unit: 'µs per item',
    contenders: [entrant(name, layer, at(large)), entrant(rival, 'peer', at(usual))],
    targets: [{ rival, atMost: Math.log(large) / Math.log(usual) }],
  }
}

export const scales: Workload[] = [
  scale('timers', 'timers due at once', 'Timer', 'watchers'),
  scale('events', 'fed events', 'Idle', 'watchers'),
  scale('operations', 'reads on one connection', 'proactor', 'proactor'),
]
