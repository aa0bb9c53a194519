// The errors that the kernel documents and that a test cannot provoke are injected.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { systemError } from '@node-libev/ev/errors'
import { expect, it } from 'vitest'
import { commandOf, compile, folder, outputOf, start } from '#support'

function printedWithFailures(main, ...args) {
  const library = compile(join(import.meta.dirname, '../../programs/failing-sockets.cc'), '-shared', '-fPIC')
  const env = { ...process.env, LD_PRELOAD: `${process.env.LD_PRELOAD ?? ''} ${library}` }
  return outputOf(start(commandOf(main, ...args), { env }).ended)
}

const ERRNOS = Object.fromEntries(
  ['errno-base.h', 'errno.h']
    .flatMap((name) => [
      ...readFileSync(`/usr/include/asm-generic/${name}`, 'utf8').matchAll(/define\s+(E\w+)\s+(\d+)/g),
    ])
    // Node's name for this one has always been ours.
    .map(([, name, number]) => [name === 'EOPNOTSUPP' ? 'ENOTSUP' : name, Number(number)]),
)

it("gives every errno of the kernel's headers its name", () => {
  expect(Object.keys(ERRNOS).length).toBeGreaterThan(130)
  expect(Object.values(ERRNOS).map((number) => systemError(-number, 'read').code)).toEqual(Object.keys(ERRNOS))
  expect([41, 4000].map((number) => systemError(-number, 'read').code)).toEqual(['UNKNOWN', 'UNKNOWN'])
})

it('turns every errno of every socket call into an error, and leaks no descriptor', async () => {
  const output = await printedWithFailures(async (errnos) => {
    const [near] = fd.socketpair()
    const udp = fd.listen({ port: 0, type: 'datagram' })
    const to = { ...fd.localAddress(udp), type: 'datagram' }
    const byte = Buffer.alloc(1)
    const calls = [
      ['socket', () => fd.listen({ port: 0 })],
      ['setsockopt', () => fd.listen({ port: 0 })],
      ['bind', () => fd.listen({ port: 0 })],
      ['listen', () => fd.listen({ port: 0 })],
      ['socket', () => fd.connect(to)],
      ['connect', () => fd.connect(to), 'EINTR', 'EINPROGRESS'],
      ['socketpair', () => fd.socketpair()],
      ['shutdown', () => fd.shutdown(near)],
      ['getsockname', () => fd.localAddress(udp)],
      ['getpeername', () => fd.remotePath(near)],
      ['getsockopt', () => fd.checkConnected(near)],
      ['getsockopt', () => fd.peerCredentials(near)],
      ['setsockopt', () => fd.configureSocket(udp, { broadcast: false })],
      ['sendto', () => fd.sendMessage(near, byte), 'EINTR', 'EAGAIN'],
      ['sendmsg', () => fd.sendMessage(near, byte, { fds: [udp] }), 'EINTR', 'EAGAIN'],
      ['recvmsg', () => fd.receiveMessage(near), 'EINTR', 'EAGAIN'],
    ]
    const before = fs.readdirSync('/proc/self/fd').length
    for (const [syscall, call, ...harmless] of calls) {
      for (const [code, errno] of Object.entries(errnos)) {
        process.env[`FAIL_${syscall}`] = errno
        if (!harmless.includes(code)) assert.throws(call, { code, errno: -errno })
        else if (syscall === 'connect') fd.close(call())
        else call()
      }
    }
    console.log(fs.readdirSync('/proc/self/fd').length - before)
  }, ERRNOS)
  expect(output).toBe('0')
})

it('counts a socket that has connected to itself as refused, and leaves the port free', async () => {
  const output = await printedWithFailures(async () => {
    for (const host of ['127.0.0.2', '::1']) {
      const listener = fd.listen({ host, port: 0 })
      const address = fd.localAddress(listener)
      const refusal = { code: 'ECONNREFUSED', message: new RegExp(`${host} port ${address.port}`) }
      fd.close(listener)

      process.env.SAME_PORT = 1
      const client = fd.connect(address)
      await promise.writable(client)
      assert.deepEqual([fd.localAddress(client), fd.remoteAddress(client)], [address, address])
      assert.throws(() => fd.checkConnected(client), refusal)
      assert.throws(() => fd.checkConnected(client), { code: 'ENOTCONN' })
      assert.throws(() => fd.writeNow(client, Buffer.from('x')), { code: 'EPIPE' })
      fd.close(client)

      process.env.SAME_PORT = 1
      await assert.rejects(promise.dial(address), refusal)
      assert.equal(process.env.SAME_PORT, undefined)

      process.env.SAME_PORT = 1
      const proactor = new Proactor()
      proactor.connect(null, address)
      const [{ error }] = await proactor.waitIO()
      assert.match(error.message, refusal.message)
      proactor.close()
      fd.close(fd.listen(address))
      console.log(error.code)
    }
  })
  expect(output).toBe('ECONNREFUSED\nECONNREFUSED')
})

it('accepts the next connection after one that died in the queue, and reports the other errors', async () => {
  const output = await printedWithFailures(
    async (errnos, path) => {
      const listener = fd.listen({ path })
      const proactor = new Proactor()
      const adopted = proactor.adopt(fd.duplicate(listener))
      const retried =
        'ENETDOWN EPROTO ENOPROTOOPT EHOSTDOWN ENONET EHOSTUNREACH ENOTSUP ENETUNREACH ECONNABORTED EINTR ETIMEDOUT'
      for (const code of retried.split(' ')) {
        for (const _ of [1, 2]) fd.connect({ path })
        process.env.FAIL_accept4 = errnos[code]
        assert(fd.accept(listener) >= 0, code)
        process.env.FAIL_accept4 = errnos[code]
        proactor.accept(null, adopted)
        assert((await proactor.waitIO())[0].accepted, code)
      }
      fd.connect({ path })
      process.env.FAIL_accept4 = -errnos.ENETDOWN
      assert.equal(fd.accept(listener), -1)
      for (const code of ['EMFILE', 'ENFILE', 'ENOBUFS', 'ENOMEM', 'EPERM', 'ENOSR']) {
        process.env.FAIL_accept4 = errnos[code]
        assert.throws(() => fd.accept(listener), { code })
      }
      process.env.FAIL_accept4 = errnos.ENFILE
      for (const _ of [1, 2]) proactor.accept(null, adopted)
      const [failed] = await proactor.waitIO()
      const [next] = await proactor.waitIO()
      console.log(failed.error.code, next.accepted.fd > 0)
      proactor.close()
    },
    ERRNOS,
    join(folder(), 'socket'),
  )
  expect(output).toBe('ENFILE true')
})

it('does not block when a rival takes the connection of a blocking listener at the last moment', async () => {
  const output = await printedWithFailures(
    async (path) => {
      const listener = fd.listen({ path })
      fd.setNonblocking(listener, false)
      fd.connect({ path })
      process.env.STEAL = 1
      console.log(fd.accept(listener), process.env.STEAL)
    },
    join(folder(), 'socket'),
  )
  expect(output).toBe('-1 undefined')
})

it('puts back the options that it has set when a later one fails', async () => {
  const reader = compile(join(import.meta.dirname, '../../programs/socket-options.cc'))
  const output = await printedWithFailures(async (reader) => {
    const { execFileSync } = await import('node:child_process')
    const socket = fd.listen({ port: 0 })
    const options = () => JSON.parse(execFileSync(reader, { stdio: ['ignore', 'pipe', 'inherit', socket] }))
    const before = options()
    process.env.FAIL_SO_SNDBUF = 13
    const changes = {
      keepAlive: { idle: 5, count: 2 },
      linger: 0,
      broadcast: true,
      receiveBufferSize: 8192,
      sendBufferSize: 8192,
    }
    assert.throws(() => fd.configureSocket(socket, changes), { code: 'EACCES', message: /sendBufferSize/ })
    assert.deepEqual(options(), before)
    console.log(before.keepAlive)
  }, reader)
  expect(output).toBe('0')
})
