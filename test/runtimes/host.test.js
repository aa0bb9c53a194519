// What only the host for Bun and Deno has to get right, and what stands in for the tests that are skipped there.
import { once } from 'node:events'
import { createServer } from 'node:net'
import { describe, expect, it } from 'vitest'
import { child, defer, nextEvent, printed, run, urlOf } from '#support'
import { duplicate } from '../../packages/ev/dist/fd.js'
import { Child, Signal } from '../../packages/ev/dist/index.js'
import { exited } from '../../packages/ev-promise/dist/index.js'
import { RUNTIME } from './selection.js'

const unsupported = (reason) =>
  expect.objectContaining({ code: 'ERR_EV_UNSUPPORTED', message: expect.stringMatching(reason) })

const REFUSALS = {
  bun: {
    SIGPWR: () => new Signal().start('SIGPWR'),
    "child's stream": () => duplicate(child('cat', [], { stdio: 'pipe' }).stdout),
  },
  deno: {
    async 'net.Server'() {
      const server = createServer().listen(0, '127.0.0.1')
      defer(() => server.close())
      await once(server, 'listening')
      duplicate(server)
    },
  },
}

it.each(Object.keys(REFUSALS[RUNTIME]))('refuses %s, with the reason', async (what) => {
  await expect(async () => REFUSALS[RUNTIME][what]()).rejects.toThrow(unsupported(what))
})

describe('a child', () => {
  it('that survives a signal has the status with which it exits', async () => {
    const shell = child('sh', ['-c', 'trap "exit 3" TERM; echo; while :; do sleep 0.01; done'], { stdio: 'pipe' })
    await once(shell.stdout, 'data')
    shell.kill()
    await once(shell, 'exit')
    expect(await exited(shell)).toMatchObject({ exitCode: 3, termSignal: null })
  })

  it('is traced', async () => {
    const sleeper = child('sleep', ['60'])
    const watcher = new Child()
    const seen = []
    for (const signal of ['SIGSTOP', 'SIGCONT', 'SIGKILL']) {
      const changed = nextEvent(watcher.start(sleeper, true))
      process.kill(sleeper.pid, signal)
      await changed
      seen.push(watcher.status.stopSignal ?? watcher.status.termSignal ?? watcher.status.continued)
    }
    expect(seen).toEqual(['SIGSTOP', true, 'SIGKILL'])
  })

  it.each([true, false])('among many is reported once for pid 0 (attached: %s)', async (attach) => {
    const output = await printed((attach) => {
      const loop = new Loop({ attach })
      const codes = []
      for (let code = 0; code < 8; code++) spawn('sh', ['-c', `exit ${code}`])
      loop.child(0, false, (watcher) => codes.push(watcher.status.exitCode) === 8 && watcher.unref())
      if (!attach) loop.run()
      process.on('exit', () => console.log(codes.sort().join('')))
    }, attach)
    expect(output).toBe('01234567')
  })
})

describe('a signal', () => {
  it('reaches a watcher whichever way a listener comes and goes, and ends nothing afterwards', async () => {
    const output = await printed(async () => {
      const noop = () => {}
      let count = 0
      for (const name of ['SIGINT', 'SIGHUP', 'SIGPIPE', 'SIGCHLD']) {
        for (const order of ['start', 'start on off', 'on start off', 'on off start']) {
          const watcher = new ev.Signal()
          for (const step of order.split(' '))
            await (step === 'start' ? watcher.start(name) : process[step](name, noop))
          process.kill(process.pid, name)
          await promise.once(watcher)
          watcher.stop()
          count++
        }
      }
      await promise.sleep(300)
      console.log(count)
    })
    expect(output).toBe('16')
  })

  it('of the real-time kind reaches a blocking run in a worker', async () => {
    const inWorker = urlOf(() => {
      const loop = new Loop({ attach: false })
      loop.signal(40, (watcher) => parentPort.postMessage(watcher.stop().signalName))
      parentPort.postMessage('ready')
      loop.run()
    })
    const output = await printed(async (url) => {
      const worker = new Worker(new URL(url))
      await once(worker, 'message')
      spawn('sh', ['-c', `kill -40 ${process.pid}`])
      console.log(...(await once(worker, 'message')))
    }, inWorker)
    expect(output).toBe('SIG40')
  })
})

it('an unreferenced watcher that is always due runs, and does not keep the process', async () => {
  const { code, stdout } = await run(() => {
    const hold = setInterval(() => {}, 1000)
    let calls = 0
    new ev.Idle()
      .start()
      .set(() => ++calls === 20 && console.log('ran', clearInterval(hold) ?? calls))
      .unref()
  })
  expect([code, stdout]).toEqual([0, 'ran 20\n'])
})
