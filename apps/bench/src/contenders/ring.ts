// ring VARIANT PAIRS ACTIVE WARMUP HOPS: each readable socket passes its byte to the next pair.
import { readSync, writeSync } from 'node:fs'
import { createRequire } from 'node:module'
import { Socket, type SocketConstructorOpts } from 'node:net'
import { Io, READ } from '@node-libev/ev'
import { read, socketpair, write } from '@node-libev/ev/fd'
import { fetched } from '../paths.js'
import { type Hosting, loadFloor } from './floor.js'
import { choose, cpuTime, finish, numbers } from './measure.js'

const [pairs = 0, active = 0, warmup = 0, measured = 0] = numbers
const ends = Array.from({ length: pairs }, () => socketpair())
const links = ends.map(([from], index) => ({ from, to: ends[(index + 1) % pairs]?.[1] ?? -1 }))
const byte = Buffer.alloc(1)
let hops = 0
let began = 0

function count(): void {
  if (++hops === warmup) began = cpuTime()
  if (hops === warmup + measured) finish({ cpu: (cpuTime() - began) / measured })
}

class Link {
  readonly io = new Io().set(this, this.onReadable)
  readonly to: number

  constructor(from: number, to: number) {
    this.to = to
    this.io.start(from, READ)
  }

  onReadable(io: Io): void {
    if (read(io.fd, byte) !== 1 || write(this.to, byte) !== 1) throw new Error('a byte was lost')
    count()
  }
}

function floor(hosting: Hosting): void {
  const { watch, receive, transmit, run } = loadFloor()
  const nextOf = new Int32Array(Math.max(...ends.flat()) + 1)
  for (const { from, to } of links) {
    nextOf[from] = to
    watch(from)
  }
  run(hosting, (fd) => {
    if (receive(fd, 1) !== 1 || transmit(nextOf[fd] as number, 0, 1) !== 1) throw new Error('a byte was lost')
    count()
  })
}

for (let index = 0; index < active; index++) writeSync(links[index * Math.floor(pairs / active)]?.to ?? -1, byte)

choose({
  ev() {
    for (const { from, to } of links) new Link(from, to)
  },
  // onread spares it a buffer and a stream event for each byte.
  net() {
    for (const { from, to } of links) {
      const next = new Socket({ fd: to, readable: false })
      const callback = () => {
        next.write(byte)
        count()
      }
      new Socket({ fd: from, writable: false, onread: { buffer: byte, callback } } as SocketConstructorOpts).resume()
    }
  },
  epoll() {
    const { Epoll } = createRequire(import.meta.url)(fetched('epoll'))
    const nextOf: number[] = []
    const poller = new Epoll((_error: unknown, fd: number) => {
      readSync(fd, byte, 0, 1, null)
      writeSync(nextOf[fd] as number, byte)
      count()
    })
    for (const { from, to } of links) {
      nextOf[from] = to
      poller.add(from, Epoll.EPOLLIN)
    }
  },
  floor: () => floor('attached'),
  'blocking-floor': () => floor('blocking'),
})()
