// serial VARIANT ROUND_TRIPS BYTES: asks and is answered through serialport's stream. The device is `cat`, behind a pty.
import { spawn } from 'node:child_process'
import { createRequire } from 'node:module'
import type { Duplex } from 'node:stream'
import { pty, setNonblocking, terminalName } from '@node-libev/ev/fd'
import { LinuxBinding } from '@node-libev/ev-serialport'
import { fetched } from '../paths.js'
import { choose, cpuTime, finish, numbers } from './measure.js'

const [roundTrips = 0, bytes = 0] = numbers
const peer = createRequire(`${fetched('serialport')}/`)
const binding = choose({ ev: () => LinuxBinding, peer: () => peer('@serialport/bindings-cpp').autoDetect() })()

const [device] = pty({ raw: true })
setNonblocking(device, false)
// It ends when this process does, which closes the last descriptor of the other side.
spawn('cat', { stdio: [device, device, 'ignore'] })

const { SerialPortStream } = peer('@serialport/stream')
const port: Duplex = new SerialPortStream({ binding, path: terminalName(device), baudRate: 115200 })
const request = Buffer.alloc(bytes, 'request')
let [done, received, began] = [-roundTrips / 2, 0, 0]

port.on('data', (chunk: Buffer) => {
  if (request.compare(chunk, 0, chunk.length, received, received + chunk.length) !== 0) throw new Error('wrong answer')
  received = (received + chunk.length) % bytes
  if (received > 0) return
  if (++done === 0) began = cpuTime()
  if (done === roundTrips) finish({ cpu: (cpuTime() - began) / roundTrips })
  port.write(request)
})
port.write(request)
