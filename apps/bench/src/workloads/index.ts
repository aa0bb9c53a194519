import type { Workload } from '../workload.js'
import { echoes } from './echoes.js'
import { growth } from './growth.js'
import { jobs } from './jobs.js'
import { rings } from './rings.js'
import { echoOnBun } from './runtimes.js'
import { scales } from './scales.js'
import { standIns } from './stand-ins.js'
import { startUp } from './start-up.js'
import { timers } from './timers.js'
import { transfers } from './transfers.js'

export const workloads: Workload[] = [
  ...rings,
  ...timers,
  ...echoes,
  echoOnBun,
  ...transfers,
  ...jobs,
  ...standIns,
  startUp,
  ...scales,
  growth,
]
