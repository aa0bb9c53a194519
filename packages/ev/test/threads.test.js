import { once } from 'node:events'
import { Worker } from 'node:worker_threads'
import { ASYNC, Async, RUN_NOWAIT } from '@node-libev/ev'
import { describe, expect, it, vi } from 'vitest'
import { folder, newLoop, nextEvent, openDescriptors, printed, turns, urlOf, withCode } from '#support'

const worker = (main, ...args) => new Worker(new URL(urlOf(main, ...args)))

describe('Async', () => {
  it('delivers sends that came before run(), merged into one', () => {
    const loop = newLoop({ attach: false })
    const async = loop.async(vi.fn())
    async.send()
    Async.send(structuredClone(async.handle))
    expect(async.asyncPending).toBe(true)
    loop.run(RUN_NOWAIT)
    loop.run(RUN_NOWAIT)
    expect([async.asyncPending, async.callback.mock.calls]).toEqual([false, [[async, ASYNC]]])
  })

  it.each([true, false])('is woken from a worker (attached: %s)', async (attach) => {
    const loop = newLoop({ attach })
    const async = new Async(loop).start()
    const woken = nextEvent(async)
    const ended = once(
      worker((handle) => ev.Async.send(handle), async.handle),
      'exit',
    )
    if (!attach) loop.run()
    expect([await woken, await ended]).toEqual([ASYNC, [0]])
  })

  it('ignores a send while stopped or gone, and keeps its handle across starts', async () => {
    const gone = newLoop().async(() => {})
    gone.loop.destroy()
    const async = new Async().set(vi.fn())
    const { handle } = async
    Async.send(handle)
    async.start()
    Async.send(gone.handle)
    await turns()
    expect(async.callback).not.toHaveBeenCalled()
    Async.send(handle)
    expect(await nextEvent(async)).toBe(ASYNC)
    expect(() => Async.send({})).toThrow(withCode('ERR_INVALID_ARG_TYPE'))
  })

  it('survives sends that race with the end of its loop', async () => {
    // Without Atomics, an optimiser may read this once, before the sender's loop.
    const address = new BigInt64Array(new SharedArrayBuffer(8))
    const sender = new Worker(
      new URL(
        urlOf(() => {
          parentPort.postMessage('ready')
          Atomics.wait(workerData, 0, 0n)
          for (;;) ev.Async.send({ evAsync: Number(Atomics.load(workerData, 0)) })
        }),
      ),
      { workerData: address },
    )
    await once(sender, 'message')
    let received = 0
    for (let round = 0; round < 200; round++) {
      const loop = newLoop({ attach: false })
      Atomics.store(address, 0, BigInt(loop.async(() => loop.destroy(received++)).handle.evAsync))
      Atomics.notify(address, 0)
      loop.run()
    }
    await sender.terminate()
    expect(received).toBe(200)
  })
})

describe('in a worker', () => {
  it.each([false, true])(
    'every type of watcher fires, and the thread ends by itself (in run(): %s)',
    async (blocking) => {
      const thread = worker(
        (blocking, path) => {
          const loop = Loop.default()
          const fired = new Set()
          const note = (watcher) => fired.add(watcher.stop().kind)
          const inner = new Loop({ attach: false })
          const [from, to] = fd.pipe()
          loop.io(from, READ, note)
          loop.timer(0.001, 0, note)
          loop.periodic(0, 0.001, null, note)
          loop.signal('SIGUSR2', note)
          loop.child(spawn('true'), false, note)
          loop.stat(path, 0, note)
          for (const kind of ['idle', 'prepare', 'check', 'fork', 'cleanup']) loop[kind](note)
          loop.embed(inner, note)
          loop.async(note).send()
          inner.timer(0, 0, () => {})
          fd.write(to, Buffer.from('x'))
          fs.writeFileSync(path, 'x')
          process.kill(process.pid, 'SIGUSR2')
          loop.fork()
          if (blocking) loop.run()
          process.once('beforeExit', () => parentPort.postMessage(fired, loop.destroy()))
        },
        blocking,
        `${folder()}/file`,
      )
      const [[fired], [code]] = await Promise.all([once(thread, 'message'), once(thread, 'exit')])
      expect([fired.size, code]).toEqual([13, 0])
    },
  )

  it.each([
    'asleep',
    'spinning in a callback',
    'blocked in run()',
    'spinning in a nested run()',
    'in sleep()',
    'in waitIOSync()',
  ])('termination while %s ends the thread, and leaves no descriptor', async (state) => {
    await once(
      worker(() => {}),
      'exit',
    )
    const before = openDescriptors()
    const thread = worker((state) => {
      const loop = Loop.default()
      const noop = () => {}
      const proactor = new Proactor()
      proactor.read(null, proactor.adopt(fd.socketpair()[0]))
      loop.io(fd.pipe()[0], READ, noop)
      loop.signal('SIGUSR2', noop)
      loop.stat('.', 0, noop)
      loop.child(process.ppid, false, noop)
      loop.periodic(1e12, 0, null, noop)
      loop.async(noop)
      loop.embed(new Loop())
      loop.timer(3600, 0, noop).precise = true
      loop.timer(0, 0, () => {
        parentPort.postMessage('ready')
        if (state === 'spinning in a callback') for (;;);
        if (state === 'spinning in a nested run()') loop.timer(0, 0, () => new Loop().idle(noop).loop.run())
        if (state.endsWith(' run()')) loop.run()
        if (state === 'in sleep()') ev.sleep(3600)
        if (state === 'in waitIOSync()') proactor.waitIOSync()
      })
    }, state)
    await once(thread, 'message')
    await turns()
    await thread.terminate()
    expect(openDescriptors()).toBe(before)
  })

  it("what a callback throws is the worker's error", async () => {
    const thread = worker(() =>
      Loop.default()
        .timer(0, 1, () => assert.fail('boom'))
        .loop.run(),
    )
    const ended = new Promise((resolve) => thread.once('exit', resolve))
    await expect(once(thread, 'exit')).rejects.toThrow('boom')
    await ended
  })

  it('a blocked run() does not hold up process.exit()', async () => {
    const blocked = urlOf(() =>
      Loop.default()
        .timer(0, 3600, () => parentPort.postMessage('ready'))
        .loop.run(),
    )
    const output = await printed(async (url) => {
      await once(new Worker(new URL(url)), 'message')
      process.exit(fs.writeSync(1, 'exiting') && 0)
    }, blocked)
    expect(output).toBe('exiting')
  })

  it('close() takes descriptors of any origin without a warning', async () => {
    const closer = urlOf(() => {
      for (const each of [workerData, fs.openSync('/dev/null'), ...fd.pipe(), ...fd.pty()]) fd.close(each)
    })
    const output = await printed(async (url) => {
      console.log(await once(new Worker(new URL(url), { workerData: fd.pipe()[0] }), 'exit'))
    }, closer)
    expect(output).toBe('[ 0 ]')
  })
})
