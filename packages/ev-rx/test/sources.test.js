import { randomBytes } from 'node:crypto'
import { openSync, rmSync, writeFileSync, writeSync } from 'node:fs'
import { join } from 'node:path'
import { ASYNC, Async, CHECK, Check, TIMER, Timer } from '@node-libev/ev'
import { readChunk, setNonblocking } from '@node-libev/ev/fd'
import * as ev from '@node-libev/ev-rx'
import { firstValueFrom, lastValueFrom, map, merge, Subject, switchMap, take, tap, toArray } from 'rxjs'
import { describe, expect, it } from 'vitest'
import { child, folder, newLoop, newProactor, owned, pipe, pty, readyFd, socketpair, turns, withCode } from '#support'

const { close, fromChild, fromFd, fromIdle, fromIo, fromProactor, fromSignal, fromStat, fromWatcher, Loop, READ } = ev
const HOUR = 3_600_000
const all = (source) => lastValueFrom(source.pipe(toArray()))
const active = () => Loop.default().watchers()

const SOURCES = {
  fromWatcher: (options) => fromWatcher((loop) => new Async(loop), options),
  fromIo: (options) => fromIo(pipe()[0], READ, options),
  fromFd: (options) => fromFd(pipe()[0], options),
  timer: (options) => ev.timer(HOUR, HOUR, options),
  interval: (options) => ev.interval(HOUR, options),
  periodic: (options) => ev.periodic(Date.now() + HOUR, options),
  fromSignal: (options) => fromSignal('SIGUSR2', options),
  fromChild: (options) => fromChild(child('sleep', ['600']), options),
  fromStat: (options) => fromStat(join(folder(), 'missing'), options),
  fromIdle: (options) => fromIdle(options),
}

describe.each(Object.entries(SOURCES))('%s', (_, make) => {
  it('has a watcher for each subscription, and no other', () => {
    const source = make()
    expect(active()).toEqual([])
    const [first, second] = [source.subscribe(), source.subscribe()]
    expect(active().map((watcher) => watcher.hasRef())).toEqual([true, true])
    first.unsubscribe()
    expect(active()).toHaveLength(1)
    second.unsubscribe()
    expect(active()).toEqual([])
  })

  it('follows its options, and fails when its loop is destroyed', async () => {
    const loop = newLoop()
    const source = make({ loop, priority: 2, ref: false })
    const outcome = all(source)
    expect(loop.watchers().map((watcher) => [watcher.priority, watcher.hasRef()])).toEqual([[2, false]])
    loop.destroy()
    await expect(outcome).rejects.toEqual(withCode('ERR_EV_LOOP_DESTROYED'))
    await expect(all(source)).rejects.toEqual(withCode('ERR_EV_LOOP_DESTROYED'))
  })

  it('sends bad options to the error channel', async () => {
    for (const options of [null, 'soon', { loop: {} }, { priority: 'high' }, { ref: 0 }]) {
      await expect(all(make(options)), JSON.stringify(options)).rejects.toEqual(withCode('ERR_INVALID_ARG_TYPE'))
    }
  })
})

describe('bad arguments', () => {
  const [TYPE, RANGE] = ['ERR_INVALID_ARG_TYPE', 'ERR_OUT_OF_RANGE']

  it.each([
    ['fromWatcher', [], TYPE],
    ['fromWatcher', [() => ({})], TYPE],
    ['fromIo', [987, READ], 'EBADF'],
    ['fromFd', ['0'], TYPE],
    ['timer', ['1'], TYPE],
    ['timer', [1, Number.NaN], RANGE],
    ['timer', [1, { precise: 1 }], TYPE],
    ['interval', ['1'], TYPE],
    ['periodic', [], TYPE],
    ['periodic', [0, -1], RANGE],
    ['periodic', [() => 0], RANGE],
    ['fromSignal', ['SIGNOTHING'], RANGE],
    ['fromChild', ['1'], TYPE],
    ['fromStat', [1], TYPE],
    ['fromProactor', [{}], TYPE],
  ])('to %s%j go to the error channel as %s', async (name, args, code) => {
    await expect(all({ ...ev }[name](...args))).rejects.toEqual(withCode(code))
  })
})

describe('fromWatcher', () => {
  it('emits the events of any watcher', async () => {
    const [events] = await Promise.all([firstValueFrom(fromWatcher((loop) => new Check(loop))), turns()])
    expect(events).toBe(CHECK)
    const watcher = new Async()
    const sent = firstValueFrom(fromWatcher(() => watcher))
    watcher.send()
    expect(await sent).toBe(ASYNC)
  })

  it('completes when the watcher stops by itself', async () => {
    expect(await all(fromWatcher(() => new Timer().set(0.001)))).toEqual([TIMER])
  })
})

describe('fromIo', () => {
  it('emits for as long as the descriptor is ready', async () => {
    expect(await all(fromIo(readyFd(), READ).pipe(take(3)))).toEqual([READ, READ, READ])
  })

  it('emits for the higher priority first', async () => {
    const fd = readyFd()
    const sources = [0, 2, -2, 1].map((priority) => fromIo(fd, READ, { priority }).pipe(map(() => priority)))
    expect(await all(merge(...sources).pipe(take(4)))).toEqual([2, 1, 0, -2])
  })
})

describe('fromFd', () => {
  it.each([
    ['pipe', pipe],
    ['socket', socketpair],
    ['terminal', () => pty({ raw: true })],
  ])('emits buffers that stay valid from a blocking %s, and completes at the end', async (_, open) => {
    const [from, to] = open()
    setNonblocking(from, false)
    const rest = ['two', 'three']
    const sendNext = () => (rest.length > 0 ? writeSync(to, rest.shift()) : close(to))
    writeSync(to, 'one')
    expect((await all(fromFd(from).pipe(tap(sendNext)))).map(String)).toEqual(['one', 'two', 'three'])
  })

  it('loses nothing between one subscription and the next', async () => {
    const [path, bytes] = [join(folder(), 'file'), randomBytes(1_500_000)]
    writeFileSync(path, bytes)
    const source = fromFd(owned(openSync(path, 'r')))
    const parts = [...(await all(source.pipe(take(2)))), ...(await all(source))]
    expect(Buffer.concat(parts).equals(bytes)).toBe(true)
  })

  it('fails, like fromIo, when the descriptor is closed, and leaves the next file of that number alone', async () => {
    const [from] = pipe()
    const outcomes = Promise.allSettled([all(fromFd(from)), all(fromIo(from, READ))])
    close(from)
    expect(readyFd()).toBe(from)
    expect((await outcomes).map(({ reason }) => reason.code)).toEqual(['EBADF', 'EBADF'])
    expect(String(readChunk(from))).toBe('x')
  })

  it('fails when a subscriber closes the descriptor', async () => {
    const from = readyFd()
    await expect(all(fromFd(from).pipe(tap(() => close(from))))).rejects.toEqual(withCode('EBADF'))
  })

  it('sends a failed read to the error channel', async () => {
    await expect(all(fromFd(owned(openSync(folder(), 'r'))))).rejects.toEqual(withCode('EISDIR'))
  })
})

describe('fromSignal', () => {
  it('emits the name each time', async () => {
    const raise = () => process.kill(process.pid, 'SIGUSR2')
    const names = all(
      fromSignal('SIGUSR2').pipe(
        map((name, index) => (index === 0 ? raise() && name : name)),
        take(2),
      ),
    )
    raise()
    expect(await names).toEqual(['SIGUSR2', 'SIGUSR2'])
  })
})

describe('fromChild', () => {
  it('emits the status and completes', async () => {
    const shell = child('sh', ['-c', 'exit 7'])
    expect(await all(fromChild(shell))).toMatchObject([{ pid: shell.pid, exited: true, exitCode: 7 }])
  })

  it('with trace, emits a snapshot of each stop and continuation', async () => {
    const sleeper = child('sleep', ['600'])
    const goOn = ({ stopped }) => sleeper.kill(stopped ? 'SIGCONT' : 'SIGKILL')
    const statuses = all(fromChild(sleeper.pid, { trace: true }).pipe(tap(goOn)))
    sleeper.kill('SIGSTOP')
    expect(await statuses).toMatchObject([{ stopSignal: 'SIGSTOP' }, { continued: true }, { termSignal: 'SIGKILL' }])
  })
})

describe('fromStat', () => {
  it('emits snapshots that later changes leave alone', async () => {
    const path = join(folder(), 'file')
    const remove = () => rmSync(path, { force: true })
    const changes = all(fromStat(path).pipe(take(2), tap(remove)))
    writeFileSync(path, 'abc')
    expect(await changes).toMatchObject([
      { attr: { size: 3 }, prev: null },
      { attr: null, prev: { size: 3 } },
    ])
  })
})

describe('fromIdle', () => {
  it('counts from 0 for each subscription', async () => {
    const source = fromIdle().pipe(take(2))
    expect([...(await all(source)), ...(await all(source))]).toEqual([0, 1, 0, 1])
  })
})

describe('fromProactor', () => {
  const text = ({ buffer, size }) => String(buffer.subarray(0, size))

  function connected() {
    const proactor = newProactor()
    const [near, far] = socketpair()
    return { proactor, far, conn: proactor.adopt(near) }
  }

  it('emits results whose bytes stay valid, and completes when the proactor is closed', async () => {
    const { proactor, conn, far } = connected()
    const words = ['one', 'two', 'three', 'four', 'five']
    const ask = (index) => {
      if (index === words.length) return proactor.close()
      proactor.read(index, conn)
      writeSync(far, words[index])
    }
    const results = all(fromProactor(proactor).pipe(tap(({ context }) => ask(context + 1))))
    ask(0)
    expect((await results).map(text)).toEqual(words)
    expect(await all(fromProactor(proactor))).toEqual([])
  })

  it('emits a failed operation as a result', async () => {
    const { proactor, conn } = connected()
    proactor.read('late', conn, null, { timeout: 0.001 })
    const result = await firstValueFrom(fromProactor(proactor))
    expect(result).toMatchObject({ context: 'late', error: { code: 'ERR_EV_DEADLINE' } })
  })

  it('keeps the rest of a batch for the next subscriber', async () => {
    const { proactor, conn } = connected()
    for (const context of [0, 1, 2]) proactor.write(context, conn, Buffer.from('x'))
    await turns()
    for (const context of [0, 1, 2]) expect(await firstValueFrom(fromProactor(proactor))).toMatchObject({ context })
  })

  it('hands a batch that was on its way to the subscriber who has taken over', async () => {
    const { proactor, conn } = connected()
    proactor.write('only', conn, Buffer.from('x'))
    await turns()
    const switches = new Subject()
    const result = firstValueFrom(switches.pipe(switchMap(() => fromProactor(proactor))))
    switches.next()
    switches.next()
    expect(await result).toMatchObject({ context: 'only' })
  })
})
