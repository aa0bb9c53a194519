// Random programs run on our classes and on libev in C. Each callback and each answer must be the same.
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { Check, CUSTOM, Idle, Io, Loop, Prepare, READ, RUN_NOWAIT, Timer, WRITE } from '@node-libev/ev'
import { close, pipe, read, write } from '@node-libev/ev/fd'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { compile, runs } from '#support'

// In the order of the enums in programs/interpreter.cc.
const KINDS = [Io, Timer, Idle, Prepare, Check]
const VERBS = [
  'start',
  'stop',
  'priority',
  'feed',
  'clear',
  'write',
  'drain',
  'feedFd',
  'query',
  'invokePending',
  'run',
]
const BACKENDS = { epoll: 4, poll: 2, select: 1 }
const WATCHERS = 10

const step = fc.record({
  verb: fc.constantFrom(...VERBS, 'start', 'start', 'start', 'priority', 'feed', 'write', 'run'),
  target: fc.nat(WATCHERS - 1),
  choice: fc.nat(999),
})
const programs = fc.record({
  watchers: fc.array(
    fc.record({
      kind: fc.constantFrom(0, 0, 1, 1, 2, 3, 4),
      pipe: fc.nat(2),
      reactions: fc.array(fc.array(step, { maxLength: 4 }), { maxLength: 3 }),
    }),
    { minLength: WATCHERS, maxLength: WATCHERS },
  ),
  main: fc.array(step, { minLength: 20, maxLength: 80 }),
})

function argumentOf({ verb, target, choice }) {
  if (verb === 'priority') return (choice % 5) - 2
  if (verb === 'feed') return [READ, WRITE, CUSTOM][choice % 3]
  // A timer is due since so many thousand seconds: no two alike, and too far apart for the time of the call to matter.
  return 1 + (choice % 7) * WATCHERS + target
}

function encode({ watchers, main }, backend) {
  const steps = (list) => [list.length, list.map((each) => [VERBS.indexOf(each.verb), each.target, argumentOf(each)])]
  const described = watchers.map(({ kind, pipe, reactions }) => [kind, pipe, reactions.length, reactions.map(steps)])
  return [BACKENDS[backend], watchers.length, described, steps(main)].flat(9).join(' ')
}

function interpret(program, backend) {
  const loop = new Loop({ attach: false, backend })
  const pipes = [pipe(), pipe(), pipe()]
  const log = []
  const watchers = program.watchers.map(({ kind, reactions }, index) => {
    const left = [...reactions]
    return new KINDS[kind](loop).set((_, revents) => {
      log.push(`call ${index} ${revents}`)
      perform(left.shift() ?? [])
    })
  })

  function perform(steps) {
    for (const each of steps) {
      const watcher = watchers[each.target]
      const [from, to] = pipes[program.watchers[each.target].pipe]
      const value = argumentOf(each)
      const verbs = {
        start: () => watcher.start(...({ io: [from, READ], timer: [-1000 * value] }[watcher.kind] ?? [])),
        stop: () => watcher.stop(),
        priority: () => watcher.active || watcher.pending || Object.assign(watcher, { priority: value }),
        feed: () => watcher.feedEvent(value),
        clear: () => log.push(`cleared ${watcher.clearPending()}`),
        write: () => write(to, Buffer.from('x')),
        drain: () => log.push(`drained ${read(from, Buffer.alloc(4096))}`),
        feedFd: () => loop.feedFdEvent(from, READ),
        query: () => log.push(`${Number(watcher.active)} ${Number(watcher.pending)} ${loop.iteration} ${loop.depth}`),
        invokePending: () => loop.invokePending(),
        run: () => loop.run(RUN_NOWAIT),
      }
      verbs[each.verb]()
    }
  }

  perform(program.main)
  loop.verify()
  loop.destroy()
  for (const fd of pipes.flat()) close(fd)
  return log
}

it.each(Object.keys(BACKENDS))('does what libev does in C, on %s', (backend) => {
  const samples = fc.sample(programs, runs(500))
  const input = samples.map((program) => encode(program, backend)).join('\n')
  const { LD_PRELOAD: _, ...env } = process.env
  const interpreter = compile(join(import.meta.dirname, 'programs/interpreter.cc'))
  const outputs = execFileSync(interpreter, { input, env, encoding: 'utf8', maxBuffer: 1 << 30 }).split('end\n')

  let callbacks = 0
  for (const [index, program] of samples.entries()) {
    const expected = outputs[index].split('\n').slice(0, -1)
    expect(interpret(program, backend), encode(program, backend)).toEqual(expected)
    callbacks += expected.filter((line) => line.startsWith('call')).length
  }
  expect(callbacks).toBeGreaterThan(samples.length * 5)
})
