// Bytes that go one way.
import { fromPipe, intoSink, node } from '../processes.js'
import { entrant, type Measure, type Workload } from '../workload.js'

const [BURSTS, WRITES, BYTES] = [40_000, 100, 16]

function bursts(variant: string): Measure {
  return (home) => intoSink(node(home, 'bursts', variant, BURSTS, WRITES, BYTES), WRITES * BYTES)
}

function reader(variant: string): Measure {
  return (home) => fromPipe('dd if=/dev/zero bs=64k count=32768 status=none', node(home, 'pipe', variant, 2048))
}

export const transfers: Workload[] = [
  {
    name: 'bursts',
    title: `${BYTES}-byte writes in bursts of ${WRITES}`,
    figure: 'cpu',
    unit: 'µs per write',
    takesTurns: true,
    contenders: [
      entrant('proactor', 'proactor', bursts('proactor')),
      entrant('toWritable', 'streams', bursts('streams')),
      entrant('corked net.Socket', 'built-in', bursts('net')),
    ],
    targets: [{ rival: 'corked net.Socket', timesAsFast: 1 }],
  },
  {
    name: 'pipe',
    title: '2 GiB from a pipe',
    figure: 'cpu',
    unit: 'µs per MiB',
    takesTurns: true,
    contenders: [entrant('fromFd', 'RxJS', reader('ev')), entrant('net.Socket', 'built-in', reader('net'))],
    targets: [{ rival: 'net.Socket', timesAsFast: 1 }],
  },
]
