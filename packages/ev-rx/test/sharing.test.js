// Subscriptions that share a descriptor with each other, or with another layer.
import { AsyncLocalStorage } from 'node:async_hooks'
import { openSync } from 'node:fs'
import { readChunk } from '@node-libev/ev/fd'
import { fromFd, writeTo } from '@node-libev/ev-rx'
import { firstValueFrom, map, of, repeat, take } from 'rxjs'
import { expect, it } from 'vitest'
import { defer, owned, pipe, socketpair, withCode } from '#support'
import { toWritable } from '../../ev-promise/dist/index.js'

it('each are notified in their own async context', async () => {
  const user = new AsyncLocalStorage()
  defer(() => user.disable())
  const [near, far] = socketpair()
  const storeAt = (source) => firstValueFrom(source.pipe(map(() => user.getStore())))
  const writes = (bytes) => storeAt(of(bytes).pipe(writeTo(near)))
  const stores = [
    user.run('first', writes, Buffer.alloc(300_000)),
    user.run('second', writes, 'x'),
    user.run('third', storeAt, fromFd(far)),
    user.run('fourth', storeAt, fromFd(far)),
  ]
  const rest = fromFd(far).subscribe()
  defer(() => rest.unsubscribe())
  expect(await Promise.all(stores)).toEqual(['first', 'second', 'third', 'fourth'])
})

it("writeTo does not overtake a stream's write", () => {
  const [near, far] = socketpair()
  const stream = toWritable(near)
  defer(() => stream.destroy())
  stream.write('1')
  of('2').pipe(writeTo(near)).subscribe()
  expect(String(readChunk(far))).toBe('12')
})

it('fromFd fails on a descriptor that cannot be read, and so is never ready', async () => {
  await expect(firstValueFrom(fromFd(pipe()[1]))).rejects.toEqual(withCode('EBADF'))
})

it('subscribing again and again to input that never runs dry lets Node run', async () => {
  let count = 0
  const subscription = fromFd(owned(openSync('/dev/zero', 'r')))
    .pipe(take(1), repeat())
    .subscribe(() => count++)
  while (count === 0) await new Promise((resolve) => setImmediate(resolve))
  subscription.unsubscribe()
  expect(count).toBeLessThan(5000)
})
