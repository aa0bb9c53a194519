// node main.js [PORT]: talks to the Redis on this machine.
import { createRequire } from 'node:module'
import { Loop } from '@node-libev/ev'

const redis = createRequire(import.meta.url)('./build/Release/redis.node')

const connection = redis.connect(Loop.default().external(), '127.0.0.1', Number(process.argv[2] ?? 6379))
console.log(await redis.command(connection, ['PING']))
console.log(await redis.command(connection, ['ECHO', 'hello from C']))
redis.disconnect(connection)
