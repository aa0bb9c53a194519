import { compiled, contender } from '../paths.js'
import { run } from '../processes.js'
import { entrant, type Measure, type Workload } from '../workload.js'

const LAUNCHES = 25

function launch(script: string): Measure {
  return (home) => run([compiled('launch'), LAUNCHES, process.execPath, contender(home, script)])
}

export const startUp: Workload = {
  name: 'start-up',
  title: 'A script that sleeps 1 ms',
  figure: 'cpu',
  unit: 'ms per process',
  takesTurns: true,
  contenders: [
    entrant('sleep', 'promises', launch('start-up-ev')),
    entrant('timers/promises', 'built-in', launch('start-up-node')),
  ],
  targets: [{ rival: 'timers/promises', atMost: 1.3 }],
}
