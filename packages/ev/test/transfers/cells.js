// What the tables of reading and writing share.
import { readFileSync } from 'node:fs'
import { Loop, Timer } from '@node-libev/ev'
import { setNonblocking } from '@node-libev/ev/fd'
import { describe, expect, it } from 'vitest'
import { nextEvent, turns, withCode } from '#support'
import { KINDS } from './kinds.js'

export const TIMED_OUT = expect.stringMatching(/^(ETIMEDOUT|ERR_EV_DEADLINE)$/)
export const failure = (promise) => promise.then(expect.unreachable, (error) => error)

/** Numbered lines of eight bytes: a canonical terminal passes them as they are, and an eventfd takes one as a count. */
export function lines(count, first = 0) {
  return Buffer.from(
    Array.from({ length: count }, (_, index) => `${String(first + index).padStart(7, '0')}\n`).join(''),
  )
}

/** Asserts that the loop sleeps for a while, and that none of the promises settles meanwhile. */
export async function expectQuiet(...promises) {
  const settled = []
  const note = (outcome) => settled.push(outcome)
  for (const promise of promises) promise.then(note, note)
  const loop = Loop.default()
  await turns(loop, 2)
  const before = loop.iteration
  await nextEvent(new Timer().start(0.002))
  expect(settled).toEqual([])
  // A spin makes hundreds.
  expect(loop.iteration - before).toBeLessThan(10)
}

const flagsOf = (fd) => Number.parseInt(readFileSync(`/proc/self/fdinfo/${fd}`, 'utf8').match(/flags:\s*(\d+)/)[1], 8)

/** The layers that reach the system calls by ways of their own. The others go through one of these. */
const OWN_CALLS = ['read', 'readFull', 'proactor.read', 'write', 'proactor.write']
/** A stream of bytes, and messages: all the difference that the layers themselves make between kinds. */
const FOR_ALL_LAYERS = ['TCP socket', 'Unix seqpacket socket']

/** The layers whose code differs for a kind. Only the addon knows of a blocking mode, so one layer will do for that. */
function layersFor(layers, kindName, blocking) {
  const all = Object.entries(layers)
  if (blocking || KINDS[kindName].isVariant) return all.slice(0, 1)
  return FOR_ALL_LAYERS.includes(kindName) ? all : all.filter(([name]) => OWN_CALLS.includes(name))
}

/**
 * Calls `define({ kind, layer, open, expectMode })` for each kind, blocking and not, and each layer that matters for
 * it. `open()` makes the descriptor, and `expectMode(fd)` asserts that it is still as blocking as it was.
 */
export function eachCell(side, layers, define) {
  for (const [kindName, kind] of Object.entries(KINDS)) {
    for (const blocking of kind.isVariant ? [false] : [false, true]) {
      const cells = layersFor(layers, kindName, blocking)
      describe.each(cells)(`${blocking ? 'blocking' : 'non-blocking'} ${kindName}, %s`, (_, layer) => {
        const open = () => {
          const peer = kind[side]()
          setNonblocking(peer.fd, !blocking)
          return peer
        }
        const expectMode = (fd) => expect((flagsOf(fd) & 0o4000) === 0).toBe(blocking)
        if (kind.isFile && layer.isProactor) {
          it('is refused', () => expect(() => layer.open(open().fd)).toThrow(withCode('ERR_EV_UNSUPPORTED')))
        } else {
          define({ kind, layer, open, expectMode })
        }
      })
    }
  }
}
