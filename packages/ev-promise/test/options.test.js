import { getEventListeners } from 'node:events'
import { join } from 'node:path'
import { Loop, Timer } from '@node-libev/ev'
import { writeNow } from '@node-libev/ev/fd'
import * as ev from '@node-libev/ev-promise'
import { describe, expect, it } from 'vitest'
import { child, defer, folder, newLoop, now, owned, pipe, printed, readyFd, turns, withCode } from '#support'

const HOUR = 3_600_000
const silent = () => pipe()[0]
const listeners = (signal) => getEventListeners(signal, 'abort').length

function full() {
  const [, to] = pipe()
  while (writeNow(to, Buffer.alloc(65536)) > 0);
  return to
}

/** The address of a Unix listener that has no room for another connection. */
function crowded() {
  const path = join(folder(), 'socket')
  owned(ev.listen({ path, backlog: 0 }))
  owned(ev.connect({ path }))
  return { path }
}

/** An idle watcher waits for as long as its loop has something else to do. */
function starvedIdle(options) {
  const loop = options?.loop instanceof Loop ? options.loop : Loop.default()
  if (loop.destroyed) return ev.idle(options)
  const busy = loop.io(readyFd(), ev.READ, () => {}).unref()
  return ev.idle(options).finally(() => busy.stop())
}

function written(stream) {
  return new Promise((resolve, reject) => stream.on('error', reject).end('x', (error) => error || resolve()))
}

const timerOn = (options) => new Timer(options?.loop instanceof Loop ? options.loop : undefined).set(3600)

/** Each of these waits until its options end it. */
const ENDLESS = {
  sleep: (options) => ev.sleep(HOUR, undefined, options),
  sleepUntil: (options) => ev.sleepUntil(Date.now() + HOUR, options),
  readable: (options) => ev.readable(silent(), options),
  writable: (options) => ev.writable(full(), options),
  'once of a watcher': async (options) => ev.once(timerOn(options), options),
  'once of a descriptor': (options) => ev.once(silent(), ev.READ, HOUR, options),
  signalled: (options) => ev.signalled('SIGUSR2', options),
  exited: (options) => ev.exited(child('sleep', ['600']), options),
  changed: (options) => ev.changed(join(folder(), 'missing'), options),
  idle: starvedIdle,
  read: (options) => ev.read(silent(), options),
  readLine: (options) => ev.readLine(silent(), options),
  readUntil: (options) => ev.readUntil(silent(), ';', options),
  lines: (options) => ev.lines(silent(), options).next(),
  signals: (options) => ev.signals(['SIGUSR2', 'SIGHUP'], options).next(),
  connections: (options) => ev.connections(owned(ev.listen({ port: 0 })), options).next(),
  dial: (options) => ev.dial(crowded(), options),
  readFull: (options) => ev.readFull(silent(), 4, options),
  write: (options) => ev.write(full(), 'x', options),
  interval: (options) => ev.interval(HOUR, options).next(),
  chunks: (options) => ev.chunks(silent(), options).next(),
  events: async (options) => ev.events(timerOn(options), options).next(),
  toReadable: (options) => ev.toReadable(silent(), options).toArray(),
  toWritable: (options) => written(ev.toWritable(full(), options)),
}

describe.each(Object.entries(ENDLESS))('the options of %s', (name, begin) => {
  const aborted = { name: 'AbortError', code: 'ABORT_ERR', cause: 'why' }

  it('reject if the signal has already aborted', async () => {
    await expect(begin({ signal: AbortSignal.abort('why') })).rejects.toMatchObject(aborted)
  })

  it('reject on an abort, and leave no listener', async () => {
    const controller = new AbortController()
    const waiting = begin({ signal: controller.signal, timeout: HOUR })
    await turns()
    expect(listeners(controller.signal)).toBe(1)
    controller.abort('why')
    await expect(waiting).rejects.toMatchObject(aborted)
    expect(listeners(controller.signal)).toBe(0)
  })

  it('time out, never early, and leave no listener', async () => {
    const { signal } = new AbortController()
    const began = now()
    await expect(begin({ signal, timeout: 5.5 })).rejects.toEqual(withCode('ETIMEDOUT'))
    expect(now() - began).toBeGreaterThanOrEqual(0.0055)
    expect(listeners(signal)).toBe(0)
  })

  it('name the operation in the message of a timeout', async () => {
    const operation = { chunks: 'read', toReadable: 'read', toWritable: 'write' }[name] ?? name.split(' ')[0]
    await expect(begin({ timeout: 1 })).rejects.toThrow(new RegExp(`^${operation}( \\(.+\\))? timed out after 1 ms$`))
  })

  it('put the wait on the given loop, whose end rejects it', async () => {
    const loop = newLoop()
    const waiting = begin({ loop, timeout: HOUR })
    await turns(loop)
    expect(loop.watchers().length).toBeGreaterThanOrEqual(2)
    expect(Loop.default().watchers()).toEqual([])
    loop.destroy()
    await expect(waiting).rejects.toEqual(withCode('ERR_EV_LOOP_DESTROYED'))
  })

  it('reject a loop that has been destroyed', async () => {
    const loop = newLoop()
    loop.destroy()
    await expect(begin({ loop })).rejects.toEqual(withCode('ERR_EV_LOOP_DESTROYED'))
  })

  it.each([true, false])('make its watchers follow ref: %s', async (ref) => {
    const controller = new AbortController()
    const waiting = begin({ ref, signal: controller.signal, timeout: HOUR })
    await turns()
    const own = Loop.default()
      .watchers()
      .filter(({ kind }) => name !== 'idle' || kind !== 'io')
    expect(new Set(own.map((watcher) => watcher.hasRef()))).toEqual(new Set([ref]))
    controller.abort('why')
    await expect(waiting).rejects.toMatchObject(aborted)
  })

  it('reject what is no valid option', async () => {
    for (const options of [null, 'soon', { signal: {} }, { timeout: '1' }, { loop: {} }, { ref: 0 }]) {
      await expect(begin(options), JSON.stringify(options)).rejects.toEqual(withCode('ERR_INVALID_ARG_TYPE'))
    }
    await expect(begin({ timeout: Number.NaN })).rejects.toEqual(withCode('ERR_OUT_OF_RANGE'))
  })
})

describe('bad arguments', () => {
  const [TYPE, RANGE] = ['ERR_INVALID_ARG_TYPE', 'ERR_OUT_OF_RANGE']
  const CLOSED = 987

  it.each([
    ['sleep', ['1'], TYPE],
    ['sleep', [Number.NaN], RANGE],
    ['sleep', [1, { precise: 1 }], TYPE],
    ['sleepUntil', ['tomorrow'], TYPE],
    ['sleepUntil', [new Date(Number.NaN)], RANGE],
    ['readable', ['0'], TYPE],
    ['readable', [-1], RANGE],
    ['readable', [CLOSED], 'EBADF'],
    ['writable', [{}], TYPE],
    ['writable', [CLOSED], 'EBADF'],
    ['once', [], TYPE],
    ['once', [{}], TYPE],
    ['once', [CLOSED, ev.READ, 1000], 'EBADF'],
    ['once', [null, 0, '1'], TYPE],
    ['signalled', ['SIGNOTHING'], RANGE],
    ['exited', ['1'], TYPE],
    ['changed', [1], TYPE],
    ['read', [], TYPE],
    ['read', [CLOSED], 'EBADF'],
    ['readFull', [CLOSED, 1], 'EBADF'],
    ['readFull', [CLOSED, -1], RANGE],
    ['readFull', [CLOSED, 1.5], RANGE],
    ['write', [CLOSED, 'x'], 'EBADF'],
    ['write', [CLOSED, 42], TYPE],
    ['interval', [-1], RANGE],
    ['interval', [], TYPE],
    ['interval', [1, { missed: 'never' }], RANGE],
    ['chunks', [CLOSED], 'EBADF'],
    ['events', [null], TYPE],
    ['readLine', [CLOSED], 'EBADF'],
    ['readUntil', ['0', ';'], TYPE],
    ['lines', [], TYPE],
    ['connections', [CLOSED], 'EBADF'],
    ['signals', [], TYPE],
    ['signals', [[]], RANGE],
    ['signals', [['SIGUSR2', 'SIGKILL']], RANGE],
    ['signals', ['SIGUSR2', { once: true }], RANGE],
    ['dial', [], TYPE],
    ['dial', ['localhost:80'], TYPE],
    ['dial', [{ host: 'localhost' }], TYPE],
    ['dial', [{ host: 1, port: 1 }], TYPE],
    ['dial', [{ port: 65536 }], RANGE],
    ['dial', [{ host: 'localhost', port: 1 }, { type: 'tcp' }], RANGE],
    ['dial', [{ port: 1 }, { lookup: 'dns' }], TYPE],
    ['dial', [{ port: 1 }, { family: 4 }], RANGE],
  ])('make %s%j reject with %s, and not throw', async (name, args, code) => {
    const result = { ...ev }[name](...args)
    await expect(result.next?.() ?? result).rejects.toEqual(withCode(code))
  })
})

describe('a shared signal', () => {
  it('serves 1,000 sleeps with one listener and no warning', async () => {
    const warnings = []
    const onWarning = (warning) => warnings.push(warning)
    process.on('warning', onWarning)
    defer(() => process.off('warning', onWarning))
    const { signal } = new AbortController()
    const sleeps = Array.from({ length: 1000 }, (_, index) => ev.sleep(index % 5, { signal }))
    expect(listeners(signal)).toBe(1)
    await Promise.all(sleeps)
    expect({ listeners: listeners(signal), warnings }).toEqual({ listeners: 0, warnings: [] })
  })

  it('aborts the waits that remain, even if an earlier listener stops the event', async () => {
    const controller = new AbortController()
    const { signal } = controller
    signal.addEventListener('abort', (event) => event.stopImmediatePropagation())
    const rest = Promise.allSettled([ev.sleep(HOUR, { signal }), ev.read(silent(), { signal })])
    await ev.sleep(1, { signal })
    controller.abort()
    expect((await rest).map(({ reason }) => reason.name)).toEqual(['AbortError', 'AbortError'])
  })
})

describe('the process', () => {
  it('stays for a wait, but not for one with ref: false', async () => {
    const output = await printed(async () => {
      promise.sleep(3_600_000, { ref: false })
      promise.read(fd.pipe()[0], { ref: false, timeout: 3_600_000 })
      promise.signalled('SIGUSR2', { ref: false })
      promise.sleep(20).then(() => console.log('slept'))
    })
    expect(output).toBe('slept')
  })

  it('stays for a read that is in line behind one with ref: false', async () => {
    const output = await printed(async () => {
      const [from] = fd.pipe()
      promise.read(from, { ref: false }).catch(() => {})
      promise.read(from).catch(({ code }) => console.log(code))
      setTimeout(() => fd.close(from), 100).unref()
    })
    expect(output).toBe('EBADF')
  })
})
