// The calls that hand their arguments to the kernel almost as they are, with junk in each place.
import * as fd from '@node-libev/ev/fd'
import { expect, it } from 'vitest'
import { openDescriptors, pipe } from '#support'
import { pair } from '../../../../test/support/sockets.js'

function detached(View) {
  const memory = new ArrayBuffer(16)
  const view = new View(memory)
  structuredClone(memory, { transfer: [memory] })
  return view
}

function shrunk(View) {
  const memory = new ArrayBuffer(16, { maxByteLength: 16 })
  const view = new View(memory, 8, 8)
  memory.resize(4)
  return view
}

const junk = () => [
  ...[undefined, null, true, '', '1', 1n, Symbol(), {}, [], () => {}, new ArrayBuffer(8)],
  ...[-1, 0.5, 2 ** 31 - 1, 2 ** 32, Number.NaN, Number.POSITIVE_INFINITY],
  ...[new Uint8Array(0), new Float64Array(1), Buffer.alloc(1 << 16)],
  ...[Uint8Array, DataView].flatMap((View) => [detached(View), shrunk(View)]),
]

const [AF_UNIX, SOCK_DGRAM, SOL_SOCKET, SO_BROADCAST, FIONREAD] = [1, 2, 1, 6, 0x541b]

it.each([
  ['ioctl', fd.ioctl, () => [pipe()[0], FIONREAD, new Int32Array(1)]],
  ['socket', (...args) => fd.close(fd.socket(...args)), () => [AF_UNIX, SOCK_DGRAM, 0]],
  ['bind', fd.bind, () => [pair()[0], Uint16Array.of(AF_UNIX)]],
  ['socketOption', fd.socketOption, () => [pair()[0], SOL_SOCKET, SO_BROADCAST, new Int32Array(1)]],
  ['setSocketOption', fd.setSocketOption, () => [pair()[0], SOL_SOCKET, SO_BROADCAST, 1]],
  ['to', (socket, to) => fd.sendMessage(socket, Buffer.alloc(1), { to }), () => [pair('datagram')[0], undefined]],
])('%s works or throws an error with a code, and works afterwards', (_, call, make) => {
  const good = make()
  const before = openDescriptors()
  const uncoded = []
  for (const place of good.keys()) {
    for (const [index, value] of junk().entries()) {
      try {
        call(...good.with(place, value))
      } catch (error) {
        if (!/^E/.test(error.code)) uncoded.push(`junk ${index} in place ${place}: ${error}`)
      }
    }
  }
  call(...good)
  expect([uncoded, openDescriptors()]).toEqual([[], before])
})
