// Running out of things, and the worst that a callback can do.
import { CUSTOM, Idle, READ, RUN_NOWAIT, Timer } from '@node-libev/ev'
import { describe, expect, it } from 'vitest'
import { newLoop, printed, printedWithFewDescriptors, readyFd, run, withCode } from '#support'

describe('with no descriptor left', () => {
  it('whatever needs one throws EMFILE, and works again afterwards', async () => {
    const output = await printedWithFewDescriptors(async () => {
      const loop = Loop.default()
      const noop = () => {}
      const makers = {
        loop: () => new Loop().destroy(),
        signal: () => loop.signal('SIGUSR2', noop).stop(),
        child: () => loop.child(process.ppid, false, noop).stop(),
        async: () => loop.async(noop).stop(),
        precise: () => Object.assign(new Timer(), { precise: true }).start(1).stop(),
        pipe: () => fd.pipe(),
      }
      console.log('ready')
      const hoard = []
      assert.throws(() => {
        for (;;) hoard.push(fs.openSync('/dev/null'))
      })
      for (const make of Object.values(makers)) assert.throws(make, { code: 'EMFILE' })
      // A Stat needs none: it polls.
      assert(loop.stat('.', 0, noop).stop().attr.isDirectory())
      assert.deepEqual(loop.watchers(), [])

      // A signal watcher takes several descriptors, and must not keep some of them when it fails.
      for (let free = 1; free <= 3; free++) {
        fs.closeSync(hoard.pop())
        assert.throws(makers.signal, { code: 'EMFILE' })
      }
      for (let free = 1; free <= 3; free++) hoard.push(fs.openSync('/dev/null'))

      await new Promise((resolve) => loop.periodic(0, 0.001, null, (periodic) => resolve(periodic.stop(), loop.fork())))
      await promise.sleep(1)
      for (const each of hoard) fs.closeSync(each)
      for (const make of Object.values(makers)) make()
      console.log('recovered')
    })
    expect(output).toBe('ready\nrecovered')
  })

  it('a loop that cannot renew its epoll set keeps its timers, and gets its descriptors back later', async () => {
    const output = await printedWithFewDescriptors(async () => {
      const [from, to] = fd.pipe()
      const helper = spawn('sh', [
        '-c',
        `read a; prlimit -p ${process.pid} -n3:; echo; read b; prlimit -p ${process.pid} -n96:`,
      ])
      console.log('ready')
      const loop = Loop.default()
      loop.io(from, READ, (io) => console.log('io', io.stop().active))
      helper.stdin.write('\n')
      await once(helper.stdout, 'data')
      loop.fork()
      await promise.sleep(1)
      fd.write(to, Buffer.from('x'))
      await promise.sleep(30)
      console.log('timer')
      helper.stdin.end('\n')
    })
    expect(output).toBe('ready\ntimer\nio false')
  })
})

describe("descriptors that are not the program's", () => {
  it('watching each open descriptor, epoll sets included, aborts nothing', async () => {
    const output = await printed(async () => {
      const loops = [Loop.default(), new Loop(), new Loop({ attach: false })]
      const refused = new Set()
      for (const loop of loops) {
        for (const name of fs.readdirSync('/proc/self/fd')) {
          try {
            loop.io(Number(name), READ, (io) => io.stop()).unref()
          } catch (error) {
            refused.add(error.code)
          }
        }
      }
      loops[2].run(ev.RUN_NOWAIT)
      await promise.sleep(20)
      console.log([...refused].sort().join())
    })
    expect(output).toBe('EBADF,ELOOP')
  })

  it("closing the loop's own epoll descriptor by mistake aborts nothing", async () => {
    const output = await printed(async () => {
      const [from, to] = fd.pipe()
      const next = fs.openSync('/dev/null')
      fs.closeSync(next)
      const io = new Io().start(from, READ)
      await promise.sleep(1)
      await new Promise(setImmediate)
      assert.match(fs.readlinkSync(`/proc/self/fd/${next}`), /eventpoll/)
      fs.closeSync(next)
      await promise.sleep(1)
      fd.write(to, Buffer.from('x'))
      console.log(await promise.once(io))
    })
    expect(output).toBe(String(READ))
  })
})

describe('re-entry', () => {
  it.each([false, true])('process.exit() in a callback exits (in run(): %s)', async (blocking) => {
    const { code, signal, stderr } = await run((blocking) => {
      const loop = Loop.default()
      loop.signal('SIGUSR2', () => {})
      loop.async(() => {})
      loop.timer(0, 1, () => process.exit(9))
      process.on('exit', () => loop.timer(0, 0, () => {}).loop.destroy())
      if (blocking) loop.run()
    }, blocking)
    expect([code, signal, stderr]).toEqual([9, null, ''])
  })

  it('runs nest 128 deep, and no deeper', () => {
    const loop = newLoop({ attach: false })
    let deepest
    loop.onError = (error, idle) => {
      deepest = [error, loop.depth, idle.stop().active]
    }
    loop.idle(() => loop.run(RUN_NOWAIT))
    loop.run()
    expect([deepest, loop.depth]).toEqual([[withCode('ERR_EV_LIMIT'), 128, false], 0])
  })

  it('a stack that overflows inside a run leaves a loop that works', async () => {
    const output = await printed(() => {
      const loop = new Loop({ attach: false })
      let calls = 0
      loop.onError = () => {}
      process.on('uncaughtException', () => {})
      const idle = loop.idle(() => calls++)
      const dive = () => {
        try {
          dive()
        } catch {
          loop.run(ev.RUN_NOWAIT)
        }
      }
      dive()
      calls = 0
      loop.verify()
      loop.run(ev.RUN_NOWAIT)
      console.log(calls > 0, loop.depth, idle.stop().loop.run())
    })
    expect(output).toBe('true 0 false')
  })

  it('a loop can be destroyed from a run nested in its turn', async () => {
    const loop = newLoop()
    const outcome = await new Promise((resolve) => {
      loop.timer(0, 0, () => {
        loop.prepare(() => loop.destroy())
        loop.timer(3600, 0, () => {})
        resolve(loop.run())
      })
    })
    expect([outcome, loop.destroyed]).toEqual([false, true])
  })
})

describe('batches larger than any shared buffer', () => {
  it('of descriptor events', () => {
    const loop = newLoop({ attach: false })
    const fd = readyFd()
    let calls = 0
    for (let count = 0; count < 5000; count++) loop.io(fd, READ, (io) => io.stop(calls++))
    expect([loop.run(RUN_NOWAIT), calls]).toEqual([false, 5000])
  })

  it('of commands and fed events from inside one callback', () => {
    const loop = newLoop({ attach: false })
    let calls = 0
    const count = () => calls++
    loop.timer(0, 0, () => {
      for (let index = 0; index < 50_000; index++) {
        new Timer(loop).set(count).start(0)
        new Timer(loop).set(count).start(0).stop()
        new Idle(loop).set(count).feedEvent(CUSTOM)
      }
    })
    loop.run()
    expect(calls).toBe(100_000)
  })
})
