// A status is the true one, or unknown.
import { spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { Worker } from 'node:worker_threads'
import { Child } from '@node-libev/ev'
import { describe, expect, it } from 'vitest'
import { child, commandOf, compile, folder, newLoop, nextEvent, outputOf, printed, root, start, urlOf } from '#support'
import { printedWith } from '../../../test/support/preloaded.js'

const shell = (script, options) => child('sh', ['-c', script], options)
const library = new URL('../dist/index.js', import.meta.url).href

async function watched(target, loop) {
  const watcher = new Child(loop).start(target)
  await nextEvent(watcher)
  return watcher
}

describe('the status of a child', () => {
  it.each([34, 40, 64])('names real-time signal %d, before and after Node has reaped it', async (signal) => {
    const process = shell(`kill -${signal} $$`)
    const early = [process, process.pid].map((target) => watched(target))
    await once(process, 'exit')
    const late = [process, process.pid].map((target) => watched(target))
    for (const { status } of await Promise.all([...early, ...late])) {
      expect(status).toMatchObject({ exited: false, exitCode: null, signaled: true, termSignal: `SIG${signal}` })
    }
  })

  it('is the same for each of many that end together, whoever sees them first', async () => {
    const ends = Array.from({ length: 30 }, (_, index) => [0, 40, 3 << 8][index % 3])
    const scripts = { 0: 'exit 0', 40: 'kill -40 $$', 768: 'exit 3' }
    const children = ends.map((status) => shell(scripts[status]))
    const watchers = await Promise.all(children.map((each) => watched(each)))
    expect(watchers.map(({ rstatus }) => rstatus)).toEqual(ends)
  })

  it('has the core flag as the kernel gave it, after Node has reaped it too', async () => {
    const process = shell('ulimit -c 1 2>/dev/null; kill -QUIT $$', { cwd: folder() })
    const loop = newLoop({ attach: false })
    const early = loop.child(process, false, () => {})
    loop.run()
    await once(process, 'exit')
    expect([(await watched(process)).rstatus, early.status.termSignal]).toEqual([early.rstatus, 'SIGQUIT'])
  })

  const meddling = {
    'its listeners are removed': (process) => process.removeAllListeners(),
    'its exitCode is set': (process) => Object.assign(process, { exitCode: 0 }),
    'its signalCode is set': (process) => Object.assign(process, { signalCode: 'SIGHUP' }),
    'its pid is overwritten': (process) => Object.assign(process, { pid: 1 }),
    'its emit is replaced': (process) => Object.assign(process, { emit: () => true }),
    'it is unreferenced': (process) => process.unref(),
  }
  it.each(Object.keys(meddling))('holds if %s, before or after the exit', async (how) => {
    const process = shell('read line; exit 7', { stdio: 'pipe' })
    const { pid, stdin } = process
    meddling[how](process)
    const any = new Child()
    const reported = new Promise((resolve) => any.set(({ rpid }) => rpid === pid && resolve(any.stop())).start(0))
    const early = [watched(process), watched(pid), reported]
    stdin.end()
    await Promise.all(early)
    while (process._handle) await new Promise(setImmediate)
    meddling[how](process)
    const watchers = await Promise.all([...early, watched(process), watched(pid)])
    expect(watchers.map(({ rpid, rstatus }) => [rpid, rstatus])).toEqual(Array(5).fill([pid, 7 << 8]))
  })

  it('is there for a blocking run in the exit listener of a sibling that Node reaped with it', async () => {
    const output = await printed(() => {
      const children = ['exit 1', 'kill -40 $$'].map((script) => spawn('sh', ['-c', script]))
      for (const { pid } of children) while (!/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8')));
      children[0].on('exit', () => {
        const loop = new Loop({ attach: false })
        loop.child(children[1], false, ({ rstatus }) => console.log(rstatus))
        loop.run()
      })
    })
    expect(output).toBe('40')
  })

  it('is not made up for a spawn that failed', async () => {
    const output = await printed(async () => {
      Loop.default().child(0, false, (watcher) => console.log(watcher.stop().status.exitCode))
      assert.throws(() => spawn('/dev/null/x'), { code: 'ENOTDIR' })
      const failed = spawn('/no/such/program')
      await once(failed, 'error')
      await assert.rejects(promise.exited(failed), { code: 'ENOENT' })
      spawn('sh', ['-c', 'exit 6'])
    })
    expect(output).toBe('6')
  })

  it('is there in a process that was started with SIGCHLD ignored', async () => {
    const command = commandOf(async () => console.log((await promise.exited(spawn('sh', ['-c', 'exit 6']))).exitCode))
    expect(await outputOf(start(['bash', '-c', 'trap "" CHLD; exec "$@"', 'bash', ...command]).ended)).toBe('6')
  })

  it('is true in the worker that spawned it, and true or unknown in another thread', async () => {
    const worker = new Worker(
      new URL(
        urlOf(async () => {
          const child = spawn('sleep', ['60'])
          parentPort.postMessage(child.pid)
          await once(child, 'exit')
          parentPort.postMessage((await promise.exited(child)).termSignal)
        }),
      ),
    )
    const [pid] = await once(worker, 'message')
    const both = Promise.all([watched(pid), once(worker, 'message')])
    process.kill(pid, 40)
    const [{ rstatus }, [inWorker]] = await both
    expect([40, null]).toContain(rstatus)
    expect([inWorker, (await watched(pid)).rstatus]).toEqual(['SIG40', null])
  })

  it('is unknown where Node alone saw it end, with what may be a real-time signal', async () => {
    const source = `
      const children = ['kill -40 $$', 'exit 2', 'kill $$'].map((script) => child_process.spawn('sh', ['-c', script]))
      Promise.all(children.map((child) => events.once(child, 'exit'))).then(async () => {
        const { exited } = await import(process.argv[1])
        for (const child of children) console.log(Object.values(await exited(child)).filter(Boolean).join())
        console.log('end')
      })`
    const program = start([process.execPath, '-e', source, library.replace('/ev/dist', '/ev-promise/dist')])
    expect([await outputOf(program.ended), (await program.ended).stdout[0]]).toEqual([
      'true,2\ntrue,SIGTERM\nend',
      '\n',
    ])
  })

  // Only in a namespace of its own may a test choose the next process id.
  const unshare = ['unshare', '--map-root-user', '--pid', '--fork', '--kill-child', '--mount-proc']
  const canChoose = spawnSync(unshare[0], [...unshare.slice(1), 'sh', '-c', 'echo 9 >/proc/sys/kernel/ns_last_pid'])
  it.skipIf(canChoose.status !== 0)('is not that of an earlier process with its id', async () => {
    const command = commandOf(async () => {
      const { spawnSync } = await import('node:child_process')
      const reuse = (pid) => fs.writeFileSync('/proc/sys/kernel/ns_last_pid', String(pid - 1))
      const ended = async (code) => {
        const child = spawn('sh', ['-c', `/bin/true; exit ${code}`])
        await once(child, 'exit')
        return child
      }
      const codeOf = async (target) => (await promise.exited(target))?.exitCode

      const first = await ended(1)
      reuse(first.pid)
      const second = await ended(2)
      console.log(first.pid === second.pid, await codeOf(first), await codeOf(first.pid))
      reuse(first.pid)
      console.log(spawnSync('true').pid === first.pid, await codeOf(second), await codeOf(first.pid))
    })
    expect(await outputOf(start([...unshare, ...command]).ended)).toBe('true 1 2\ntrue 2 undefined')
  })
})

describe('many copies of the library in one thread', () => {
  it('all know of each child and its stops, and leave no listener or descriptor', async () => {
    const source = join(root, 'packages/ev-native')
    const entries = Array.from({ length: 12 }, () => {
      const copy = folder()
      for (const name of ['package.json', 'dist']) cpSync(join(source, name), join(copy, name), { recursive: true })
      for (const name of ['prebuilds', 'node_modules']) symlinkSync(join(source, name), join(copy, name))
      return join(copy, 'dist/index.js')
    })
    const output = await printed(async (entries) => {
      const count = () => fs.readdirSync('/proc/self/fd').length
      const early = spawn('sh', ['-c', 'kill -40 $$'], { stdio: 'ignore' })
      await once(early, 'exit')
      const copies = await Promise.all(entries.map((entry) => import(entry)))
      const before = count()
      const loops = copies.map((raw) => raw.loopNew())
      const statuses = async (target) => {
        const next = (raw, index) =>
          new Promise((resolve) => {
            const watcher = raw.childInit(
              () => resolve(raw.childRstatus(watcher), raw.watcherStop(watcher)),
              target,
              true,
            )
            raw.childStart(loops[index], watcher)
          })
        return [...new Set(await Promise.all(copies.map(next)))]
      }
      const late = spawn('sleep', ['60'], { stdio: 'ignore' })
      const stops = statuses(late)
      late.kill('SIGSTOP')
      console.log(await stops, await statuses(early), late.eventNames(), late.kill('SIGKILL'))
      for (const [index, raw] of copies.entries()) raw.loopDestroy(loops[index])
      console.log(count() - before)
    }, entries)
    expect(output).toBe(`[ ${(19 << 8) | 0x7f} ] [ 40 ] [] true\n0`)
  })
})

describe('a foreign process', () => {
  it('is not taken for ended when epoll refuses its pidfd', async () => {
    const output = await printedWith('failing-calls', async () => {
      const pid = Number((await once(spawn('sh', ['-c', 'sleep 60 & echo $!; wait']).stdout, 'data'))[0])
      const loop = new Loop({ attach: false })
      loop.child(pid, false, () => console.log('ended'))
      loop.timer(0.05, 0, () => console.log(process.kill(pid)))
      process.env.FAIL = 'epoll_ctl 28'
      loop.run()
      delete process.env.FAIL
    })
    expect(output).toBe('true\nended')
  })

  it('has ended once it is a zombie, without a pidfd too', async () => {
    const withoutPidfd = compile(join(import.meta.dirname, 'programs/without-pidfd.cc'))
    const command = commandOf(async () => {
      const parent = spawn('sh', ['-c', 'sleep 0.1 & echo $!; exec sleep 600'])
      console.log(await promise.exited(Number((await once(parent.stdout, 'data'))[0])), parent.kill())
    })
    expect(await outputOf(start([withoutPidfd, ...command]).ended)).toBe('null true')
  })
})
