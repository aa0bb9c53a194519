// Servers, in each layer.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { baseline, compiled, fetched } from '../paths.js'
import { type Command, idleMemory, inBulk, node, underLoad } from '../processes.js'
import { C, type Contender, entrant, grouped, type Measure, NET, type Target, type Workload } from '../workload.js'
import { descriptorFloors } from './floors.js'

interface Server extends Omit<Contender, 'measure'> {
  command: ((home: string) => Command) | false
}

function server(name: string, side: Contender['side'], program: string, variant: string): Server {
  return { name, side, command: (home) => node(home, program, variant) }
}

const bunPath = join(fetched('bun'), 'bin/bun')
const bun: Server = {
  name: 'Bun',
  side: 'peer',
  command: existsSync(bunPath) && (() => [bunPath, baseline('bun-echo.js')]),
}
const inC: Server = { name: C, side: 'peer', command: () => [compiled('echo')] }
const net = server(NET, 'built-in', 'echo', 'net')
const onread = server('node:net with onread', 'built-in', 'echo', 'onread')
const forAwait = server('node:net with for await', 'built-in', 'echo-adapters', 'for-await')
const pipeline = server('node:net with pipeline', 'built-in', 'echo-adapters', 'pipeline')
const proactor = server('proactor', 'proactor', 'echo', 'ev')
const chunks = server('chunks and write', 'promises', 'echo-adapters', 'chunks')
const copy = server('copy', 'promises', 'echo-adapters', 'copy')
const splice: Server = { name: 'splice in C', side: 'peer', command: () => [compiled('splice-echo')] }
const streams = [
  server('toReadable and toWritable', 'streams', 'echo-adapters', 'streams'),
  server('toDuplex', 'streams', 'echo-adapters', 'duplex'),
]
const duplexOnData = server('toDuplex with a data handler', 'streams', 'echo-adapters', 'duplex-on-data')
const rx = server('fromFd and writeTo', 'RxJS', 'echo-adapters', 'rx')

function entrants(servers: Server[], measure: (command: Command) => ReturnType<Measure>): Contender[] {
  return servers.map(({ name, side, command }) => entrant(name, side, command && ((home) => measure(command(home)))))
}

function echo(name: string, connections: number, servers: Server[], targets: Target[]): Workload {
  return {
    name: `echo-${name}`,
    title: `1 KiB echo, ${grouped(connections)} connections`,
    figure: 'cpu',
    unit: 'µs per round trip',
    takesTurns: true,
    descriptors: connections,
    contenders: entrants(servers, (command) => underLoad(command, 'load', connections, 1024)),
    targets,
  }
}

function proactorEcho(connections: number): Workload {
  return echo(
    String(connections),
    connections,
    [proactor, inC, net, onread, bun],
    [
      { rival: C, atMost: 1.25 },
      { rival: NET, timesAsFast: 2.5 },
      { rival: onread.name, timesAsFast: 1 },
      { rival: bun.name, timesAsFast: 1 },
    ],
  )
}

const dgrams = [
  server('node:dgram', 'built-in', 'udp-echo', 'dgram'),
  server('node:dgram with its own lookup', 'built-in', 'udp-echo', 'dgram-direct'),
]

const udpEcho: Workload = {
  name: 'echo-udp',
  title: '1 KiB UDP echo, 64 clients',
  figure: 'cpu',
  unit: 'µs per round trip',
  takesTurns: true,
  contenders: entrants(
    [
      server('messages and send', 'promises', 'udp-echo', 'ev'),
      { ...inC, command: () => [compiled('udp-echo')] },
      ...dgrams,
    ],
    // That many datagrams fit a socket's default receive buffer.
    (command) => underLoad(command, 'udp-load', 64, 1024),
  ),
  targets: [...dgrams.map(({ name }) => ({ rival: name, timesAsFast: 1.3 })), { rival: C, atMost: undefined }],
}

const largeLoad = (command: Command) => underLoad(command, 'load', 1, 65_536)

export const echoes: Workload[] = [
  proactorEcho(200),
  echo('chunks', 200, [chunks, forAwait], [{ rival: forAwait.name, timesAsFast: 1.5 }]),
  echo('streams', 200, [...streams, pipeline], [{ rival: pipeline.name, timesAsFast: 1.2 }]),
  echo('rx', 200, [rx, net], [{ rival: NET }]),
  proactorEcho(8192),
  {
    name: 'echo-1',
    title: '64 KiB echo, 1 connection',
    figure: 'cpu',
    unit: 'µs per round trip',
    takesTurns: true,
    contenders: [
      ...entrants([proactor, inC], largeLoad),
      ...descriptorFloors((variant) => (home) => largeLoad(node(home, 'echo', variant))),
    ],
    targets: [{ rival: C, atMost: 1.25 }],
  },
  udpEcho,
  {
    name: 'copy-bulk',
    title: '512 MiB echo, 1 connection',
    figure: 'cpu',
    unit: 'µs per MiB',
    takesTurns: true,
    contenders: entrants([copy, splice, pipeline], (command) => inBulk(command, 512)),
    targets: [
      { rival: pipeline.name, timesAsFast: 5 },
      { rival: splice.name, atMost: 1.5 },
    ],
  },
  {
    ...echo(
      'copy',
      1000,
      [copy, chunks, inC],
      [
        { rival: chunks.name, ours: [copy.name], timesAsFast: 1 },
        { rival: C, ours: [copy.name], atMost: undefined },
      ],
    ),
    name: 'copy-messages',
  },
  {
    name: 'connection-memory',
    title: 'Memory of 10,000 idle connections',
    figure: 'bytes',
    unit: 'bytes per connection',
    descriptors: 10_000,
    contenders: entrants([proactor, chunks, copy, duplexOnData, ...streams, rx, net, forAwait, pipeline], (command) =>
      idleMemory(command, 10_000),
    ),
    targets: [
      { rival: NET, ours: [proactor.name], atMost: 1 / 3 },
      { rival: NET, ours: [chunks, duplexOnData, rx].map(({ name }) => name), atMost: 1 },
      { rival: forAwait.name, ours: [chunks.name], atMost: 1 },
      { rival: chunks.name, ours: [copy.name], atMost: 1 },
      // Node's pipeline weighs more than a socket does, so what uses it is set against a socket that uses it too.
      { rival: pipeline.name, ours: streams.map(({ name }) => name), atMost: 1 },
    ],
  },
]
