import { setTimeout } from 'node:timers/promises'
import { EMBED, Embed, ERROR, Io, READ, RUN_NOWAIT, TIMER, Timer } from '@node-libev/ev'
import { write } from '@node-libev/ev/fd'
import { describe, expect, it, vi } from 'vitest'
import { newLoop, nextEvent, now, pipe, readyFd, turns, withCode } from '#support'

const detached = (options) => newLoop({ attach: false, ...options })

describe('Embed', () => {
  it('sweeps by itself for descriptors and timers, also ones started later', async () => {
    const inner = detached()
    const embed = newLoop().embed(inner)
    await turns(embed.loop)
    const [from, to] = pipe()
    const io = new Io(inner).start(from, READ)
    await setTimeout(5)
    write(to, Buffer.from('x'))
    expect(await nextEvent(io)).toBe(READ)
    const began = now()
    expect(await nextEvent(new Timer(inner).start(0.02))).toBe(TIMER)
    expect([now() - began >= 0.02, embed.other === inner]).toEqual([true, true])
    expect(embed.loop.iteration).toBeLessThan(20)
  })

  it('with a callback leaves the inner loop alone until sweep(), even an attached one', async () => {
    const inner = newLoop()
    const io = inner.io(readyFd(), READ, vi.fn())
    const timer = inner.timer(0, 0, vi.fn())
    const embed = newLoop().embed(inner, vi.fn())
    await turns(embed.loop)
    expect(embed.callback).toHaveBeenCalledWith(embed, EMBED)
    expect([io, timer].map(({ callback }) => callback.mock.calls.length)).toEqual([0, 0])
    embed.sweep()
    expect([io, timer].map(({ callback }) => callback.mock.calls.length)).toEqual([1, 1])
    embed.stop()
    expect(await nextEvent(io)).toBe(READ)
  })

  it('works in a blocking run of a loop that polls, three deep, and after a fork', () => {
    const [outer, middle, inner] = [detached({ backend: 'poll' }), detached(), detached()]
    const [from, to] = pipe()
    const order = []
    outer.embed(middle)
    middle.embed(inner)
    inner.fork(() => order.push('fork'))
    inner.io(from, READ, () => order.push('io', outer.break()))
    outer.run(RUN_NOWAIT)
    outer.fork()
    outer.timer(0.01, 0, () => write(to, Buffer.from('x')))
    outer.run()
    expect(order).toEqual(['fork', 'io', undefined])
  })

  it('takes another inner loop through setEmbed()', async () => {
    const [first, second] = [detached(), detached()]
    const embed = newLoop().embed(first).setEmbed(second)
    expect(await nextEvent(new Timer(second).start(0))).toBe(TIMER)
    expect(new Embed(embed.loop).start(first).active).toBe(true)
  })

  it('stops with ERROR when the inner loop is destroyed', async () => {
    const embed = new Embed().start(detached())
    embed.other.destroy()
    expect([embed.active, await nextEvent(embed)]).toEqual([false, ERROR])
    expect(() => embed.sweep()).toThrow(withCode('ERR_EV_LOOP_DESTROYED'))
  })

  it('refuses other backends, cycles, a second host and too deep a chain', () => {
    const [a, b, c, d] = [detached(), detached(), detached(), detached()]
    a.embed(b)
    b.embed(c)
    const cases = [
      [a, detached({ backend: 'select' })],
      [a, a],
      [c, a],
      [d, c],
      [c, d],
      [d, a],
    ]
    for (const [outer, inner] of cases) expect(() => outer.embed(inner)).toThrow(withCode('ERR_EV_NOT_EMBEDDABLE'))
    expect([a, b, c, d].map((loop) => loop.watchers().length)).toEqual([1, 1, 0, 0])
  })
})
