// The README's table: everyday jobs, each against what a user would pick instead.
import type { Outcome } from './compare.js'
import { asSpeed } from './report.js'
import { standingOf } from './standing.js'
import { table } from './table.js'

/** Chosen beforehand. The figures decide only whether a job goes into the table or into the line under it. */
const JOBS: [job: string, workload: string, ours: string, rival: string][] = [
  ['copying between sockets', 'copy-bulk', 'copy', 'node:net with pipeline'],
  ['serving short connections', 'accept', 'connections, read and write', 'node:net'],
  ['echoing over TCP', 'echo-chunks', 'chunks and write', 'node:net with for await'],
  ['echoing over UDP', 'echo-udp', 'messages and send', 'node:dgram with its own lookup'],
  ['reading lines', 'lines', 'lines', 'readline with for await'],
  ['a serial round trip', 'serial', 'ev-serialport', 'serialport'],
  ['bulk output from a pty', 'pty-output', 'ev-pty', 'node-pty'],
  ['bursts of small writes', 'bursts', 'toWritable', 'corked net.Socket'],
  ['reading a pipe', 'pipe', 'fromFd', 'net.Socket'],
  ['many sleeps at once', 'sleeps', 'sleep', 'timers/promises'],
  ['starting a short script', 'start-up', 'sleep', 'timers/promises'],
]

const list = (items: string[]) => new Intl.ListFormat('en-GB').format(items)

export function headline(outcomes: Outcome[]): string {
  const jobs = JOBS.flatMap(([job, name, ours, rival]) => {
    const { comparisons = [] } = outcomes.find(({ workload }) => workload.name === name) ?? {}
    const found = comparisons.find((each) => each.ours.name === ours && each.target.rival === rival)
    return found ? [{ job, rival, speed: asSpeed(found.cost), standing: standingOf(asSpeed(found.cost)) }] : []
  })
  const those = (wanted: string) => jobs.filter(({ standing }) => standing === wanted)
  const rows = those('ahead').map(({ job, rival, speed: { median } }) => [
    job,
    rival,
    median.toFixed(median < 3 ? 1 : 0),
  ])
  const others = Object.entries({ level: 'level at', behind: 'slower at' }).flatMap(([standing, words]) =>
    those(standing).length > 0 ? `${words} ${list(those(standing).map(({ job }) => job))}` : [],
  )
  const line = others.length > 0 ? `\nIt is ${others.join(', and ')}.\n` : ''
  return `${table([['job', 'instead of', 'times as fast, by CPU time'], ...rows])}\n${line}`
}
