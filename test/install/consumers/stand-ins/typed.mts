// A program for both peers' types.
import pty, { type IDisposable, type IPty, type IPtyForkOptions } from 'node-pty'
import { SerialPort } from 'serialport'

const options: IPtyForkOptions = { name: 'vt100', cols: 100, env: process.env }
const terminal: IPty = pty.spawn('stty', ['size'], options)
const listener: IDisposable = terminal.onData((text) => process.stdout.write(text.replace('\r', '')))
terminal.onExit(({ exitCode }) => {
  listener.dispose()
  console.log(exitCode)
})

const port = new SerialPort({ path: '/no/such/port', baudRate: 9600, parity: 'even', vmin: 1, autoOpen: false })
port.port?.set({ lowLatency: true })
// @ts-expect-error
export const wrong = () => new SerialPort({ path: '/no/such/port', baudRate: 'fast' })
