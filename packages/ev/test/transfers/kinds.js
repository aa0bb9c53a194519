// Each kind of descriptor, with a peer that the test controls.
//
// `input()` gives `{ fd, send(bytes), end() }`, and `output()` gives `{ fd, receive(), hangUp() }`, where `receive`
// returns what has arrived, if anything. What a kind cannot do is missing.
import { execFileSync } from 'node:child_process'
import { constants, openSync, writeSync } from 'node:fs'
import { join } from 'node:path'
import { Loop, READ } from '@node-libev/ev'
import * as fd from '@node-libev/ev/fd'
import { descriptorsMatching, fifoPath, folder, owned, pipe, pty } from '#support'

const { O_NONBLOCK, O_RDONLY, O_WRONLY } = constants

export function ready(number, events) {
  const loop = new Loop({ attach: false })
  loop.io(number, events, (io) => io.stop())
  loop.run()
  loop.destroy()
}

const from = (near, far) => ({ fd: near, send: (bytes) => fd.write(far, bytes), end: () => fd.close(far) })
const to = (near, far) => ({ fd: near, receive: () => fd.readChunk(far), hangUp: () => fd.close(far) })
const bothWays = (pair) => ({ input: () => from(...pair()), output: () => to(...pair()) })
const sockets = (type) => () => fd.socketpair({ type }).map(owned)

export function tcp() {
  const listener = fd.listen({ port: 0 })
  const client = owned(fd.connect(fd.localAddress(listener)))
  ready(listener, READ)
  const server = owned(fd.accept(listener))
  fd.close(listener)
  // Small buffers fill sooner.
  for (const end of [client, server]) fd.configureSocket(end, { sendBufferSize: 65536, receiveBufferSize: 65536 })
  return [server, client]
}

function fifo() {
  const path = fifoPath()
  const reader = owned(openSync(path, O_RDONLY | O_NONBLOCK))
  return [reader, () => owned(openSync(path, O_WRONLY | O_NONBLOCK))]
}

/** The writer comes only when there is something to send. */
function fifoInput() {
  const [reader, openWriter] = fifo()
  let writer
  const connected = () => {
    writer ??= openWriter()
    return writer
  }
  return { fd: reader, send: (bytes) => fd.write(connected(), bytes), end: () => fd.close(connected()) }
}

function fifoOutput() {
  const [reader, openWriter] = fifo()
  return to(openWriter(), reader)
}

function udp() {
  const bound = owned(fd.listen({ port: 0, type: 'datagram' }))
  return [bound, owned(fd.connect({ ...fd.localAddress(bound), type: 'datagram' }))]
}

function file() {
  const path = join(folder(), 'file')
  const writer = owned(openSync(path, 'w'))
  return [owned(openSync(path, 'r')), writer]
}

/** Node cannot make one, but an `Async` watcher has one that can be duplicated. */
export function eventfd() {
  const all = () => descriptorsMatching(/\[eventfd\]/).map(({ number }) => number)
  const loop = new Loop({ attach: false })
  const before = all()
  loop.async(() => {})
  const counter = fd.duplicate(all().find((number) => !before.includes(number)))
  loop.destroy()
  return [owned(counter), owned(fd.duplicate(counter))]
}

/** The read modes of termios(3). */
const MODES = {
  canonical: ['icanon'],
  'MIN 0, TIME 0': ['min', '0', 'time', '0'],
  'MIN 0, TIME 1': ['min', '0', 'time', '1'],
  'MIN 4, TIME 0': ['min', '4', 'time', '0'],
  'MIN 4, TIME 1': ['min', '4', 'time', '1'],
}

export function terminal(mode) {
  const [controller, side] = pty({ raw: true })
  execFileSync('stty', MODES[mode], { stdio: [side, 'ignore', 'inherit'], env: { PATH: process.env.PATH } })
  // Node has made the child's standard input a blocking one.
  fd.setNonblocking(side)
  return [controller, side]
}

const terminals = Object.keys(MODES).flatMap((mode) => {
  // It differs from the canonical kind only in what the kernel answers to a read.
  const shared = { isTerminal: true, isVariant: mode !== 'canonical' }
  return [
    // A hang-up discards what the terminal has not read.
    [`terminal (${mode})`, { ...bothWays(() => terminal(mode).reverse()), ...shared, endDiscards: true }],
    [`pty controller (${mode})`, { ...bothWays(() => terminal(mode)), ...shared, holdsLines: mode === 'canonical' }],
  ]
})

export const KINDS = {
  pipe: { input: () => from(...pipe()), output: () => to(...pipe().reverse()) },
  FIFO: { input: fifoInput, output: fifoOutput },
  'TCP socket': bothWays(tcp),
  'Unix stream socket': bothWays(sockets('stream')),
  'Unix seqpacket socket': { ...bothWays(sockets('seqpacket')), hasMessages: true },
  'Unix datagram socket': { ...bothWays(sockets('datagram')), hasMessages: true, endless: true },
  'UDP socket': {
    input: () => from(...udp()),
    output: () => to(...udp().reverse()),
    hasMessages: true,
    endless: true,
    neverFull: true,
  },
  ...Object.fromEntries(terminals),
  'regular file': {
    input() {
      const [reader, writer] = file()
      return { fd: reader, send: (bytes) => writeSync(writer, bytes), end() {} }
    },
    output: () => to(...file().reverse()),
    neverEmpty: true,
    neverFull: true,
    isFile: true,
  },
  '/dev/null': {
    input: () => ({ fd: owned(openSync('/dev/null', 'r')), end() {} }),
    output: () => ({ fd: owned(openSync('/dev/null', 'w')) }),
    neverEmpty: true,
    neverFull: true,
    discards: true,
  },
  eventfd: { ...bothWays(eventfd), isCounter: true, endless: true, neverFull: true },
}
