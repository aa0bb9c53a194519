import { get } from 'node:http'
import { connect as connectHttp2 } from 'node:http2'
import type { Socket } from 'node:net'
import { connect as connectTls } from 'node:tls'
import { dial, toDuplex, toReadable, toSocket } from '@node-libev/ev-promise'
import { expectTypeOf } from 'vitest'

const createConnection = () => toSocket(dial({ host: 'localhost', port: 80 }))
get({ createConnection })
connectTls({ socket: createConnection() })
connectHttp2('http://localhost', { createConnection })

expectTypeOf(toSocket(3, { allowHalfOpen: true })).toEqualTypeOf<Socket>()
expectTypeOf(toDuplex(3, { allowHalfOpen: false, autoClose: true }).remotePort).toEqualTypeOf<number | undefined>()
toReadable(3, { autoClose: true })

// @ts-expect-error: a socket always closes its descriptor
toSocket(3, { autoClose: false })
