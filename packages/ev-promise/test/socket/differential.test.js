// toSocket against net.Socket, on the same random scenarios.
import { isDeepStrictEqual } from 'node:util'
import { toDuplex, toSocket } from '@node-libev/ev-promise'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { folder, runs } from '#support'
import { NODE, ours, play } from './scenario.js'

const size = fc.constantFrom(1, 100, 'large')
const step = (name, ...args) => fc.tuple(fc.constant(name), ...args)
const weighted = (...pairs) => fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })))

const ownStep = weighted(
  [10, step('write', size)],
  [3, step('end', fc.constantFrom(0, 0, 1, 'large'))],
  [6, step('call', fc.constantFrom('cork', 'uncork', 'pause'))],
  [3, step('resume')],
  [1, step('call', fc.constantFrom('destroy', 'destroySoon'))],
  [1, fc.constantFrom(['fail'], ['abort'], ['reset'])],
)
const peerStep = weighted(
  [3, step('peerWrites', size)],
  [2, fc.constantFrom(['peerEnds'], ['peerCloses'], ['peerResets'])],
)
const reaction = step('on', fc.constantFrom('connect', 'end', 'finish', 'drain', 'written', 'heard', 'error'), ownStep)

const burst = fc.record({
  steps: fc.array(weighted([5, ownStep], [3, peerStep], [1, reaction]), { maxLength: 4 }),
  afterwards: weighted([4, fc.constant('nothing')], [4, fc.constant('peerReads')], [1, fc.constant('timeout')]),
})

const scenarios = fc.record({
  transport: fc.constantFrom('unix', 'tcp'),
  start: fc.constantFrom('connected', 'connecting'),
  allowHalfOpen: fc.boolean(),
  flowing: fc.boolean(),
  bursts: fc.array(burst, { minLength: 1, maxLength: 6 }),
})

/**
 * When a reset comes right behind bytes, libuv reads those and reports a clean end, or nothing. We report the reset, as
 * Node does when the two come apart. From there on the records cannot agree, but the bytes up to there must.
 */
function withoutHiddenReset(expected, actual) {
  const at = actual.findIndex((record) => record.closedBehindBytes && record.events.includes('error ECONNRESET'))
  if (at < 0) return [expected, actual]
  return [expected, actual].map((records) => [...records.slice(0, at), records[at].received])
}

async function compare(kind, scenario, place, patience) {
  return withoutHiddenReset(await play(NODE, scenario, place, patience), await play(kind, scenario, place, patience))
}

function agreesWithNode(kind, place) {
  return fc.asyncProperty(scenarios, async (scenario) => {
    let [expected, actual] = await compare(kind, scenario, place, 0)
    // A busy kernel may put off delivery even on loopback, and then a rest ends too soon.
    for (const patience of scenario.transport === 'tcp' ? [2, 20] : []) {
      if (!isDeepStrictEqual(actual, expected)) [expected, actual] = await compare(kind, scenario, place, patience)
    }
    expect(actual).toEqual(expected)
    expect(actual.flatMap((record) => record.events ?? []).join()).not.toMatch(/wrong bytes|no timeout/)
  })
}

it('toSocket gives the bytes, events and states of a net.Socket, in the same order', async () => {
  await fc.assert(agreesWithNode(ours(toSocket), folder()), { ...runs(300), includeErrorInReport: true })
})

it('toDuplex does not, even where it is set up like one and only what a Duplex has is compared', async () => {
  const kind = ours((fd, options) => toDuplex(fd, { ...options, autoClose: true }))
  const place = folder()
  const plain = ({ events, received, peerReceived }) => [
    events.map((event) => event.replace(/^close .*/, 'close')),
    received,
    peerReceived,
  ]
  const property = fc.asyncProperty(scenarios, async (scenario) => {
    const connected = { ...scenario, start: 'connected', transport: 'unix' }
    const [expected, actual] = [await play(NODE, connected, place), await play(kind, connected, place)]
    return isDeepStrictEqual(actual.map(plain), expected.map(plain))
  })
  expect(await fc.check(property, { ...runs(300), endOnFailure: true })).toMatchObject({
    failed: true,
    errorInstance: { message: 'Property failed by returning false' },
  })
})
