// A signal's handler belongs to the whole process, and Node has uses of its own for several.
import { describe, expect, it } from 'vitest'
import { commandOf, printed, run, start, urlOf } from '#support'
import { printedWith } from '../../../test/support/preloaded.js'

describe('while a Signal is active', () => {
  it('it fires whichever way the listeners of process come and go', async () => {
    const output = await printed(async () => {
      const noop = () => {}
      const changes = {
        on: (name) => process.on(name, noop),
        off: (name) => process.off(name, noop),
        clear: (name) => process.removeAllListeners(name),
      }
      let count = 0
      for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGUSR1', 'SIGPIPE', 'SIGWINCH', 'SIGCHLD']) {
        for (const order of ['on start off', 'start on off', 'on off start', 'on start clear', 'start clear on off']) {
          const watcher = new ev.Signal()
          for (const step of order.split(' ')) (changes[step] ?? (() => watcher.start(name)))(name)
          process.kill(process.pid, name)
          await promise.once(watcher)
          watcher.stop()
          count++
        }
      }
      console.log(count)
    })
    expect(output).toBe('35')
  })

  it.each(['before', 'inside'])('it fires after code run with breakOnSigint, if started %s that', async (when) => {
    const output = await printed(async (when) => {
      const { runInNewContext } = await import('node:vm')
      const watcher = new ev.Signal()
      const begin = () => watcher.start('SIGINT')
      if (when === 'before') begin()
      runInNewContext('begin()', { begin }, { breakOnSigint: true })
      if (when === 'inside') await null
      process.kill(process.pid, 'SIGINT')
      console.log((await promise.once(watcher)) === ev.SIGNAL)
      watcher.stop()
    }, when)
    expect(output).toBe('true')
  })

  it('breakOnSigint still breaks, and process.on still works afterwards', async () => {
    const output = await printed(async () => {
      const { runInNewContext } = await import('node:vm')
      const raise = () => process.kill(process.pid, 'SIGINT')
      const both = Promise.all([once(process, 'SIGINT'), promise.signalled('SIGINT')])
      const endless = () => runInNewContext('raise(); for (;;);', { raise }, { breakOnSigint: true })
      assert.throws(endless, { code: 'ERR_SCRIPT_EXECUTION_INTERRUPTED' })
      raise()
      console.log((await both)[1])
    })
    expect(output).toBe('SIGINT')
  })

  it('it fires in the REPL, line after line, and lets go there too', async () => {
    const program = start(
      commandOf(async () => {
        const { context } = (await import('node:repl')).start({ breakEvalOnSigint: true, prompt: '' })
        context.watcher = new ev.Signal().set(() => console.log('caught', ++context.count))
        context.count = 0
        context.say = (text) => void setImmediate(() => console.log(text))
      }),
    )
    for (const [index, line] of ["watcher.start('SIGINT')", '1 + 1', 'watcher.stop()'].entries()) {
      program.child.stdin.write(`${line}, say('line ${index}')\n`)
      await program.until(new RegExp(`line ${index}`))
      program.child.kill('SIGINT')
      if (index < 2) await program.until(new RegExp(`caught ${index + 1}`))
    }
    expect((await program.ended).signal).toBe('SIGINT')
  })

  it('Node does not prepare for its end when the process sends itself the signal', async () => {
    const output = await printed(async () => {
      const { default: inspector } = await import('node:inspector')
      // One of the hooks that Node runs before a fatal signal has it wait for the debugger, and say so.
      const session = new inspector.Session()
      session.connect()
      session.post('NodeRuntime.notifyWhenWaitingForDisconnect', { enabled: true })
      session.on('inspectorNotification', ({ method }) => console.log(method))
      const caught = promise.signalled('SIGUSR2')
      process.kill(process.pid, 'SIGUSR2')
      console.log(await caught)
      session.disconnect()
    })
    expect(output).toBe('SIGUSR2')
  })

  it.each(['stops', 'is terminated'])("it fires beside a worker's, and after that %s", async (how) => {
    const inWorker = urlOf(() => {
      const watcher = Loop.default().signal('SIGTERM', () => parentPort.postMessage('caught'))
      parentPort.once('message', () => watcher.stop()).postMessage('ready')
    })
    const output = await printed(
      async (url, how) => {
        const worker = new Worker(new URL(url))
        await once(worker, 'message')
        const watcher = Loop.default().signal('SIGTERM', () => {})
        process.kill(process.pid, 'SIGTERM')
        console.log(...(await Promise.all([once(worker, 'message'), promise.once(watcher)]))[0])
        if (how === 'stops') worker.postMessage('stop')
        else worker.terminate()
        await once(worker, 'exit')
        process.kill(process.pid, 'SIGTERM')
        await promise.once(watcher)
        console.log(watcher.stop().signalName)
      },
      inWorker,
      how,
    )
    expect(output).toBe('caught\nSIGTERM')
  })

  it('it fires in the innermost of as many loops as can be embedded', async () => {
    const output = await printed(async () => {
      const [middle, inner] = [new Loop({ attach: false }), new Loop({ attach: false })]
      const embeds = [new ev.Embed().start(middle), new ev.Embed(middle).start(inner)]
      const caught = promise.signalled(40, { loop: inner })
      spawn('sh', ['-c', `kill -40 ${process.pid}`])
      console.log(new ev.Signal().set(await caught).signum)
      for (const embed of embeds) embed.stop()
    })
    expect(output).toBe('40')
  })

  it('an epoll set that is full makes a start throw, and an active watcher poll', async () => {
    const output = await printedWith('failing-calls', async () => {
      const watcher = new ev.Signal()
      const count = () => fs.readdirSync('/proc/self/fd').length
      await promise.sleep(1)
      const before = count()
      for (const [errno, code] of Object.entries({ 12: 'ENOMEM', 28: 'ENOSPC' })) {
        process.env.FAIL = `epoll_ctl ${errno}`
        assert.throws(() => watcher.start('SIGUSR2'), { code })
        delete process.env.FAIL
      }
      assert.deepEqual([count(), process.listenerCount('SIGUSR2')], [before, 0])

      const loop = new Loop({ attach: false })
      loop.signal('SIGUSR2', (own) => console.log(own.stop().signalName))
      process.env.FAIL = 'epoll_ctl 28'
      loop.timer(0.01, 0, () => process.kill(process.pid, 'SIGUSR2'))
      loop.run()
      delete process.env.FAIL
    })
    expect(output).toBe('SIGUSR2')
  })
})

describe('after the last Signal has stopped', () => {
  it('each signal is caught, ignored or left alone as before, and process has no listener of ours', async () => {
    const inWorker = urlOf(() => {
      for (const signal of workerData) Loop.default().signal(signal, () => {})
      parentPort.postMessage('ready')
    })
    const output = await printed(async (url) => {
      const state = () => [
        fs.readFileSync('/proc/self/status', 'utf8').match(/^Sig(Ign|Cgt).*/gm),
        process.eventNames().map((name) => [name, process.listenerCount(name)]),
      ]
      const signals = ['SIGINT', 'SIGTERM', 'SIGUSR1', 'SIGPIPE', 'SIGXFSZ', 'SIGHUP', 'SIGURG', 'SIGCHLD', 40]
      // The first worker sets things up for good.
      await once(new Worker('', { eval: true }), 'exit')
      const before = state()
      const loop = new Loop()
      const watchers = signals.map((signal) => new ev.Signal().start(signal))
      for (const signal of signals) loop.signal(signal, () => {})
      assert.notDeepEqual(state(), before)
      for (const watcher of watchers) watcher.stop()
      loop.destroy()
      assert.deepEqual(state(), before)

      const worker = new Worker(new URL(url), { workerData: signals })
      await once(worker, 'message')
      await worker.terminate()
      assert.deepEqual(state(), before)
      console.log('same')
    }, inWorker)
    expect(output).toBe('same')
  })

  it.each([
    ['SIGINT', 'nothing else'],
    ['SIGTERM', 'nothing else'],
    ['SIGINT', 'breakOnSigint'],
    ['SIGTERM', 'a listener'],
  ])("Node's own handler of %s restores the terminal, with %s in between", async (signal, between) => {
    const command = commandOf(
      async (signal, between) => {
        const { runInThisContext } = await import('node:vm')
        process.stdin.setRawMode(true)
        const watcher = new ev.Signal().start(signal)
        if (between === 'breakOnSigint') runInThisContext('0', { breakOnSigint: true })
        if (between === 'a listener') process.on(signal, console.log).off(signal, console.log)
        watcher.stop()
        console.log('ready')
        setInterval(() => {}, 1000)
      },
      signal,
      between,
    )
    const output = await printed(
      async ([file, ...args], signal) => {
        const { execFileSync } = await import('node:child_process')
        const [, terminal] = fd.pty()
        const isRaw = () => execFileSync('stty', { stdio: [terminal] }).includes('-icanon')
        const child = spawn(file, args, { stdio: [terminal] })
        await once(child.stdout, 'data')
        const wasRaw = isRaw()
        child.kill(signal)
        console.log(wasRaw, (await once(child, 'exit'))[1], isRaw())
      },
      command,
      signal,
    )
    expect(output).toBe(`true ${signal} false`)
  })

  it('SIGUSR1 starts the debugger again', async () => {
    const [node, ...args] = commandOf(() => {
      new ev.Signal().start('SIGUSR1').stop()
      console.log('ready')
      process.stdin.resume()
    })
    const program = start([node, '--inspect-port=127.0.0.1:0', ...args])
    await program.until(/ready/)
    program.child.kill('SIGUSR1')
    expect(await program.until(/Debugger listening/)).toBeTruthy()
  })

  it('a stop inside code run with breakOnSigint leaves SIGINT fatal', async () => {
    const { signal } = await run(async () => {
      const { runInNewContext } = await import('node:vm')
      runInNewContext('watcher.stop()', { watcher: new ev.Signal().start('SIGINT') }, { breakOnSigint: true })
      await null
      process.kill(process.pid, 'SIGINT')
      await promise.sleep(30_000)
    })
    expect(signal).toBe('SIGINT')
  })

  it('--trace-sigint traces again', async () => {
    const [node, ...args] = commandOf(async () => {
      const caught = promise.signalled('SIGINT')
      process.kill(process.pid, 'SIGINT')
      console.log(await caught)
      await promise.sleep(30_000)
    })
    const program = start([node, '--trace-sigint', ...args])
    await program.until(/SIGINT\n/)
    program.child.kill('SIGINT')
    expect((await program.ended).stderr).toMatch(/KEYBOARD_INTERRUPT/)
  })
})
