// A socket of another family, on a virtual CAN bus, held against can-utils.
import './support/index.js'
import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { test } from 'node:test'
import { Proactor } from '../../packages/ev/dist/proactor.js'
import * as ev from '../../packages/ev-promise/dist/index.js'
import { canBus, example, run, start, until } from './support/index.js'

const [AF_CAN, SOCK_RAW, CAN_RAW] = [29, 3, 1]
const [SOL_CAN_RAW, CAN_RAW_FILTER, CAN_RAW_LOOPBACK] = [101, 1, 3]

/** `struct sockaddr_can`. The index 0 stands for every bus. */
const addressOf = (index) => Uint32Array.of(AF_CAN, index, 0, 0, 0, 0)

/** `struct can_frame` */
function frameOf(id, hex) {
  const frame = Buffer.alloc(16)
  frame.writeUInt32LE(id)
  frame[4] = frame.write(hex, 8, 'hex')
  return frame
}

function bound(index) {
  const socket = ev.socket(AF_CAN, SOCK_RAW, CAN_RAW)
  ev.bind(socket, addressOf(index))
  return socket
}

function socketOn(t, index) {
  const socket = bound(index)
  t.after(() => ev.close(socket))
  return socket
}

async function candump(t, name) {
  const dump = start(t, ['candump', '-L', name])
  await until(() => readFileSync('/proc/net/can/rcvlist_all', 'utf8').includes(`   ${name} `))
  return dump
}

test('tells which bus a frame of cansend came from, and answers on that one for candump to see', async (t) => {
  const [first, second] = [canBus(t), canBus(t, 'vcan1')]
  const socket = socketOn(t, 0)
  run('cansend', first.name, '001#01')
  run('cansend', second.name, '123#BEEF')
  const dump = await candump(t, second.name)
  const messages = [await ev.receive(socket), await ev.receive(socket)]
  assert.deepEqual(
    messages.map(({ bytes, from }) => [bytes, from.readUInt16LE(0), from.readInt32LE(4)]),
    [
      [frameOf(1, '01'), AF_CAN, first.index],
      [frameOf(0x123, 'beef'), AF_CAN, second.index],
    ],
  )
  await ev.send(socket, frameOf(0x321, 'cafe'), { to: messages[1].from })
  await dump.until(/vcan1 321#CAFE/)
})

test('sets and reads the options of its family', async (t) => {
  const { name, index } = canBus(t)
  const socket = socketOn(t, index)
  assert.equal(ev.socketOption(socket, SOL_CAN_RAW, CAN_RAW_LOOPBACK), 1)
  ev.setSocketOption(socket, SOL_CAN_RAW, CAN_RAW_FILTER, Uint32Array.of(0x200, 0x700))
  const filters = new Uint32Array(4)
  assert.deepEqual([ev.socketOption(socket, SOL_CAN_RAW, CAN_RAW_FILTER, filters), ...filters], [8, 0x200, 0x700, 0, 0])
  for (const frame of ['100#01', '2FF#02']) run('cansend', name, frame)
  assert.deepEqual(await ev.read(socket), frameOf(0x2ff, '02'))
})

test('the proactor adopts it, and keeps its frames apart', async (t) => {
  const { name, index } = canBus(t)
  const dump = await candump(t, name)
  const proactor = new Proactor()
  t.after(() => proactor.close())
  const conn = proactor.adopt(bound(index))
  for (const id of [1, 2]) proactor.write(null, conn, frameOf(id, 'aa'))
  for (const id of [3, 4]) {
    proactor.read(null, conn)
    run('cansend', name, `00${id}#BB`)
  }
  const read = []
  while (read.length < 2) {
    for (const { operation, error, buffer, size } of await proactor.waitIO()) {
      assert.ifError(error)
      if (operation === 'read') read.push(Buffer.from(buffer.subarray(0, size)))
    }
  }
  assert.deepEqual(read, [frameOf(3, 'bb'), frameOf(4, 'bb')])
  await dump.until(/001#AA\n[\s\S]*002#AA/)
})

test('a bus that goes away ends the wait', async (t) => {
  const { name, index } = canBus(t)
  const waiting = ev.read(socketOn(t, index))
  run('ip', 'link', 'delete', name)
  await assert.rejects(waiting, { code: /^(ENODEV|ENETDOWN)$/ })
})

test('the example prints what cansend was given', async (t) => {
  const { name } = canBus(t)
  const program = start(t, example('can-dump', name))
  await program.until(/listening/)
  const frames = ['123#DEADBEEF', '000#', '1F334455#1122334455667788', '7FF#R', `213##1${'AB'.repeat(12)}`]
  for (const frame of frames) run('cansend', name, frame)
  await program.until(/213##.*\n/)
  // Newer kernels mark each CAN FD frame with the flag 4.
  assert.deepEqual(program.output.stdout.replace('##5', '##1').trim().split('\n'), frames)
})
