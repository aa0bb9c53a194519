// Every queue has a limit.
import { readChunk } from '@node-libev/ev/fd'
import { expect, it } from 'vitest'
import { pipe, withCode } from '#support'
import { fill } from '../../../../test/support/sockets.js'
import * as promise from '../../../ev-promise/dist/index.js'
import { FdWatcher, Write } from '../../dist/internal.js'
import { failure } from './cells.js'

const MOST = 2 ** 20

it('refuses an operation past the limit of one descriptor, and leaves the others waiting', async () => {
  const [from, to] = pipe()
  fill(to)
  // Through the watcher that single calls share, since a million promises and their errors would take seconds.
  const watcher = FdWatcher.shared(to, undefined)
  const [byte, error] = [Buffer.from('x'), new Error('the test is over')]
  let settled = 0
  const owner = { settled: () => settled++ }
  for (let count = 0; count < MOST; count++) watcher.submit(new Write(owner, byte))
  expect(await failure(promise.write(to, 'x'))).toMatchObject({ code: 'ERR_EV_LIMIT', bytesWritten: 0 })
  expect(settled).toBe(0)
  watcher.close(() => error)
  while (readChunk(from));
  await promise.write(to, 'room again')
  expect(String(readChunk(from))).toBe('room again')
})

it('refuses a call of next past the limit of an iterator', async () => {
  const iterator = promise.chunks(pipe()[0])
  for (let count = 0; count <= MOST; count++) iterator.next()
  expect(await failure(iterator.next())).toEqual(withCode('ERR_EV_LIMIT'))
  await iterator.return()
})
