// What each test file of the project does, under Jest and under vitest alike.
const { spawn } = require('node:child_process')
const { appendFileSync } = require('node:fs')
const { census } = require('./census.cjs')

module.exports = ({ it, expect, afterAll, timers }, { native, ev, fd, proactor, testing, promise, rx, rxjs }) => {
  afterAll(() => appendFileSync('census.jsonl', `${JSON.stringify(census())}\n`))

  it('has one default loop and one set of classes', async () => {
    expect(ev.Loop.default().handle).toBe(native.defaultLoop())
    expect([promise.Loop, rx.Loop, rx.Proactor]).toEqual([ev.Loop, ev.Loop, proactor.Proactor])
    const slept = promise.sleep(1, { loop: ev.Loop.default() })
    expect(ev.Loop.default().watchers()[0]).toBeInstanceOf(ev.Timer)
    expect(slept).toBeInstanceOf(Promise)
    await slept
  })

  it('moves bytes of this context through each layer', async () => {
    const [from, to] = fd.pipe()
    await promise.write(to, new Uint8Array([1]))
    expect([...(await promise.read(from))]).toEqual([1])

    const source = rx.fromFd(from)
    expect(source).toBeInstanceOf(rxjs.Observable)
    promise.toWritable(to).end('two')
    expect(String(await rxjs.firstValueFrom(source))).toBe('two')
    for (const end of [from, to]) fd.close(end)

    const engine = new proactor.Proactor()
    const [near, far] = fd.socketpair()
    engine.read('context', engine.adopt(near), new Uint8Array(8), { deadline: new Date(Date.now() + 60_000) })
    fd.write(far, new Uint8Array(3))
    expect(await engine.waitIO()).toMatchObject([{ context: 'context', size: 3 }])
    engine.close()
    fd.close(far)
  })

  it('waits for a child, a signal, a path and a date', async () => {
    expect(await promise.exited(spawn('sh', ['-c', 'exit 3'], { stdio: 'ignore' }))).toMatchObject({ exitCode: 3 })
    const signalled = promise.signalled('SIGWINCH')
    process.kill(process.pid, 'SIGWINCH')
    await signalled
    const changed = promise.changed('touched')
    appendFileSync('touched', 'x')
    await changed
    await promise.sleepUntil(new Date(Date.now() + 2))
  })

  it('aborts a wait', async () => {
    const engine = new proactor.Proactor()
    const controller = new AbortController()
    const { signal } = controller
    await promise.sleep(1, { signal })
    const waits = Promise.allSettled([promise.sleep(60_000, { signal }), engine.waitIO({ signal })])
    controller.abort()
    expect((await waits).map(({ reason }) => reason.name)).toEqual(['AbortError', 'AbortError'])
    engine.close()
  })

  it("throws this context's errors", async () => {
    expect(() => new ev.Timer().start('soon')).toThrow(TypeError)
    expect(() => new ev.Timer().start(1, -1)).toThrow(RangeError)
    await expect(promise.read(987_654)).rejects.toBeInstanceOf(Error)
  })

  it('keeps real and simulated time under fake timers', async () => {
    timers.useFakeTimers()
    try {
      const clock = new testing.TestClock({ wallTime: new Date(0) })
      const slept = promise.sleep(3_600_000, 'an hour', { loop: clock.loop })
      await clock.advance(3600)
      expect(await slept).toBe('an hour')
      clock.loop.destroy()

      await promise.sleep(1)
      expect(await rxjs.firstValueFrom(rx.timer(1))).toBe(0)
      const [from, to] = fd.pipe()
      const sent = promise.write(to, Buffer.alloc(300_000)).then(() => fd.close(to))
      let size = 0
      for await (const chunk of promise.chunks(from)) size += chunk.length
      await sent
      fd.close(from)
      expect(size).toBe(300_000)
    } finally {
      timers.useRealTimers()
    }
  })
}
