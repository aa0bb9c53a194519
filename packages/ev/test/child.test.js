import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { CHILD, Child } from '@node-libev/ev'
import { describe, expect, it } from 'vitest'
import {
  child,
  commandOf,
  compile,
  newLoop,
  nextEvent,
  openDescriptors,
  outputOf,
  start,
  turns,
  withCode,
} from '#support'

const exiting = (code) => child('sh', ['-c', `exit ${code}`])

function waitUntilZombie(pid) {
  while (!/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8')));
}

describe('Child', () => {
  it.each(['a ChildProcess', 'a pid'])('reports the exit of %s, stops, and leaves Node its status', async (form) => {
    const process = exiting(3)
    const nodeSaw = once(process, 'exit')
    const watcher = new Child().start(form === 'a pid' ? process.pid : process)
    expect([watcher.pid, watcher.rpid, watcher.status]).toEqual([process.pid, 0, null])
    const seen = await new Promise((resolve) => watcher.set((_, revents) => resolve([revents, watcher.active])))
    expect([seen, watcher.rpid, watcher.rstatus, await nodeSaw]).toEqual([
      [CHILD, false],
      process.pid,
      3 << 8,
      [3, null],
    ])
    expect(watcher.status).toEqual({
      exited: true,
      exitCode: 3,
      signaled: false,
      termSignal: null,
      stopped: false,
      stopSignal: null,
      continued: false,
    })
  })

  it('names the signal that ended it', async () => {
    const process = child('sleep', ['60'])
    const watcher = new Child().start(process)
    process.kill('SIGTERM')
    await nextEvent(watcher)
    expect(watcher.status).toMatchObject({ exited: false, exitCode: null, signaled: true, termSignal: 'SIGTERM' })
  })

  it("does not take the status of child_process's other children", async () => {
    const watchers = [new Child().start(child('sleep', ['60'])), new Child().start(0)]
    expect(await once(exiting(7), 'exit')).toEqual([7, null])
    expect(() => execFileSync('sh', ['-c', 'exit 7'])).toThrow(expect.objectContaining({ status: 7 }))
    for (const watcher of watchers) watcher.stop()
  })

  it.each(['reaped', 'a zombie'])('reports a child that is already %s, in either form', async (state) => {
    const process = exiting(5)
    if (state === 'reaped') await once(process, 'exit')
    else waitUntilZombie(process.pid)
    const watchers = [new Child().start(process), new Child().start(process.pid)]
    await Promise.all(watchers.map(nextEvent))
    expect(watchers.map(({ status }) => status.exitCode)).toEqual([5, 5])
  })

  it.each([true, false])('with pid 0 reports each of many children once (attached: %s)', async (attach) => {
    // Children of earlier tests must be gone, since any child counts.
    while (process.getActiveResourcesInfo().includes('ProcessWrap')) await turns()
    const loop = newLoop({ attach })
    const children = Array.from({ length: 20 }, (_, code) => exiting(code))
    const nodeSaw = Promise.all(children.map(async (each) => (await once(each, 'exit'))[0]))
    const seen = []
    const all = new Promise((resolve) => {
      loop.child(0, false, ({ rpid, status }) => seen.push([rpid, status.exitCode]) === 20 && resolve(loop.break()))
    })
    if (!attach) loop.run()
    await all
    expect(await nodeSaw).toEqual([...children.keys()])
    await turns()
    loop.invokePending()
    expect(seen.sort((a, b) => a[1] - b[1])).toEqual(children.map(({ pid }, code) => [pid, code]))
  })

  it('with trace reports stops and continuations, to each watcher that asked', async () => {
    const process = child('sleep', ['60'])
    const steps = ['SIGCONT', 'SIGKILL']
    const statuses = (trace, onEach) =>
      new Promise((resolve) => {
        const seen = []
        new Child().start(process, trace).set(({ status, active }) => {
          seen.push(status.stopSignal ?? status.termSignal ?? (status.continued && 'continued'))
          if (active) onEach?.()
          else resolve(seen)
        })
      })
    const all = Promise.all([statuses(true, () => process.kill(steps.shift())), statuses(true), statuses(false)])
    process.kill('SIGSTOP')
    const traced = ['SIGSTOP', 'continued', 'SIGKILL']
    expect(await all).toEqual([traced, traced, ['SIGKILL']])
  })

  it('awaits a process that is not our child, without a status', async () => {
    const parent = start(['sh', '-c', 'sleep 60 & echo $!; wait'])
    const pid = Number((await parent.until(/\d+\n/))[0])
    const before = openDescriptors()
    const watcher = new Child().start(pid)
    await turns()
    expect([watcher.active, openDescriptors()]).toEqual([true, before + 1])
    process.kill(pid)
    await nextEvent(watcher)
    expect([watcher.rpid, watcher.rstatus, watcher.status]).toEqual([pid, null, null])
    await parent.ended
    expect(await nextEvent(watcher.start())).toBe(CHILD)
  })

  it('polls for such a process where pidfd_open is refused', async () => {
    const withoutPidfd = compile(join(import.meta.dirname, 'programs/without-pidfd.cc'))
    const command = commandOf(async () => {
      const parent = spawn('sh', ['-c', 'sleep 60 & echo $!; wait'])
      const pid = Number((await once(parent.stdout, 'data'))[0])
      const watcher = new ev.Child().set(() => console.log('ended')).start(pid)
      const links = fs
        .readdirSync('/proc/self/fd')
        .map((name) => fs.existsSync(`/proc/self/fd/${name}`) && fs.readlinkSync(`/proc/self/fd/${name}`))
      assert(!links.join().includes('pidfd'))
      new Timer().set(() => console.log(watcher.active, process.kill(pid))).start(0.15)
    })
    expect(await outputOf(start([withoutPidfd, ...command]).ended)).toBe('true true\nended')
  })

  it('knows of a child that was spawned before the library was loaded', async () => {
    const source = `
      const { pid } = require('node:child_process').spawn('sh', ['-c', 'read line; exit 4'])
        .on('spawn', async function () {
          const { Loop } = await import(process.argv[1])
          Loop.default().child(0, false, (child) => console.log(child.rpid === pid, child.stop().status.exitCode))
          this.stdin.end()
        })`
    const program = start([process.execPath, '-e', source, new URL('../dist/index.js', import.meta.url).href])
    expect(await outputOf(program.ended)).toBe('true 4')
  })

  it('refuses what is no process', async () => {
    const failed = child('/no/such/program')
    expect(() => new Child().start(failed)).toThrow(withCode('ENOENT'))
    expect(() => new Child().start(-1)).toThrow(withCode('ERR_OUT_OF_RANGE'))
    expect(() => new Child().start('1')).toThrow(withCode('ERR_INVALID_ARG_TYPE'))
    expect(() => new Child().start(0, 'yes')).toThrow(withCode('ERR_INVALID_ARG_TYPE'))
    await once(failed, 'error')
  })
})
