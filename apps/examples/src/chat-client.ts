// chat-client PORT [HOST]: sends what is typed to a chat server, and prints what comes, until either side has had enough.
import { copy, dial, shutdown } from '@node-libev/ev-promise'

const server = await dial({ port: Number(process.argv[2]), host: process.argv[3] ?? 'localhost' }, { timeout: 10_000 })
// Waiting for the keyboard does not keep the process alive, so it ends when the server hangs up.
copy(0, server, { ref: false }).then(() => shutdown(server), console.error)
await copy(server, 1)
