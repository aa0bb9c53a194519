// pipe VARIANT MEBIBYTES: reads that much from the pipe on its standard input.
import { Socket } from 'node:net'
import { setNonblocking } from '@node-libev/ev/fd'
import { fromFd } from '@node-libev/ev-rx'
import { choose, cpuTime, finish, numbers } from './measure.js'

const [mebibytes = 0] = numbers
let received = 0

function next(chunk: Buffer): void {
  received += chunk.length
}

function complete(): void {
  if (received !== mebibytes * 2 ** 20) throw new Error(`received ${received} bytes`)
  finish({ cpu: (cpuTime() - began) / mebibytes })
}

// net.Socket would do this itself.
setNonblocking(0)
const began = cpuTime()
choose<() => unknown>({
  ev: () => fromFd(0).subscribe({ next, complete }),
  net: () => new Socket({ fd: 0, writable: false }).on('data', next).on('end', complete),
})()
