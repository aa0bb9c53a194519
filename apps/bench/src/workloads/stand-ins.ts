// The stand-ins, each through the API of the package that it replaces.
import { existsSync } from 'node:fs'
import { fetched } from '../paths.js'
import { node, run } from '../processes.js'
import { type Contender, entrant, type Measure, type Workload } from '../workload.js'

function pair(ours: string, peer: string, file: string, ...args: (string | number)[]): Contender[] {
  const measure =
    (variant: string): Measure =>
    (home) =>
      run(node(home, file, variant, ...args))
  const installed = existsSync(fetched(peer))
  return [entrant(ours, 'stand-in', installed && measure('ev')), entrant(peer, 'peer', installed && measure('peer'))]
}

export const standIns: Workload[] = [
  {
    name: 'serial',
    title: "16 bytes there and back through serialport's stream, on a pty",
    figure: 'cpu',
    unit: 'µs per round trip',
    takesTurns: true,
    contenders: pair('ev-serialport', 'serialport', 'serial', 20_000, 16),
    targets: [{ rival: 'serialport', timesAsFast: 2.5 }],
  },
  {
    name: 'pty-keystroke',
    title: 'a keystroke and its echo',
    figure: 'cpu',
    unit: 'µs per keystroke',
    takesTurns: true,
    contenders: pair('ev-pty', 'node-pty', 'terminal', 'keystroke', 20_000),
    targets: [{ rival: 'node-pty', timesAsFast: 1.3 }],
  },
  {
    name: 'pty-output',
    title: '128 MiB of output',
    figure: 'cpu',
    unit: 'µs per MiB',
    takesTurns: true,
    contenders: pair('ev-pty', 'node-pty', 'terminal', 'output', 128),
    targets: [{ rival: 'node-pty', timesAsFast: 1 }],
  },
  {
    name: 'pty-spawn',
    title: 'running `true` on a pty, with the CPU of the new process',
    figure: 'cpu',
    unit: 'µs per spawn',
    takesTurns: true,
    contenders: pair('ev-pty', 'node-pty', 'terminal', 'start', 300),
    targets: [{ rival: 'node-pty' }],
  },
]
