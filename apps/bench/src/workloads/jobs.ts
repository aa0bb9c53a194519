// Everyday jobs: short connections, and lines of text.
import { compiled } from '../paths.js'
import { type Command, fromPipe, node, underLoad } from '../processes.js'
import { C, entrant, type Measure, NET, type Workload } from '../workload.js'

const CLIENTS = 50
const [LINES, LINE_BYTES] = [5_000_000, 80]
const READLINE = 'readline with for await'

const underConnections = (command: Command) => underLoad(command, 'connect-load', CLIENTS, 1024)

function echoOnce(variant: string): Measure {
  return (home) => underConnections(node(home, 'echo-once', variant))
}

function readLines(reader: Command): ReturnType<Measure> {
  return fromPipe(`yes ${'x'.repeat(LINE_BYTES - 1)} | head -c ${LINES * LINE_BYTES}`, [...reader, LINES, LINE_BYTES])
}

export const jobs: Workload[] = [
  {
    name: 'accept',
    title: `Accept, echo 1 KiB once and close, ${CLIENTS} clients`,
    figure: 'cpu',
    unit: 'µs per connection',
    takesTurns: true,
    contenders: [
      entrant('connections, read and write', 'promises', echoOnce('promises')),
      entrant('proactor', 'proactor', echoOnce('proactor')),
      entrant(C, 'peer', () => underConnections([compiled('echo-once')])),
      entrant(NET, 'built-in', echoOnce('net')),
    ],
    targets: [{ rival: NET, timesAsFast: 2.4 }, { rival: C }],
  },
  {
    name: 'lines',
    title: `Lines of ${LINE_BYTES} bytes from a pipe`,
    figure: 'cpu',
    unit: 'µs per line',
    takesTurns: true,
    contenders: [
      entrant('lines', 'promises', (home) => readLines(node(home, 'lines', 'ev'))),
      entrant('getline in C', 'peer', () => readLines([compiled('lines')])),
      entrant(READLINE, 'built-in', (home) => readLines(node(home, 'lines', 'readline'))),
    ],
    targets: [{ rival: READLINE, timesAsFast: 1 }, { rival: 'getline in C' }],
  },
]
