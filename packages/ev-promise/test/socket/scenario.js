// Plays one scenario on one kind of socket, against a peer that is a bare descriptor, and records what both ends see.
//
// A scenario is a list of bursts. The steps of a burst are made in one go, and then everything comes to rest. So the
// record does not depend on how busy the machine is.
import { once } from 'node:events'
import { rmSync } from 'node:fs'
import * as net from 'node:net'
import { join } from 'node:path'
import { setImmediate, setTimeout } from 'node:timers/promises'
import * as fd from '@node-libev/ev/fd'
import { Loop } from '@node-libev/ev-promise'
import { turns } from '#support'

/** More than a Unix socket and a stream's buffer take, so that it has to wait. */
const LARGE = 400_000
const PATTERN = Buffer.from(Array.from({ length: 251 }, (_, index) => index))
const SOURCE = Buffer.alloc(LARGE + PATTERN.length, PATTERN)

/** Each side sends one endless pattern, so a byte that is lost, doubled or out of place shows. */
const bytesAt = (offset, size) => SOURCE.subarray(offset % PATTERN.length, (offset % PATTERN.length) + size)

export const NODE = {
  adopt: (number, options) => new net.Socket({ ...options, fd: number }),
  connect: (address, options) => net.connect({ ...address, ...options }),
}

/** One of our streams, as a counterpart to `NODE`. */
export const ours = (make) => ({ adopt: make, connect: (address, options) => make(fd.connect(address), options) })

class Play {
  /** What has happened since the last rest. */
  events = []
  lateCallbacks = []
  controller = new AbortController()
  sent = 0
  received = 0
  writes = 0
  /** Where each write ends, in the pattern. */
  boundaries = new Set([0])
  peer = { fd: -1, sent: 0, received: 0, ended: false }
  /** The peer has closed while bytes of its own were still in the kernel. */
  closedBehindBytes = false

  constructor(kind, { transport, start, allowHalfOpen, flowing }, folder, patience) {
    this.patience = patience
    this.transport = transport
    const address = transport === 'tcp' ? { host: '127.0.0.1', port: 0 } : { path: join(folder, 'socket') }
    this.listener = fd.listen(address)
    if (transport === 'tcp') address.port = fd.localAddress(this.listener).port
    const options = { allowHalfOpen, signal: this.controller.signal }
    this.open = async () => {
      if (start === 'connecting') return void this.watch(kind.connect(address, options), flowing)
      this.peer.fd = fd.connect(address)
      fd.setNoDelay(this.peer.fd)
      let accepted = fd.accept(this.listener)
      for (; accepted < 0; accepted = fd.accept(this.listener)) await setImmediate()
      this.watch(kind.adopt(accepted, options), flowing)
    }
  }

  watch(socket, flowing) {
    this.socket = socket.setNoDelay()
    for (const name of ['connect', 'ready', 'end', 'drain', 'finish', 'timeout']) socket.on(name, () => this.note(name))
    socket.on('error', ({ code }) => this.note(`error ${code}`))
    socket.on('close', (hadError) => this.note(`close ${hadError}`))
    if (flowing) this.resume()
  }

  note(event) {
    this.events.push(event)
  }

  onData = (chunk) => {
    if (!chunk.equals(bytesAt(this.received, chunk.length))) this.note('wrong bytes')
    this.received += chunk.length
    if (this.events.at(-1) !== 'data') this.note('data')
    this.socket.emit('heard')
  }

  nextBytes(size) {
    // TCP decides by timers and by memory how much it takes, so it is never filled.
    const bytes = bytesAt(this.sent, size === 'large' ? (this.transport === 'tcp' ? 1000 : LARGE) : size)
    this.sent += bytes.length
    this.boundaries.add(this.sent)
    return bytes
  }

  // The steps of the socket's user

  write(size) {
    const name = `write ${this.writes++}`
    const wantsMore = this.socket.write(this.nextBytes(size), (error) => {
      // What Node tells these callbacks, and when, differs between its versions.
      if (this.socket.destroyed) return void this.lateCallbacks.push(name)
      this.note(`${name} ${error ? error.code : 'done'}`)
      this.socket.emit('written')
    })
    this.note(`${name} returned ${wantsMore}`)
  }

  end(size) {
    this.socket.end(size ? this.nextBytes(size) : undefined)
  }

  resume() {
    this.socket.off('data', this.onData).on('data', this.onData).resume()
  }

  call(method) {
    this.socket[method]()
  }

  fail() {
    this.socket.destroy(Object.assign(new Error('given up'), { code: 'GIVEN_UP' }))
  }

  reset() {
    // Node throws for a socket that is being shut down.
    if (this.transport === 'tcp' && !this.socket.writableEnded && !this.socket.destroyed) this.socket.resetAndDestroy()
  }

  abort() {
    this.controller.abort()
  }

  on(event, [step, ...args]) {
    this.socket.once(event, () => this[step](...args))
  }

  async timeout() {
    if (this.socket.destroyed) return
    const waiting = new AbortController()
    await Promise.race([
      once(this.socket.setTimeout(1), 'timeout', waiting),
      setTimeout(10_000, undefined, waiting).then(() => this.note('no timeout')),
    ]).catch(() => {})
    waiting.abort()
    this.socket.setTimeout(0)
  }

  // The steps of the peer

  peerWrites(size) {
    const { peer } = this
    if (peer.fd < 0 || peer.ended) return
    try {
      const bytes = bytesAt(peer.sent, size === 'large' ? (this.transport === 'tcp' ? 1000 : 100_000) : size)
      peer.sent += Math.max(0, fd.writeNow(peer.fd, bytes))
    } catch {
      // The socket has closed.
    }
  }

  /** Returns whether there was anything to read. */
  peerReads() {
    const { peer } = this
    const before = peer.received
    try {
      while (peer.fd >= 0 && !peer.saw) {
        const chunk = fd.readChunk(peer.fd)
        if (chunk === null) peer.saw = 'the end'
        if (!chunk) break
        if (!chunk.equals(bytesAt(peer.received, chunk.length))) this.note('wrong bytes at the peer')
        peer.received += chunk.length
      }
    } catch ({ code }) {
      peer.saw = code
    }
    return peer.received > before
  }

  peerEnds() {
    if (this.peer.fd < 0) return
    this.peer.ended = true
    try {
      fd.shutdown(this.peer.fd)
    } catch {
      // The socket has reset the connection.
    }
  }

  /** This resets the connection if the peer has left bytes unread. */
  peerCloses() {
    if (this.peer.fd < 0) return
    this.closedBehindBytes = this.socket?.bytesRead < this.peer.sent
    fd.close(this.peer.fd)
    this.peer.fd = -1
  }

  peerResets() {
    if (this.peer.fd >= 0) fd.configureSocket(this.peer.fd, { linger: 0 })
    this.peerCloses()
  }

  // Between bursts

  /** Waits until some turns of both loops have passed with nothing new. With `peerReads`, the peer takes all meanwhile. */
  async rest(peerReads) {
    const progress = () => `${this.events.length} ${this.socket.bytesRead} ${this.socket.writableLength}`
    for (let quiet = 0; quiet < 3; ) {
      const before = progress()
      const read = peerReads && this.peerReads()
      if (this.patience) await setTimeout(this.patience)
      await turns(Loop.default(), 1)
      quiet = read || progress() !== before ? 0 : quiet + 1
    }
  }

  takeRecord() {
    const { socket, peer, events, received, closedBehindBytes } = this
    const lateCallbacks = this.lateCallbacks.splice(0).sort()
    this.events = []
    const { readyState, connecting, pending, destroyed, writableCorked } = socket
    // How much of a write the kernel took before it was full depends on how that was cut into system calls.
    const whole = Math.max(...[...this.boundaries].filter((boundary) => boundary <= peer.received))
    const state = { readyState, connecting, pending, destroyed, writableCorked }
    if (!destroyed) Object.assign(state, { bytesWritten: socket.bytesWritten, unwritten: socket.writableLength })
    return { events, lateCallbacks, received, state, peerReceived: whole, peerSaw: peer.saw, closedBehindBytes }
  }
}

/** Resolves with a record for each burst. `patience` is how many milliseconds each turn of a rest lasts. */
export async function play(kind, scenario, folder, patience = 0) {
  const run = new Play(kind, scenario, folder, patience)
  const records = []
  try {
    await run.open()
    for (const [index, { steps, afterwards }] of scenario.bursts.entries()) {
      for (const [step, ...args] of steps) run[step](...args)
      await run.rest(false)
      if (index === 0 && scenario.start === 'connecting' && !run.socket.destroyed) {
        run.peer.fd = fd.accept(run.listener)
        if (run.peer.fd >= 0) fd.setNoDelay(run.peer.fd)
      }
      if (afterwards === 'timeout') await run.timeout()
      if (afterwards === 'peerReads') await run.rest(true)
      records.push(run.takeRecord())
    }
    run.socket.destroy()
    await run.rest(true)
    return [...records, run.takeRecord()]
  } finally {
    run.socket?.destroy()
    run.peerCloses()
    fd.close(run.listener)
    rmSync(join(folder, 'socket'), { force: true })
  }
}
