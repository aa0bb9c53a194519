// Sequences of calls, valid and not, from outside and from inside callbacks, against a model of what each must do.
import * as ev from '@node-libev/ev'
import { close, pipe } from '@node-libev/ev/fd'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { folder, openDescriptors, runs, withCode } from '#support'

const JUNK = [undefined, null, Number.NaN, -1, 0.5, 2 ** 53, 'text', 1n, Symbol('junk'), {}, [], true, new Date(0)]

/** For each type, arguments with which it never fires by itself, and ones that it must refuse. */
const TYPES = {
  Io: { good: ({ fd }) => [fd, ev.READ], bad: (junk) => [junk === undefined ? -1 : junk, 7] },
  Timer: { good: () => [1e6, 1], bad: (junk) => [junk, -1] },
  Periodic: { good: () => [0, 0, () => 1e12], bad: (junk) => [0, 0, () => (typeof junk === 'number' ? -1 : junk)] },
  Signal: { good: () => ['SIGUSR2'], bad: (junk) => [junk] },
  Child: { good: () => [process.pid], bad: (junk) => [junk, 'yes'] },
  Stat: { good: ({ path }) => [path], bad: (junk) => [junk, -1] },
  Fork: { good: () => [], bad: (junk) => [junk] },
  Async: { good: () => [], bad: (junk) => [junk] },
}
const NAMES = Object.keys(TYPES)
const VERBS = [
  'start',
  'misuse',
  'stop',
  'feed',
  'clear',
  'ref',
  'unref',
  'priority',
  'move',
  'run',
  'throw',
  'catchUp',
]

const calls = fc.array(
  fc.record({
    verb: fc.oneof(
      { weight: 60, arbitrary: fc.constantFrom(...VERBS, 'start', 'feed', 'feed') },
      fc.constant('destroy'),
    ),
    target: fc.nat(NAMES.length * 2 - 1),
    choice: fc.nat(99),
  }),
  { minLength: 30, maxLength: 150 },
)

function check(script, things) {
  const loops = [new ev.Loop({ attach: false }), new ev.Loop()]
  const failures = []
  const thrown = new Error('on purpose')
  for (const loop of loops) loop.onError = (error) => error === thrown || failures.push(error)

  // Each callback takes the next calls of the script, so any call can come at any depth.
  const entries = [...NAMES, ...NAMES].map((name) => {
    const model = { active: false, pending: 0, ref: true, priority: 0, loop: loops[0] }
    const watcher = new ev[name](loops[0]).set((_, revents) => {
      expect(revents).toBe(model.pending)
      model.pending = 0
      for (const call of script.splice(0, 3)) perform(call, true)
    })
    return { watcher, model, ...TYPES[name] }
  })

  function perform({ verb, target, choice }, inCallback) {
    const { watcher, model, good, bad } = entries[target]
    const loop = loops[choice % 2]
    const unlessDestroyed = (which, action) =>
      which.destroyed ? expect(action).toThrow(withCode('ERR_EV_LOOP_DESTROYED')) : action()
    const verbs = {
      start: () =>
        unlessDestroyed(model.loop, () => {
          watcher.start(...good(things))
          Object.assign(model, { active: true, pending: good(things).length > 0 ? 0 : model.pending })
        }),
      misuse: () =>
        expect(() => watcher.start(...bad(JUNK[choice % JUNK.length]))).toThrow(withCode(expect.stringMatching(/^E/))),
      stop: () => Object.assign(model, { active: watcher.stop() && false, pending: 0 }),
      feed: () =>
        unlessDestroyed(model.loop, () => {
          watcher.feedEvent(choice + 1)
          model.pending |= choice + 1
        }),
      clear() {
        expect(watcher.clearPending()).toBe(model.pending)
        model.pending = 0
      },
      ref: () => Object.assign(model, { ref: watcher.ref() && true }),
      unref: () => Object.assign(model, { ref: watcher.unref() && false }),
      priority() {
        watcher.priority = (choice % 9) - 4
        model.priority = Math.max(-2, Math.min(2, (choice % 9) - 4))
      },
      catchUp() {
        const { watcher: periodic } = entries[NAMES.indexOf('Periodic')]
        const value = choice % 2 ? !periodic.catchUp : JUNK[choice % JUNK.length]
        const expected = typeof value === 'boolean' ? value : periodic.catchUp
        const assign = () => Object.assign(periodic, { catchUp: value })
        if (typeof value === 'boolean') assign()
        else expect(assign).toThrow(withCode('ERR_INVALID_ARG_TYPE'))
        expect(periodic.catchUp).toBe(expected)
      },
      move() {
        const busy = !loop.destroyed && loop !== model.loop && (model.active || model.pending)
        if (busy) expect(() => watcher.set(loop)).toThrow(withCode('ERR_EV_ACTIVE'))
        else unlessDestroyed(loop, () => Object.assign(model, { loop: watcher.set(loop) && loop }))
      },
      run: () =>
        unlessDestroyed(loop, () => {
          const alive = loop.run(ev.RUN_NOWAIT)
          const own = entries.map((entry) => entry.model).filter((each) => each.loop === loop)
          expect([alive, own.some(({ pending }) => pending)]).toEqual([
            own.some(({ active, ref }) => active && ref),
            false,
          ])
        }),
      destroy() {
        loop.destroy()
        for (const entry of entries)
          if (entry.model.loop === loop) Object.assign(entry.model, { active: false, pending: 0 })
      },
      throw() {
        if (inCallback) throw thrown
      },
    }
    verbs[verb]()

    const state = ({ active, pending, priority }, ref) => `${active} ${Boolean(pending)} ${priority} ${ref}`
    expect(entries.map((each) => state(each.watcher, each.watcher.hasRef()))).toEqual(
      entries.map((each) => state(each.model, each.model.ref)),
    )
    if (!loop.destroyed) loop.verify()
  }

  try {
    while (script.length > 0) perform(script.shift(), false)
  } finally {
    for (const loop of loops) loop.destroy()
  }
  expect(failures).toEqual([])
}

it('watchers follow the model, and leave no descriptor behind', () => {
  const [fd, other] = pipe()
  const things = { fd, path: folder() }
  const before = openDescriptors()
  fc.assert(
    fc.property(calls, (script) => check([...script], things)),
    runs(100),
  )
  expect(openDescriptors()).toBe(before)
  close(fd)
  close(other)
})
