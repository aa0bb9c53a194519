// ioredis over toSocket, against a real Redis.
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { Redis } from 'ioredis'
import { describe, expect, it } from 'vitest'
import { dial, toSocket } from '../../packages/ev-promise/dist/index.js'
import { closed } from '../../packages/ev-promise/test/socket/support.js'
import { startRedis } from '../support/redis.js'

/** A client whose every connection is ours. */
function clientOf({ host, port, path }) {
  class Connector {
    check = () => true
    async connect() {
      this.socket = toSocket(dial(path ? { path } : { host, port }))
      return this.socket
    }
    disconnect() {
      this.socket?.end()
    }
  }
  return new Redis({ Connector, retryStrategy: () => 10, maxRetriesPerRequest: null }).on('error', () => {})
}

/** Unlike `once`, it goes on waiting after an error. */
const next = (emitter, event) => new Promise((resolve) => emitter.once(event, (...args) => resolve(args)))

describe.each([
  ['TCP', {}],
  ['a Unix socket', { unix: true }],
])('ioredis on %s', (_, where) => {
  it('stores large values, runs a pipeline, and quits', async () => {
    const server = await startRedis(where)
    const redis = clientOf(server)
    const value = randomBytes(8 << 20)
    await redis.set('large', value)
    expect((await redis.getBuffer('large')).equals(value)).toBe(true)
    const counts = await redis.pipeline(Array(5000).fill(['incr', 'count'])).exec()
    expect(counts).toEqual(counts.map((_, index) => [null, index + 1]))
    await Promise.all([redis.quit(), once(redis, 'end')])
    await server.stop()
  })

  it('subscribes again after the server has closed its connection', async () => {
    const server = await startRedis(where)
    const [subscriber, publisher] = [clientOf(server), clientOf(server)]
    await subscriber.subscribe('news')
    await Promise.all([publisher.client('KILL', 'TYPE', 'pubsub'), next(subscriber, 'ready')])
    await subscriber.ping()
    const [heard] = await Promise.all([next(subscriber, 'message'), publisher.publish('news', 'back')])
    expect(heard).toEqual(['news', 'back'])
    await Promise.all([subscriber.quit(), publisher.quit()])
    await server.stop()
  })

  it('is refused while the server is dead, then reconnects and finishes its command', async () => {
    const server = await startRedis(where)
    const redis = clientOf(server)
    await redis.ping()
    const popped = redis.blpop('queue', 0)
    const refused = new Promise((resolve) => redis.on('error', ({ code }) => code === 'ECONNREFUSED' && resolve()))
    await Promise.all([server.stop(), closed(redis.stream), refused])
    const restarted = await server.restart()
    const producer = clientOf(server)
    await producer.rpush('queue', 'job')
    expect(await popped).toEqual(['queue', 'job'])
    await Promise.all([redis.quit(), producer.quit()])
    await restarted.stop()
  })
})
