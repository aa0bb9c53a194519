// What needs no chip. The rest is in test/drivers.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { requestGpio } from '@node-libev/ev/fd'
import { describe, expect, it } from 'vitest'
import { folder, openDescriptors, withCode } from '#support'
import { EdgeCounter } from '../../../ev-native/lib/system/gpio/edges.ts'

function noChip() {
  const path = join(folder(), 'file')
  writeFileSync(path, '')
  return path
}

it('refuses a file that is no chip, and leaves nothing open', () => {
  const before = openDescriptors()
  expect(() => requestGpio(0, { chip: noChip() })).toThrow(withCode('ENOTTY'))
  expect(() => requestGpio(0, { chip: join(folder(), 'none') })).toThrow(withCode('ENOENT'))
  expect(openDescriptors()).toBe(before)
})

it.each([
  ['lines', undefined, {}],
  ['lines', -1, {}],
  ['lines.length', [], {}],
  ['lines.length', Array(65).fill(0), {}],
  ['lines[1]', [0, null], {}],
  ['each key of settings', 0, { debounce: 10 }],
  ['chip', 0, { chip: 0.5 }],
  ['direction', 0, { direction: 'out' }],
  ['activeLow', 0, { activeLow: 1 }],
  ['bias', 0, { bias: 'constructor' }],
  ['edges', 0, { edges: true }],
  ['edges', 0, { direction: 'output', edges: 'both' }],
  ['value', 0, { value: 1 }],
  ['value', 0, { direction: 'output', value: 2 }],
  ['value.length', [0, 1], { direction: 'output', value: [1] }],
  ['debounceMs', 0, { debounceMs: -1 }],
  ['debounceMs', 0, { debounceMs: 20_000 }],
  ['queueSize', 0, { queueSize: 1025 }],
  ['consumer', 0, { consumer: 'é'.repeat(16) }],
])('refuses a bad %s before it opens anything (%#)', (name, lines, settings) => {
  const call = () => requestGpio(lines, { chip: noChip(), ...settings })
  expect(call).toThrow(withCode(expect.stringMatching(/^ERR_(OUT_OF_RANGE|INVALID_ARG_TYPE)$/)))
  expect(call).toThrow(`${name} must be`)
})

// A simulated chip cannot be made to give these.
describe('the count of missed edges', () => {
  const event = (offset, rising, sequence, lineSequence) => ({ offset, rising, sequence, lineSequence, timestamp: 0n })

  function missedIn(...batches) {
    const counter = new EdgeCounter(new Map(), 4, true)
    return batches.flatMap((batch) => counter.edgesOf(batch).map(({ missed }) => missed))
  }

  it('is 0 for edges of two lines that were queued out of order', () => {
    expect(missedIn([event(1, true, 2, 1)], [event(0, true, 1, 1), event(0, false, 3, 2)])).toEqual([0, 0, 0])
  })

  it('includes the first edge of a pulse that was over when the kernel looked', () => {
    expect(missedIn([event(0, false, 1, 1), event(1, false, 2, 1)], [event(0, false, 3, 2)])).toEqual([0, 0, 1])
  })

  it("goes on where the kernel's numbers wrap", () => {
    const from = (first) => [0, 1, 2, 3].map((n) => event(0, n % 2 === 0, (first + n) >>> 0, (first + n) >>> 0))
    const missed = missedIn(from(2 ** 31 - 7), from(2 ** 32 - 9), from(2 ** 32 - 1))
    expect(missed.filter(Boolean)).toEqual([2 ** 31 - 8, 2 ** 31 - 6, 4])
  })
})
