// Bytes that go one way.
import { intoSink, KEEP_HEAP, node, run } from '../processes.js'
import { entrant, type Measure, type Workload } from '../workload.js'

const [WRITES, BYTES] = [100, 16]

function bursts(variant: string): Measure {
  return (home) => intoSink(node(home, 'bursts', variant, WRITES, BYTES), WRITES * BYTES)
}

function fromPipe(variant: string): Measure {
  const script = 'dd if=/dev/zero bs=64k count=16384 status=none | env "$@"'
  return (home) => run(['sh', '-c', script, 'sh', ...KEEP_HEAP, ...node(home, 'pipe', variant, 1024)])
}

export const transfers: Workload[] = [
  {
    name: 'bursts',
    title: `${BYTES}-byte writes in bursts of ${WRITES}`,
    figure: 'cpu',
    unit: 'µs per write',
    contenders: [
      entrant('proactor', 'proactor', bursts('proactor')),
      entrant('toWritable', 'streams', bursts('streams')),
      entrant('corked net.Socket', 'built-in', bursts('net')),
    ],
    targets: [{ rival: 'corked net.Socket', timesAsFast: 1 }],
  },
  {
    name: 'pipe',
    title: '1 GiB from a pipe',
    figure: 'cpu',
    unit: 'µs per MiB',
    contenders: [entrant('fromFd', 'RxJS', fromPipe('ev')), entrant('net.Socket', 'built-in', fromPipe('net'))],
    targets: [{ rival: 'net.Socket', timesAsFast: 1 }],
  },
]
