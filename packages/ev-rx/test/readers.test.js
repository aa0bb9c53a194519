import { writeNow } from '@node-libev/ev/fd'
import { close, connect, consumeFd, fromConnections, fromFd, fromLines, listen, writeTo } from '@node-libev/ev-rx'
import { concatMap, firstValueFrom, lastValueFrom, of, reduce, Subject, take, throwError, toArray } from 'rxjs'
import { describe, expect, it } from 'vitest'
import { owned, pipe, turns, withCode } from '#support'

const put = (fd, text) => writeNow(fd, Buffer.from(text))
const all = (source) => lastValueFrom(source.pipe(toArray()))

function holding(text) {
  const [from, to] = pipe()
  put(to, text)
  close(to)
  return from
}

describe('fromLines', () => {
  it('emits every line, also an empty and an unfinished one', async () => {
    expect(await all(fromLines(holding('21 °C\r\n\nlast')))).toEqual(['21 °C', '', 'last'])
    expect(await all(fromLines(holding('a\nb\0c\0'), { delimiter: '\0' }))).toEqual(['a\nb', 'c'])
  })

  it('leaves the rest for the next source, after an unsubscription or a refusal', async () => {
    const from = holding('a\nb\ntoo long\n')
    expect(await all(fromLines(from).pipe(take(2)))).toEqual(['a', 'b'])
    await expect(all(fromLines(from, { maxBytes: 3 }))).rejects.toEqual(withCode('ERR_EV_LIMIT'))
    expect(String(await firstValueFrom(fromFd(from)))).toBe('too long\n')
  })
})

describe('fromConnections', () => {
  it('emits each connection, and leaves the rest in the queue', async () => {
    const path = `\0node-libev-rx-${process.pid}`
    const listener = owned(listen({ path }))
    for (const text of ['a\n', 'b\n', 'c\n']) put(owned(connect({ path })), text)
    const firstLine = (client) => fromLines(owned(client)).pipe(take(1))
    expect(await all(fromConnections(listener).pipe(take(2), concatMap(firstLine)))).toEqual(['a', 'b'])
    expect(await all(fromConnections(listener).pipe(take(1), concatMap(firstLine)))).toEqual(['c'])
  })
})

describe('consumeFd', () => {
  it('reads on only when the consumer has finished, and unsubscribes from it', async () => {
    const [from, to] = pipe()
    const [calls, values] = [[], []]
    const consumer = (chunk) => calls[calls.push(Object.assign(new Subject(), { text: String(chunk) })) - 1]
    const subscription = consumeFd(from, consumer).subscribe((value) => values.push(value))
    for (const text of ['a', 'b', 'c']) {
      put(to, text)
      await turns()
    }
    expect(calls.map(({ text }) => text)).toEqual(['a'])
    calls[0].next(1)
    calls[0].complete()
    await turns()
    expect([calls.map(({ text }) => text), values, calls[1].observed]).toEqual([['a', 'bc'], [1], true])
    subscription.unsubscribe()
    expect(calls[1].observed).toBe(false)
  })

  it('passes 40 MB on to a slower reader, with no more than a chunk waiting', async () => {
    const [[source, input], [sink, output]] = [pipe(), pipe()]
    const ending = (fd) => ({ complete: () => close(fd) })
    of(Buffer.alloc(40e6))
      .pipe(writeTo(input, { maxQueued: 40e6 }))
      .subscribe(ending(input))
    consumeFd(source, (chunk) => of(chunk).pipe(writeTo(output, { maxQueued: 65536 }))).subscribe(ending(output))
    const sizes = consumeFd(sink, ({ length }) => new Promise((resolve) => setImmediate(resolve, length)))
    expect(await lastValueFrom(sizes.pipe(reduce((sum, size) => sum + size)))).toBe(40e6)
  })

  it.each([
    ['throws', () => expect.fail('no')],
    ['rejects', () => Promise.reject(new Error('no'))],
    ['emits an error', () => throwError(() => new Error('no'))],
  ])('fails if the consumer %s', async (_, consumer) => {
    await expect(all(consumeFd(holding('x'), consumer))).rejects.toThrow('no')
  })
})

it.each([
  ['consumer must', () => consumeFd(holding('x')), 'ERR_INVALID_ARG_TYPE'],
  ['result of consumer', () => consumeFd(holding('x'), () => 1), 'ERR_INVALID_ARG_TYPE'],
  ['timeout', () => consumeFd(holding('x'), of, { timeout: 1 }), 'ERR_OUT_OF_RANGE'],
  ['encoding', () => fromLines(holding('x'), { encoding: 'utf8' }), 'ERR_OUT_OF_RANGE'],
  ['options.delimiter', () => fromLines(holding('x'), { delimiter: 10 }), 'ERR_INVALID_ARG_TYPE'],
  ['backlog', () => fromConnections(holding('x'), { backlog: 1 }), 'ERR_OUT_OF_RANGE'],
  ['accept', () => fromConnections(holding('x')), 'ENOTSOCK'],
])('bad input is an error notification that says "%s"', async (words, make, code) => {
  await expect(all(make())).rejects.toMatchObject({ code, message: expect.stringContaining(words) })
})
