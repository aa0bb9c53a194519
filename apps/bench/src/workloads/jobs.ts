// Everyday jobs: short connections, and lines of text.
import { compiled } from '../paths.js'
import { type Command, node, run, underLoad } from '../processes.js'
import { C, entrant, type Measure, NET, type Workload } from '../workload.js'

const CLIENTS = 50
const [LINES, LINE_BYTES] = [2_000_000, 80]
const READLINE = 'readline with for await'

const underConnections = (command: Command) => underLoad(command, 'connect-load', CLIENTS, 1024)

function echoOnce(variant: string): Measure {
  return (home) => underConnections(node(home, 'echo-once', variant))
}

function fromPipe(reader: Command): ReturnType<Measure> {
  const script = `yes ${'x'.repeat(LINE_BYTES - 1)} | head -c ${LINES * LINE_BYTES} | "$@"`
  return run(['sh', '-c', script, 'sh', ...reader, LINES, LINE_BYTES])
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
    contenders: [
      entrant('lines', 'promises', (home) => fromPipe(node(home, 'lines', 'ev'))),
      entrant('getline in C', 'peer', () => fromPipe([compiled('lines')])),
      entrant(READLINE, 'built-in', (home) => fromPipe(node(home, 'lines', 'readline'))),
    ],
    targets: [{ rival: READLINE, timesAsFast: 1 }, { rival: 'getline in C' }],
  },
]
