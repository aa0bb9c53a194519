import { existsSync } from 'node:fs'
import { compiled } from '../paths.js'
import { type Contender, entrant, type Measure } from '../workload.js'

/** The two ways of running baselines/floor.c. */
export function descriptorFloors(measure: (variant: string) => Measure): Contender[] {
  const built = existsSync(compiled('floor.node'))
  return [
    entrant('floor', 'floor', built && measure('floor')),
    entrant('blocking floor', 'floor', built && measure('blocking-floor')),
  ]
}
