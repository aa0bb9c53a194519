import { once } from 'node:events'
import { constants } from 'node:os'
import { SIGNAL, Signal } from '@node-libev/ev'
import { describe, expect, it } from 'vitest'
import { newLoop, nextEvent, openDescriptors, printed, run, withCode } from '#support'

const raise = (name) => process.kill(process.pid, name)

describe('Signal', () => {
  it('reaches every watcher, by name or number, on every loop', async () => {
    const watchers = [
      new Signal().start('SIGUSR2'),
      new Signal().start(constants.signals.SIGUSR2),
      new Signal(newLoop()).start('USR2'),
    ]
    raise('SIGUSR2')
    expect(await Promise.all(watchers.map(nextEvent))).toEqual([SIGNAL, SIGNAL, SIGNAL])
    expect(watchers.map(({ signum }) => signum)).toEqual(Array(3).fill(constants.signals.SIGUSR2))
  })

  it('fires one of two watchers that clear each other, in a blocking run', () => {
    const loop = newLoop({ attach: false, backend: 'poll' })
    const cleared = []
    const watchers = [0, 1].map((index) =>
      loop.signal('SIGUSR2', () => {
        cleared.push(watchers[1 - index].clearPending())
        loop.break()
      }),
    )
    raise('SIGUSR2')
    loop.run()
    expect(cleared).toEqual([SIGNAL])
  })

  it('shares the signal with process.on, during and after', async () => {
    const keep = () => {}
    process.on('SIGUSR2', keep)
    const both = Promise.all([once(process, 'SIGUSR2'), nextEvent(new Signal().start('SIGUSR2'))])
    raise('SIGUSR2')
    await both
    const after = once(process, 'SIGUSR2')
    raise('SIGUSR2')
    expect((await after)[0]).toBe('SIGUSR2')

    const watcher = new Signal().start('SIGUSR2')
    process.off('SIGUSR2', keep)
    raise('SIGUSR2')
    expect(await nextEvent(watcher)).toBe(SIGNAL)
  })

  it('brings the default action back as soon as the last watcher stops', async () => {
    const { signal, stdout } = await run(() => {
      new ev.Signal().start('SIGTERM').set((watcher) => {
        fs.writeSync(1, 'caught')
        process.kill(process.pid, watcher.stop().signum)
        ev.sleep(30)
      })
      process.kill(process.pid, 'SIGTERM')
    })
    expect([stdout, signal]).toEqual(['caught', 'SIGTERM'])
  })

  it('leaves SIGPIPE ignored, as Node had it', async () => {
    const output = await printed(() => {
      new ev.Signal().start('SIGPIPE').stop()
      const [from, to] = fd.pipe()
      fd.close(from)
      assert.throws(() => fd.write(to, Buffer.from('x')), { code: 'EPIPE' })
      console.log('alive')
    })
    expect(output).toBe('alive')
  })

  it('restarts on a new signal, and holds descriptors only while active', async () => {
    const watcher = new Signal()
    const before = openDescriptors()
    watcher.start('SIGUSR2').signum = 'SIGHUP'
    raise('SIGHUP')
    await nextEvent(watcher)
    expect([watcher.signalName, openDescriptors()]).toEqual(['SIGHUP', before])
  })

  it.each([0, -1, 65, 1.5, 32, 'SIGNOPE', 'SIGKILL', 'SIGSTOP', 'SIGSEGV', 'toString'])('refuses %o', (signal) => {
    const watcher = new Signal().start('SIGUSR2')
    expect(() => watcher.start(signal)).toThrow(withCode('ERR_OUT_OF_RANGE'))
    expect([watcher.active, watcher.stop().signalName]).toEqual([true, 'SIGUSR2'])
  })
})
