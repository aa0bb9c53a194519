import { receiveMessage } from '@node-libev/ev/fd'
import { close, fromMessages, localAddress, sendMessage } from '@node-libev/ev-rx'
import { firstValueFrom, map, toArray } from 'rxjs'
import { expect, it } from 'vitest'
import { openDescriptors, owned, pipe, turns, withCode } from '#support'
import { pair, udp } from '../../../test/support/sockets.js'

const X = Buffer.from('x')

it('emits each message, an empty one too, and completes at the end', async () => {
  const [near, far] = pair('seqpacket')
  for (const word of ['abc', '', 'b', '']) sendMessage(near, Buffer.from(word))
  close(near)
  const summary = map(({ bytes, truncated }) => `${bytes}${truncated ? '...' : ''}`)
  expect(await firstValueFrom(fromMessages(far, { maxBytes: 2 }).pipe(summary, toArray()))).toEqual([
    'ab...',
    '',
    'b',
    '',
  ])
})

it('tells the sender', async () => {
  const [sender, receiver] = [udp(), udp()]
  const first = firstValueFrom(fromMessages(receiver))
  sendMessage(sender, X, { to: localAddress(receiver) })
  expect(await first).toEqual({ bytes: X, from: localAddress(sender), fds: [], truncated: false })
})

it('takes no message and no descriptor after an unsubscribe', async () => {
  const [near, far] = pair('datagram')
  for (const word of ['1', '2']) sendMessage(near, Buffer.from(word), { fds: [near] })
  const before = openDescriptors()
  fromMessages(far).subscribe().unsubscribe()
  const first = await firstValueFrom(fromMessages(far))
  await turns()
  expect(openDescriptors()).toBe(before + 1)
  expect([first, receiveMessage(far)].map(({ bytes, fds }) => [String(bytes), fds.map(owned).length])).toEqual([
    ['1', 1],
    ['2', 1],
  ])
})

it('fails when the socket is closed', async () => {
  const socket = udp()
  const first = firstValueFrom(fromMessages(socket))
  close(socket)
  await expect(first).rejects.toEqual(withCode('EBADF'))
})

it.each([
  [() => fromMessages('socket'), 'ERR_INVALID_ARG_TYPE'],
  [() => fromMessages(udp(), null), 'ERR_INVALID_ARG_TYPE'],
  [() => fromMessages(udp(), { maxFds: 0.5 }), 'ERR_OUT_OF_RANGE'],
  [() => fromMessages(udp(), { priority: 'high' }), 'ERR_INVALID_ARG_TYPE'],
  [() => fromMessages(pipe()[0]), 'ENOTSOCK'],
])('sends misuse %# to the error channel', async (make, code) => {
  await expect(firstValueFrom(make())).rejects.toEqual(withCode(code))
})
