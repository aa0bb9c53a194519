import { inspect } from 'node:util'
import * as ev from '@node-libev/ev'
import { describe, expect, it, vi } from 'vitest'
import { collectUntil, folder, newLoop, nextEvent, pipe, turns, withCode } from '#support'

const { CUSTOM, Loop, READ, RUN_NOWAIT, Timer } = ev

// Arguments with which each type stays quiet, or at least harmless.
const ARGUMENTS = {
  Io: () => [pipe()[0], READ],
  Timer: () => [100],
  Periodic: () => [Number.POSITIVE_INFINITY],
  Signal: () => ['SIGUSR2'],
  Child: () => [0],
  Stat: () => [folder()],
  Embed: () => [newLoop()],
  Idle: () => [],
  Prepare: () => [],
  Check: () => [],
  Fork: () => [],
  Cleanup: () => [],
  Async: () => [],
}

describe.each(Object.keys(ARGUMENTS))('%s, like every watcher', (name) => {
  const make = (loop = newLoop({ attach: false })) => [new ev[name](loop), ARGUMENTS[name](), loop]

  it('begins stopped, on the default loop', () => {
    const { active, pending, priority, data, loop } = new ev[name]()
    expect([active, pending, priority, data]).toEqual([false, false, 0, undefined])
    expect(loop).toBe(Loop.default())
  })

  it('starts, stops and starts again with the same arguments', () => {
    const [watcher, args, loop] = make()
    expect(watcher.start(...args)).toBe(watcher)
    expect(loop.watchers()).toEqual([watcher])
    expect(watcher.stop().stop().active).toBe(false)
    expect(loop.run(RUN_NOWAIT)).toBe(false)
    expect(watcher.start().start().active).toBe(true)
    expect(loop.run(RUN_NOWAIT)).toBe(name !== 'Cleanup')
    watcher[Symbol.dispose]()
    expect(loop.watchers()).toEqual([])
  })

  it('keeps the loop alive only while referenced', () => {
    const [watcher, args, loop] = make()
    expect(
      watcher
        .unref()
        .start(...args)
        .hasRef(),
    ).toBe(false)
    expect(loop.run()).toBe(false)
    watcher.ref().ref()
    expect(loop.run(RUN_NOWAIT)).toBe(name !== 'Cleanup')
    watcher.unref()
    expect(loop.run()).toBe(false)
  })

  it('takes fed events, merges them, and loses them to stop() and clearPending()', () => {
    const [watcher, , loop] = make()
    const callback = vi.fn()
    watcher.set(callback).feedEvent(CUSTOM)
    watcher.feedEvent(READ)
    expect([watcher.pending, watcher.active, loop.pendingCount]).toEqual([true, false, 1])
    expect([watcher.clearPending(), watcher.clearPending()]).toEqual([CUSTOM | READ, 0])
    watcher.feedEvent(CUSTOM)
    watcher.stop().feedEvent(READ)
    loop.run()
    watcher.invoke(CUSTOM)
    expect(callback.mock.calls).toEqual([
      [watcher, READ],
      [watcher, CUSTOM],
    ])
  })

  it('changes priority while active and pending, and keeps its event', () => {
    const [watcher, args, loop] = make()
    watcher.start(...args).feedEvent(CUSTOM)
    watcher.priority = 99
    loop.verify()
    expect([watcher.priority, watcher.active, watcher.clearPending()]).toEqual([2, true, CUSTOM])
  })

  it('moves to another loop only while stopped', () => {
    const [watcher, args] = make()
    const other = newLoop({ attach: false })
    expect(() => watcher.start(...args).set(other)).toThrow(withCode('ERR_EV_ACTIVE'))
    expect(watcher.stop().set(other).start().loop).toBe(other)
    expect(other.watchers()).toEqual([watcher])
  })

  it('is stopped by the end of its loop, and cannot start again', () => {
    const [watcher, args, loop] = make()
    watcher.start(...args)
    loop.destroy()
    expect([watcher.active, watcher.pending, watcher.clearPending()]).toEqual([false, false, 0])
    expect(() => watcher.start()).toThrow(withCode('ERR_EV_LOOP_DESTROYED'))
    expect(() => watcher.feedEvent(1)).toThrow(withCode('ERR_EV_LOOP_DESTROYED'))
    expect(watcher.stop().unref().ref()).toBe(watcher)
    expect(inspect(watcher)).toMatch(/active: false/)
  })

  it('is collected once it is stopped', async () => {
    const loop = newLoop()
    const reference = new WeakRef(new ev[name](loop).start(...ARGUMENTS[name]()).stop())
    await turns()
    await collectUntil(() => !reference.deref())
    expect(reference.deref()).toBeUndefined()
  })

  it('shows its type and state', () => {
    const [watcher, args] = make()
    watcher.data = 'mine'
    expect(inspect(watcher.start(...args))).toMatch(new RegExp(`^${name} \\{.*active: true.*data: 'mine'`, 's'))
  })
})

describe('the callback', () => {
  class Target {
    calls = []
    handleEvent(watcher, revents) {
      this.calls.push([watcher, revents])
    }
  }

  it.each([
    ['a method', (timer, target) => timer.set(target, target.handleEvent)],
    ["a method's name", (timer, target) => timer.set(target, 'handleEvent')],
    ['an object with handleEvent', (timer, target) => timer.set(target)],
    ['a function', (timer, target) => timer.set((...args) => target.handleEvent(...args))],
  ])('can be %s', async (_, set) => {
    const target = new Target()
    const timer = set(new Timer(), target).start(0)
    await turns()
    expect(target.calls).toEqual([[timer, ev.TIMER]])
  })

  it('can be read and replaced while active', async () => {
    const [first, second] = [vi.fn(), vi.fn()]
    const timer = new Timer().set(first).start(0)
    expect(timer.callback).toBe(first)
    timer.callback = second
    await turns()
    expect([first.mock.calls.length, second.mock.calls.length]).toEqual([0, 1])
  })

  it.each([[[{}, 'missing']], [[{}, undefined]], [[{ size: 1 }, 'size']], [[null, () => {}]], [['text']], [[{}]]])(
    'is not replaced by set(%o)',
    (args) => {
      const callback = () => {}
      for (const watcher of [new Timer(), new ev.Idle()]) {
        expect(() => watcher.set(callback).set(...args)).toThrow(withCode('ERR_INVALID_ARG_TYPE'))
        expect(watcher.callback).toBe(callback)
      }
    },
  )
})

it('an active watcher is not collected', async () => {
  const fired = nextEvent(new Timer(new Loop()).start(0.05))
  globalThis.gc()
  expect(await fired).toBe(ev.TIMER)
})

it.each([
  [-99, -2],
  [1.9, 1],
  [Number.POSITIVE_INFINITY, 2],
])('priority %d becomes %d', (given, kept) => {
  expect(Object.assign(new Timer(), { priority: given }).priority).toBe(kept)
})

it('refuses a priority, revents or loop that is none', () => {
  expect(() => Object.assign(new Timer(), { priority: Number.NaN })).toThrow(withCode('ERR_OUT_OF_RANGE'))
  expect(() => Object.assign(new Timer(), { priority: '1' })).toThrow(withCode('ERR_INVALID_ARG_TYPE'))
  expect(() => new Timer().feedEvent(0.5)).toThrow(withCode('ERR_OUT_OF_RANGE'))
  expect(() => new Timer({})).toThrow(withCode('ERR_INVALID_ARG_TYPE'))
})
