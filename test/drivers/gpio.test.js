// GPIO on the kernel's simulated chip, held against libgpiod's tools.
import './support/index.js'
import assert from 'node:assert/strict'
import { once } from 'node:events'
import { readdirSync, rmSync, symlinkSync } from 'node:fs'
import { test } from 'node:test'
import { Worker } from 'node:worker_threads'
import { close, gpioChips, gpioEdges, requestGpio, sleep } from '../../packages/ev-promise/dist/index.js'
import { fromGpioEdges } from '../../packages/ev-rx/dist/index.js'
import { example, gpioChip, run, start, until } from './support/index.js'

/** A chip, and a way to request its lines that gives them back before the chip goes. */
function board(t, options) {
  const held = []
  t.after(() => {
    for (const each of held) each.close()
  })
  const chip = gpioChip(t, options)
  const request = (lines, settings) => {
    held.push(requestGpio(lines, { chip: chip.path, ...settings }))
    return held.at(-1)
  }
  return { ...chip, request }
}

const infoOf = (chip, line) => run('gpioinfo', chip.name).split('\n')[line + 1]

/** The simulator raises its interrupt later, and merges two that come together. So this lets each be handled. */
async function toggle(chip, line, count) {
  for (let done = 0; done < count; done++) {
    chip.pull(line, 1 - chip.level(line))
    await sleep(5)
  }
}

async function take(edges, count) {
  const taken = []
  while (taken.length < count) taken.push((await edges.next()).value)
  return taken
}

const brief = (edges) => edges.map(({ line, value, missed }) => [line, value, missed])

test('lists what gpiodetect and gpioinfo list, and a chip with a second name once', async (t) => {
  const chip = board(t, { lines: 3, names: ['a', '', 'c'], label: 'board' })
  const holder = start(t, ['gpioset', '--mode=signal', chip.name, '2=1'])
  await until(() => infoOf(chip, 2).includes('gpioset'))
  symlinkSync(chip.path, '/dev/gpiochip99')
  t.after(() => rmSync('/dev/gpiochip99'))
  const free = { used: false, consumer: undefined, direction: 'input' }
  const lines = [
    { offset: 0, name: 'a', ...free },
    { offset: 1, name: undefined, ...free },
    { offset: 2, name: 'c', used: true, consumer: 'gpioset', direction: 'output' },
  ]
  assert.deepEqual(gpioChips(), [{ path: chip.path, label: 'board', lines }])

  assert.throws(() => requestGpio(['a', 'c'], { direction: 'output', value: 1 }), { code: 'EBUSY', message: /gpioset/ })
  assert.match(infoOf(chip, 0), /unused +input/)
  holder.child.kill()
  await holder.ended
})

test('keeps gpioget out until it is closed', (t) => {
  const chip = board(t)
  const held = chip.request(0)
  assert.throws(() => run('gpioget', chip.name, '0'), /busy/)
  held.close()
  assert.equal(run('gpioget', chip.name, '0'), '0')
})

test('finds lines by name and chips by any of theirs, and never guesses', (t) => {
  const one = board(t, { names: ['both', 'first', 'twin', 'twin'], label: 'one' })
  const two = board(t, { names: ['both', 'second'], label: 'two' })
  const chipOf = (lines, chip) => {
    const request = requestGpio(lines, { chip })
    request.close()
    return request.chip
  }
  const names = [two.path, two.name, 'two', Number(two.name.slice('gpiochip'.length))]
  for (const chip of names) assert.equal(chipOf(0, chip), two.path)
  assert.deepEqual([chipOf('first'), chipOf(['both', 'second', 5])], [one.path, two.path])

  for (const lines of [0, 'both']) assert.throws(() => chipOf(lines), /^RangeError: chip must be one of .*\(two\)/)
  assert.throws(() => chipOf('twin'), /several lines of one name/)
  assert.throws(() => chipOf(['first', 1]), /lines must be different/)
  for (const args of [['none'], [['first', 'second']], [8, 'one'], [0, 'three'], [0, 77]]) {
    assert.throws(() => chipOf(...args), { code: 'ENOENT' })
  }
})

test('sets lines up as gpioinfo sees it', (t) => {
  const chip = board(t)
  const cases = [
    [{ bias: 'pull-up', consumer: 'doorbell' }, /"doorbell" +input +active-high \[used pull-up\]/],
    [{ bias: 'pull-down', activeLow: true }, /"node-libev" +input +active-low \[used pull-down\]/],
    [{ bias: 'disabled' }, /\[used bias-disabled\]/],
    [{ direction: 'output', drive: 'open-drain' }, /output +active-high \[used open-drain\]/],
    [{ direction: 'output', drive: 'open-source', value: 1 }, /output +active-high \[used open-source\]/],
  ]
  const requests = cases.map(([settings], line) => chip.request(line, settings))
  for (const [line, [, expected]] of cases.entries()) assert.match(infoOf(chip, line), expected)
  assert.deepEqual([requests[0].read(), chip.level(0), requests[1].read(), chip.level(1)], [1, 1, 1, 0])
})

test('reads what gpioget reads, on all 64 lines of a request', (t) => {
  const chip = board(t, { lines: 70 })
  const lines = Array.from({ length: 64 }, (_, index) => 69 - index)
  for (const line of [69, 38, 37, 6]) chip.pull(line, 1)
  const theirs = run('gpioget', chip.name, ...lines.map(String)).split(' ')
  const request = chip.request(lines)
  assert.equal(theirs.filter((value) => value === '1').length, 4)
  assert.deepEqual(request.readAll(), theirs.map(Number))
  assert.deepEqual([request.read(6), request.read(7)], [1, 0])
})

test('writes one line or all, and leaves them as they were after bad input', (t) => {
  const chip = board(t, { names: ['red'] })
  const levels = () => [2, 'red', 1].map((line) => chip.level(line === 'red' ? 0 : line))
  const leds = chip.request([2, 'red', 1], { direction: 'output', value: [1, 0, true] })
  assert.deepEqual(levels(), [1, 0, 1])
  leds.write('red', 1)
  leds.write(2, false)
  assert.deepEqual(levels(), [0, 1, 1])
  leds.writeAll([1, 1, 0])
  assert.throws(() => leds.write(1), /^RangeError: line must be one of/)
  assert.throws(() => leds.write(3, 1), /^RangeError: line must be one of/)
  assert.throws(() => leds.write(1, 2), /^RangeError: value must be/)
  assert.throws(() => leds.writeAll([0, 0]), /^RangeError: values.length must be/)
  assert.throws(() => leds.writeAll([0, 0, '1']), /^TypeError: values\[2\] must be/)
  assert.deepEqual([levels(), leds.readAll()], Array(2).fill([1, 1, 0]))

  const inverted = chip.request(4, { direction: 'output', activeLow: true })
  assert.equal(chip.level(4), 1)
  inverted.write(1)
  assert.equal(chip.level(4), 0)
  assert.throws(() => chip.request(5).write(1), { code: 'EPERM' })
})

test('gives the edges that gpiomon gives, with the time at which they came', async (t) => {
  const chip = board(t, { names: ['ours', 'theirs'] })
  const monitor = start(t, ['gpiomon', '--num-events=4', '--format=%e', chip.name, '1'])
  await until(() => infoOf(chip, 1).includes('gpiomon'))
  const request = chip.request('ours', { edges: 'both' })
  const times = [process.hrtime.bigint()]
  for (let count = 0; count < 4; count++) {
    await Promise.all([toggle(chip, 0, 1), toggle(chip, 1, 1)])
    times.push(process.hrtime.bigint())
  }
  const edges = await take(gpioEdges(request), 4)
  const theirs = (await monitor.ended).stdout.trim().split('\n')
  assert.deepEqual(
    brief(edges),
    theirs.map((value) => ['ours', Number(value), 0]),
  )
  for (const [index, { timestamp }] of edges.entries()) assert(times[index] < timestamp && timestamp < times[index + 1])
})

test('records only the edges that were asked for, and by the wall clock if told to', async (t) => {
  const chip = board(t)
  const falling = chip.request(0, { edges: 'falling', clock: 'realtime' })
  const before = Date.now()
  await toggle(chip, 0, 4)
  const edges = [falling.readEdge(), falling.readEdge()]
  assert.deepEqual([brief(edges), falling.readEdge()], [Array(2).fill([0, 0, 0]), undefined])
  const time = Number(edges[0].timestamp / 1_000_000n)
  assert(before <= time && time <= Date.now())
})

test('debounces', async (t) => {
  const chip = board(t)
  const request = chip.request(0, { edges: 'both', debounceMs: 1000 })
  await toggle(chip, 0, 4)
  const last = process.hrtime.bigint()
  await toggle(chip, 0, 1)
  assert.equal(request.read(), 0)
  const [edge] = await take(gpioEdges(request), 1)
  assert.deepEqual([brief([edge]), request.read(), request.readEdge()], [[[0, 1, 0]], 1, undefined])
  // The kernel counts the period in ticks of up to 10 ms.
  assert(edge.timestamp - last > 990_000_000n)
})

test('reports the edges that a full queue has dropped, even all those of one line', async (t) => {
  const chip = board(t)
  const request = chip.request([0, 1], { edges: 'both', queueSize: 4 })
  const edges = gpioEdges(request)
  await toggle(chip, 0, 3)
  await toggle(chip, 1, 6)
  assert.deepEqual(brief(await take(edges, 4)), [
    [1, 1, 5],
    [1, 0, 0],
    [1, 1, 0],
    [1, 0, 0],
  ])
  await toggle(chip, 0, 4)
  assert.deepEqual(
    (await take(edges, 4)).map(({ missed }) => missed),
    [0, 0, 0, 0],
  )
})

test('loses no edge between an iterator, a timeout and an Observable', async (t) => {
  const chip = board(t)
  const request = chip.request(0, { edges: 'both' })
  await assert.rejects(gpioEdges(request, { timeout: 10 }).next(), { code: 'ETIMEDOUT' })
  await toggle(chip, 0, 3)
  const seen = []
  for await (const edge of gpioEdges(request)) if (seen.push(edge)) break
  const subscription = fromGpioEdges(request).subscribe((edge) => seen.push(edge))
  await until(() => seen.length === 3)
  await toggle(chip, 0, 1)
  await until(() => seen.length === 4)
  subscription.unsubscribe()
  await toggle(chip, 0, 1)
  seen.push(request.readEdge())
  assert.deepEqual(
    brief(seen),
    [1, 0, 1, 0, 1].map((value) => [0, value, 0]),
  )
})

test('ends the waits when it is closed, and never touches the next owner of its number', async (t) => {
  const chip = board(t)
  for (const closing of [(request) => request.close(), (request) => close(request.fd)]) {
    const old = chip.request(0, { edges: 'both' })
    const { fd } = old
    const waits = [gpioEdges(old).next(), new Promise((_, error) => fromGpioEdges(old).subscribe({ error }))]
    closing(old)
    const next = chip.request(1)
    assert.deepEqual([next.fd, old.fd], [fd, -1])
    await Promise.all([...waits, gpioEdges(old).next()].map((wait) => assert.rejects(wait, { code: 'EBADF' })))
    assert.throws(() => old.read(), { code: 'EBADF' })
    old.close()
    assert.equal(next.read(), 0)
    next.close()
  }
})

test('refuses to wait for edges that cannot come', async (t) => {
  const chip = board(t)
  const request = chip.request(3, { edges: 'both' })
  const firstOf = (source) => new Promise((next, error) => source.subscribe({ next, error }))
  for (const first of [(...args) => gpioEdges(...args).next(), (...args) => firstOf(fromGpioEdges(...args))]) {
    await assert.rejects(first(request.fd), /^TypeError: request must be/)
    await assert.rejects(first(request, { edges: 'rising' }), /^RangeError: each key of options must be/)
  }
  await assert.rejects(gpioEdges(chip.request(2)).next(), { code: 'EINVAL', message: /edges/ })
})

test('fails when its chip has gone', async (t) => {
  const chip = board(t)
  const request = chip.request(0, { edges: 'both' })
  // Whether a wait that is under way is woken depends on the kernel's version.
  chip.remove()
  assert.throws(() => request.read(), { code: 'ENODEV' })
  await assert.rejects(gpioEdges(request).next(), { code: 'ENODEV' })
})

test('leaves no descriptor open, also when its worker ends', async (t) => {
  const chip = board(t, { names: ['a'] })
  const before = readdirSync('/proc/self/fd').length
  for (let round = 0; round < 20; round++) {
    const request = requestGpio('a', { edges: 'both' })
    assert.throws(() => requestGpio('a'), { code: 'EBUSY' })
    const edge = gpioEdges(request).next()
    await toggle(chip, 0, 1)
    await edge
    request.close()
  }
  assert.equal(readdirSync('/proc/self/fd').length, before)

  const adapter = new URL('../../packages/ev-promise/dist/index.js', import.meta.url)
  await once(new Worker(`import('${adapter}').then((ev) => ev.requestGpio('a'))`, { eval: true }), 'exit')
  await until(() => infoOf(chip, 0).includes('unused'), 10)
})

test('the example turns an LED on and off with a button', async (t) => {
  const chip = board(t, { names: ['BUTTON', 'LED'] })
  const program = start(t, example('button', 'BUTTON', 'LED'))
  await program.until(/press the button/)
  for (const [output, level] of [
    [/on\n$/, 1],
    [/off\n$/, 0],
    [/off\non\n$/, 1],
  ]) {
    chip.pull(0, 0)
    await program.until(new RegExp(`\n${output.source}`))
    assert.equal(chip.level(1), level)
    chip.pull(0, 1)
    // A release has no output to wait for, and must outlast the debouncing.
    await sleep(300)
  }
  program.child.kill('SIGINT')
  assert.deepEqual([(await program.ended).code, chip.level(1)], [0, 0])
})
