// Each error that the kernel documents for the calls under a loop.
import { constants } from 'node:os'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { commandOf, compile, outputOf, printed, start } from '#support'

/** Runs `main(fail, ...args)`, where `fail(call, code, 'nested'?)` makes a call fail and `fail()` ends that. */
function printedWithFailures(main, ...args) {
  const shim = compile(join(import.meta.dirname, 'programs/failing-calls.cc'), '-shared', '-fPIC')
  const program = `async (errno, ...args) => {
    // By then Node has registered its own descriptors.
    process.stdout
    await new Promise((resolve) => setTimeout(resolve, 1))
    const fail = (call, code, only = '') => (process.env.FAIL = [call, errno[code], only].join(' '))
    await (${main})(fail, ...args)
    fail()
  }`
  const env = { ...process.env, LD_PRELOAD: `${process.env.LD_PRELOAD ?? ''} ${shim}` }
  return outputOf(start(commandOf(program, constants.errno, ...args), { env }).ended)
}

describe('epoll_ctl', () => {
  it('fails the watchers of a pipe past the 500 nested sets that the kernel allows', async () => {
    const output = await printed(async () => {
      const [from, to] = fd.pipe()
      const waits = Array.from({ length: 503 }, () => promise.readable(from, { loop: new Loop() }))
      const settled = Promise.allSettled(waits)
      await waits.at(-1).catch(() => {})
      fd.write(to, Buffer.from('x'))
      const codes = (await settled).map(({ reason }) => reason?.code).filter(Boolean)
      console.log(codes.join())
    })
    expect(output).toBe('EINVAL,EINVAL,EINVAL')
  })

  it('lets Node watch a pipe that is in as many sets as can be', async () => {
    const output = await printed(async () => {
      const [from, to] = fd.pipe()
      const watchers = Array.from({ length: 501 }, () => new Io(new Loop()).start(from, READ))
      await Promise.race(watchers.map((io) => new Promise((resolve) => io.set(resolve))))
      const socket = new (await import('node:net')).Socket({ fd: from, writable: false })
      fd.write(to, Buffer.from('x'))
      console.log(String(await once(socket, 'data')))
      for (const io of watchers) io.loop.destroy()
      socket.destroy()
    })
    expect(output).toBe('x')
  })

  it("gives a user's watcher the kernel's reason, and the descriptor works afterwards", async () => {
    const codes = ['ENOMEM', 'ENOSPC', 'EINVAL', 'ELOOP', 'EBADF']
    const output = await printedWithFailures(async (fail, codes) => {
      for (const code of codes) {
        const [, to] = fd.pipe()
        fail('epoll_ctl', code)
        await promise.writable(to).catch((error) => console.log(error.code))
        fail()
        await promise.writable(to)
      }
    }, codes)
    expect(output.split('\n')).toEqual(codes)
  })

  it('leaves a loop that Node cannot watch, or another embed, to look at its descriptors', async () => {
    const output = await printedWithFailures(async (fail) => {
      for (const code of ['ENOMEM', 'ENOSPC', 'EINVAL', 'ELOOP']) {
        fail('epoll_ctl', code, 'nested')
        const [outer, inner] = [new Loop(), new Loop({ attach: false })]
        outer.embed(inner)
        for (const loop of [outer, inner]) {
          const [from, to] = fd.pipe()
          setTimeout(fd.write, 5, to, Buffer.from('x'))
          await promise.readable(from, { loop })
        }
        outer.destroy()
      }
      console.log('heard')
    })
    expect(output).toBe('heard')
  })

  it.each([false, true])(
    "does not cost the library's own descriptors their events (in run(): %s)",
    async (blocking) => {
      const output = await printedWithFailures(async (fail, blocking) => {
        const loop = new Loop({ attach: !blocking })
        const seen = []
        const note = (watcher) => seen.push(watcher.stop().kind)
        const wake = loop.async(note)
        loop.periodic(ev.time() + 0.05, 0, null, note)
        Object.assign(new Timer(loop), { precise: true }).set(note).start(0.01)
        loop.timer(0.02, 0, () => wake.send())
        fail('epoll_ctl', 'ENOSPC')
        if (blocking) loop.run()
        while (seen.length < 3) await new Promise((resolve) => setTimeout(resolve, 10))
        loop.verify()
        console.log(seen.sort().join(), loop.iteration < 100)
      }, blocking)
      expect(output).toBe('async,periodic,timer true')
    },
  )
})

it('a call that makes a descriptor throws its error at the start', async () => {
  const output = await printedWithFailures(async (fail) => {
    const loop = Loop.default()
    const makers = {
      epoll_create1: () => new Loop(),
      eventfd: () => loop.async(() => {}).stop(),
      timerfd_create: () => Object.assign(new Timer(), { precise: true }).start(1).stop(),
    }
    const open = fs.readdirSync('/proc/self/fd').length
    for (const [call, make] of Object.entries(makers)) {
      for (const code of ['EINVAL', 'EMFILE', 'ENFILE', 'ENODEV', 'ENOMEM', 'ENOSYS', 'EPERM']) {
        fail(call, code)
        assert.throws(make, { code })
      }
    }
    console.log(fs.readdirSync('/proc/self/fd').length - open, loop.watchers().length)
  })
  expect(output).toBe('0 0')
})

it('timers and periodics fire without a timerfd that works', async () => {
  const output = await printedWithFailures(async (fail) => {
    for (const call of ['timerfd_create', 'timerfd_settime']) {
      const loop = new Loop()
      await promise.sleep(1, { loop, precise: true })
      fail(call, 'EINVAL')
      await promise.sleep(20, { loop, precise: true })
      await promise.sleepUntil(Date.now() + 20, { loop })
      console.log(loop.iteration < 20)
      fail()
    }
  })
  expect(output).toBe('true\ntrue')
})

it.each([
  ['epoll_wait', { backend: 'epoll' }],
  ['epoll_wait', { backend: 'epoll', attach: false }],
  ['poll', { backend: 'poll', attach: false }],
  ['select', { backend: 'select', attach: false }],
])('a %s that keeps failing fails the descriptors and keeps the timers, with %o', async (call, options) => {
  const output = await printedWithFailures(
    async (fail, call, options) => {
      const loop = new Loop(options)
      const settled = (waits) => {
        if (!loop.attached) loop.run()
        return Promise.allSettled(waits)
      }
      for (const code of ['EINVAL', 'ENOMEM']) {
        const [from, to] = fd.pipe()
        const before = loop.iteration
        fail(call, code)
        const [io, timer] = await settled([promise.readable(from, { loop }), promise.sleep(50, { loop })])
        fail()
        const [after] = await settled([promise.writable(to, { loop })])
        console.log(io.reason.code, timer.status, after.status, loop.iteration - before < 50)
      }
    },
    call,
    options,
  )
  expect(output).toBe('EINVAL fulfilled fulfilled true\nENOMEM fulfilled fulfilled true')
})

it('a start for URGENT throws what the kernel refuses, and the watcher goes on as it was', async () => {
  const output = await printedWithFailures(async (fail) => {
    const [, to] = fd.pipe()
    const io = new Io().start(to, WRITE)
    const open = fs.readdirSync('/proc/self/fd').length
    for (const [call, code] of [
      ['epoll_create1', 'ENFILE'],
      ['epoll_ctl', 'ENOSPC'],
    ]) {
      fail(call, code)
      assert.throws(() => io.start(to, ev.URGENT), { code })
    }
    fail()
    console.log(fs.readdirSync('/proc/self/fd').length - open, (await promise.once(io)) === WRITE)
  })
  expect(output).toBe('0 true')
})
