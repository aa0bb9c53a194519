// A loop that lives inside Node's.
import { once } from 'node:events'
import { cpSync, symlinkSync } from 'node:fs'
import { connect, createServer } from 'node:net'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { CUSTOM, Idle, Io, READ, Timer } from '@node-libev/ev'
import { read, write } from '@node-libev/ev/fd'
import { describe, expect, it } from 'vitest'
import { folder, newLoop, nextEvent, now, pipe, printed, readyFd, root, run, turns } from '#support'

describe('beside Node', () => {
  it.each([
    ['an idle watcher', () => new Idle().start()],
    ['a descriptor that is always ready', () => new Io().start(readyFd(), READ)],
    ['a timer that restarts itself', () => new Timer().set((timer) => timer.start(0)).start(0)],
    ['a watcher that feeds itself', () => new Timer().set((timer) => timer.feedEvent(CUSTOM)).start(0)],
    [
      'a promise that feeds it',
      () => new Timer().set((timer) => queueMicrotask(() => timer.data || timer.feedEvent(1))).start(0),
    ],
  ])('timers and sockets go on while there is %s', async (_, makeBusy) => {
    const busy = makeBusy()
    await setTimeout(5)
    const server = createServer((socket) => socket.pipe(socket)).listen(0, '127.0.0.1')
    await once(server, 'listening')
    const [echo] = await once(connect(server.address().port, '127.0.0.1').end('ping'), 'data')
    busy.stop().data = 'over'
    server.close()
    expect(String(echo)).toBe('ping')
  })

  it('runs ticks and promises after each batch', async () => {
    const order = []
    await new Promise((resolve) => {
      new Timer().start(0).set((timer) => {
        process.nextTick(() => order.push('tick'))
        queueMicrotask(() => order.push(`promise at depth ${timer.loop.depth}`))
        order.push(`callback at depth ${timer.loop.depth}`)
        timer.set(resolve).start(0)
      })
    })
    expect(order).toEqual(['callback at depth 1', 'tick', 'promise at depth 0'])
  })

  it('does not wake while there is nothing to do', async () => {
    const loop = newLoop()
    const [from, to] = pipe()
    const io = new Io(loop).start(from, READ)
    loop.timer(100, 0, () => {})
    await setTimeout(200)
    expect(loop.iteration).toBe(0)
    write(to, Buffer.from('x'))
    await nextEvent(io)
    expect(loop.iteration).toBe(1)
  })

  it("lets Node's loop sleep too", async () => {
    const output = await printed(() => {
      let turns = 0
      // Every turn of Node's loop runs this, though it does not ask for one.
      const count = () => setImmediate(() => count(turns++)).unref()
      count()
      new Io().start(fd.pipe()[0], READ).unref()
      new Timer().set(() => console.log(turns)).start(0.3)
    })
    expect(Number(output)).toBeLessThan(20)
  })

  it('shows one prepare, one check and one iteration for each turn, however often Node disturbs it', async () => {
    const loop = newLoop()
    const order = []
    const [from, to] = pipe()
    loop.prepare(() => order.push(`prepare ${loop.iteration}`))
    loop.check(() => order.push(`check ${loop.iteration}`))
    for (let round = 0; round < 2; round++) {
      const io = new Io(loop).start(from, READ)
      for (let poke = 0; poke < 3; poke++) await setTimeout(1, new Timer(loop).start(100))
      write(to, Buffer.from('x'))
      await nextEvent(io)
      read(from, Buffer.alloc(1))
    }
    await turns()
    expect(order).toEqual(['prepare 0', 'check 1', 'prepare 1', 'check 2', 'prepare 2'])
  })

  it('still hears its descriptors after its epoll set was renewed', async () => {
    const loop = newLoop()
    const [from, to] = pipe()
    const io = new Io(loop).start(from, READ)
    await turns(loop)
    loop.fork()
    await setTimeout(10)
    write(to, Buffer.from('x'))
    expect(await nextEvent(io)).toBe(READ)
  })

  it('sleeps on its descriptors again after a long spell of work', async () => {
    const loop = newLoop()
    const [from, to] = pipe()
    const io = new Io(loop).start(from, READ)
    const until = now() + 0.2
    await new Promise((resolve) => loop.idle((idle) => now() > until && resolve(idle.stop())))
    await setTimeout(10)
    write(to, Buffer.from('x'))
    expect(await nextEvent(io)).toBe(READ)
  })

  it('lets one loop start work on another', async () => {
    const [first, second] = [newLoop(), newLoop()]
    await turns(second)
    const revents = await new Promise((resolve) =>
      first.timer(0, 0, () => resolve(nextEvent(new Io(second).start(readyFd(), READ)))),
    )
    expect(revents).toBe(READ)
  })

  it('collects I/O events without holding Node up', async () => {
    const loop = newLoop()
    loop.setIoCollectInterval(3600)
    let calls = 0
    const began = now()
    loop.io(readyFd(), READ, () => calls++)
    await setTimeout(30)
    expect(now() - began).toBeLessThan(30)
    expect(calls).toBeLessThanOrEqual(1)
  })
})

describe('the process', () => {
  it('waits for a referenced watcher, and no longer', async () => {
    const output = await printed(() => {
      new Io().start(fd.pipe()[0], READ).unref()
      new Timer()
        .set(() => console.log('too late'))
        .start(3600)
        .unref()
      new Timer()
        .set(() => console.log('unreferenced'))
        .start(0.01)
        .unref()
      new Timer().set(() => console.log('referenced')).start(0.03)
    })
    expect(output).toBe('unreferenced\nreferenced')
  })

  it.each(['stop', 'unref', 'destroy'])('ends when a callback of Node calls %s', async (how) => {
    const output = await printed((how) => {
      const timer = new Timer().start(3600)
      setTimeout(() => console.log(how, (how === 'destroy' ? timer.loop : timer)[how]() && ''), 10)
    }, how)
    expect(output).toMatch(how)
  })

  it('ends although beforeExit starts an unreferenced watcher each time', async () => {
    const output = await printed(() => {
      process.on('beforeExit', () => console.log(new Timer().start(0).unref().active))
    })
    expect(output).toBe('true')
  })

  it('stays for an event that was fed, and for loop.ref()', async () => {
    const output = await printed(() => {
      const loop = Loop.default()
      new Timer().set(() => console.log('fed', loop.ref() && '')).feedEvent(1)
      setTimeout(() => console.log('held', loop.unref() && ''), 20).unref()
    })
    expect(output).toBe('fed \nheld')
  })
})

it('two copies of the library in one thread each serve their own loops', async () => {
  const copy = join(folder(), 'ev-native')
  const home = join(root, 'packages/ev-native')
  cpSync(join(home, 'dist'), join(copy, 'dist'), { recursive: true })
  for (const name of ['package.json', 'prebuilds', 'node_modules']) symlinkSync(join(home, name), join(copy, name))
  const output = await printed(
    async (path) => {
      new Timer().set(() => console.log('first')).start(0.2)
      const other = await import(path)
      other.timerStart(
        other.defaultLoop(),
        other.timerInit(() => console.log('second'), 0),
      )
    },
    join(copy, 'dist/index.js'),
  )
  expect(output.split('\n').sort()).toEqual(['first', 'second'])
})

describe('what a callback throws', () => {
  it('goes to onError with the watcher, and the batch goes on', async () => {
    const loop = newLoop()
    const seen = []
    loop.onError = (error, watcher) => seen.push([error, watcher])
    const thrower = loop.timer(-2, 0, () => {
      throw 'anything'
    })
    loop.timer(-1, 0, () => seen.push('next'))
    await turns(loop)
    expect(seen).toEqual([['anything', thrower], 'next'])
  })

  it.each([false, true])('is otherwise an uncaught exception (in run(): %s)', async (blocking) => {
    const { code, stdout, stderr } = await run((blocking) => {
      Loop.default().timer(-2, 0, () => assert.fail('boom'))
      Loop.default().timer(-1, 0, () => console.log('next'))
      if (blocking) Loop.default().run()
    }, blocking)
    expect([code, stdout]).toEqual([1, ''])
    expect(stderr).toMatch(/boom/)
  })

  it.each([false, true])('leaves the rest of the batch to a process that survives (in run(): %s)', async (blocking) => {
    const output = await printed((blocking) => {
      const loop = Loop.default()
      process.on('uncaughtException', (error) => console.log(error.message))
      loop.timer(-3, 0, () => assert.fail('first'))
      loop.timer(-2, 0, () => {
        loop.onError = () => assert.fail('handler')
        process.nextTick(() => assert.fail('tick'))
        process.nextTick(() => console.log('later tick'))
        assert.fail('second')
      })
      loop.timer(-1, 0, () => console.log('third'))
      if (blocking) loop.run()
    }, blocking)
    expect(output.split('\n')).toEqual(['first', 'handler', 'third', 'tick', 'later tick'])
  })
})

describe('AsyncLocalStorage', () => {
  it('is noticed by code that was optimised before its first use', async () => {
    const output = await printed(async () => {
      const storage = new (await import('node:async_hooks')).AsyncLocalStorage()
      const timer = new Timer().set(() => console.log(storage.getStore()))
      const restart = (after) => timer.start(after)
      for (let count = 0; count < 1_000_000; count++) restart(100)
      storage.run('late', restart, 0)
    })
    expect(output).toBe('late')
  })

  it('survives an uncaught exception in the batch', async () => {
    const output = await printed(async () => {
      const storage = new (await import('node:async_hooks')).AsyncLocalStorage()
      process.on('uncaughtException', (error) => console.log(error.message))
      for (const blocking of [true, false]) {
        storage.run('a', () => Loop.default().timer(-2, 0, () => assert.fail('thrown')))
        storage.run('b', () => Loop.default().timer(-1, 0, () => console.log(storage.getStore())))
        if (blocking) Loop.default().run()
      }
    })
    expect(output).toBe('thrown\nb\nthrown\nb')
  })

  it.each([false, true])("gives a callback the context of its watcher's start (in run(): %s)", async (blocking) => {
    const output = await printed(async (blocking) => {
      const storage = new (await import('node:async_hooks')).AsyncLocalStorage()
      const show = (watcher) => console.log(storage.getStore(), watcher.stop().kind)
      const loop = Loop.default()
      loop.timer(-5, 0, show)
      const made = storage.run('made', () => new Timer().set(show))
      storage.run('started', () => made.start(-4))
      const again = storage.run('first', () => loop.timer(100, 1e-9, show))
      storage.run('again', () => again.again())
      storage.run('idle', () => loop.idle(show))
      loop.timer(-3, 0, show)
      if (blocking) storage.run('runner', () => loop.run())
    }, blocking)
    expect(output.split('\n')).toEqual([
      'undefined timer',
      'started timer',
      'undefined timer',
      'first timer',
      'idle idle',
    ])
  })
})
