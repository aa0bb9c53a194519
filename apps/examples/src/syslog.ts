// syslog [PATH | PORT]: prints what is logged to a Unix datagram socket, by default ./log.sock, or to a UDP port on
// loopback. Try `logger --socket log.sock hello`. Ctrl-C ends it.
import { rmSync } from 'node:fs'
import { close, listen, localAddress, messages, signalled } from '@node-libev/ev-promise'

const SEVERITIES = ['emerg', 'alert', 'crit', 'err', 'warning', 'notice', 'info', 'debug']

const where = process.argv[2] ?? 'log.sock'
const udp = /^\d+$/.test(where)
const socket = listen({ type: 'datagram', ...(udp ? { port: Number(where) } : { path: where }) })

const stop = new AbortController()
signalled('SIGINT').then(() => stop.abort())
console.log(`listening on ${udp ? `port ${localAddress(socket).port}` : where}`)

try {
  // Any sender could attach descriptors, and those that we took we would have to close.
  for await (const { bytes, truncated } of messages(socket, { maxBytes: 8192, maxFds: 0, signal: stop.signal })) {
    const [, priority = '13', text = ''] = /^(?:<(\d{1,3})>)?(.*)/s.exec(bytes.toString()) ?? []
    const line = text.replaceAll(/\p{Cc}/gu, ' ').trimEnd()
    console.log(`${SEVERITIES[Number(priority) % 8]}: ${line}${truncated ? ' [truncated]' : ''}`)
  }
} catch (error) {
  if (!stop.signal.aborted) throw error
} finally {
  close(socket)
  if (!udp) rmSync(where)
}
