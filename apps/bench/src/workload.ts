// What a workload is: its contenders, the figure by which they are compared, and what is good enough.
import type { Figures } from './processes.js'

export type Layer = 'watchers' | 'proactor' | 'promises' | 'streams' | 'RxJS'

/** `home` is the folder of the compiled benchmark, whose place decides which commit's packages are imported. */
export type Measure = (home: string) => Promise<Figures>

export interface Contender {
  name: string
  /** A layer or a stand-in of ours; what a user has without us; another library; or the benchmark with our work stubbed out. */
  side: Layer | 'stand-in' | 'built-in' | 'peer' | 'floor'
  /** False if it is not installed. */
  measure: Measure | false
}

/**
 * A comparison of each of our contenders, or only of those named, with a rival. `atMost` bounds our figure over the
 * rival's; `timesAsFast` bounds the rival's over ours. Without a bound, the ratio is only reported.
 */
export interface Target {
  rival: string
  ours?: string[]
  atMost?: number | undefined
  timesAsFast?: number
}

export interface Workload {
  name: string
  title: string
  /** The figure that is compared, in which less is better. */
  figure: 'cpu' | 'bytes' | 'lateness'
  unit: string
  descriptors?: number
  /** Its contenders take turns. That needs one process that does or drives all the work, and can be stopped at any time. */
  takesTurns?: boolean
  /** It compares us only with ourselves at another size. */
  selfCheck?: boolean
  contenders: Contender[]
  targets: Target[]
  /** Our ratio to C may be at most `factor` times that of another workload. */
  scales?: { from: string; factor: number }
}

export const C = 'libev in C'
export const NET = 'node:net'

export const entrant = (name: string, side: Contender['side'], measure: Contender['measure']): Contender => ({
  name,
  side,
  measure,
})

export const isOurs = ({ side }: Contender): boolean => !['built-in', 'peer', 'floor'].includes(side)

export const grouped = (count: number): string => count.toLocaleString('en')
