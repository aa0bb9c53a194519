// A program for serialport and modbus-serial. Its arguments are two ports with a cable between them.
const { once } = require('node:events')
const { readFileSync } = require('node:fs')
const { basename } = require('node:path')
const Modbus = require('modbus-serial')
const { ReadlineParser, SerialPort } = require('serialport')

const [near, far] = process.argv.slice(2)
const closed = (port) => new Promise((resolve) => port.close(resolve))

async function lines() {
  const [sender, receiver] = [near, far].map((path) => new SerialPort({ path, baudRate: 115200 }))
  await Promise.all([once(sender, 'open'), once(receiver, 'open')])
  sender.write('21 °C\r\n')
  console.log(...(await once(receiver.pipe(new ReadlineParser({ delimiter: '\r\n' })), 'data')))
  await Promise.all([sender, receiver].map(closed))
}

async function registers() {
  const line = { baudRate: 19200, parity: 'even' }
  const server = new Modbus.ServerSerial({ getHoldingRegister: (address) => address * 2 }, { path: far, ...line })
  await once(server, 'initialized')
  const client = new Modbus()
  await client.connectRTUBuffered(near, line)
  console.log((await client.readHoldingRegisters(20, 3)).data.join())
  await Promise.all([client, server].map(closed))
}

lines()
  .then(registers)
  .then(() => {
    const addons = new Set(readFileSync('/proc/self/maps', 'utf8').match(/\S+\.node$/gm))
    console.log([...addons].map((file) => basename(file)).join())
  })
