// open, terminalSettings and configureTerminal.
import { execFileSync, spawnSync } from 'node:child_process'
import { constants, existsSync, readFileSync, readlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { Io, READ } from '@node-libev/ev'
import { close, configureTerminal, open, readChunk, terminalSettings, write, writeNow } from '@node-libev/ev/fd'
import { describe, expect, it } from 'vitest'
import {
  commandOf,
  compile,
  fifoPath,
  folder,
  nextEvent,
  openDescriptors,
  outputOf,
  owned,
  pipe,
  printedWithFewDescriptors,
  pty,
  start,
} from '#support'
import { needs } from '../../../../test/support/installed-tools.js'

const pathOf = (fd) => readlinkSync(`/proc/self/fd/${fd}`)
const stty = (fd, ...args) => execFileSync('stty', ['-F', pathOf(fd), ...args], { encoding: 'utf8' })
const failure = (code, message) => expect.objectContaining({ code, message: expect.stringMatching(message) })

async function receive(fd, length) {
  let bytes = Buffer.alloc(0)
  while (bytes.length < length) {
    await nextEvent(new Io().start(fd, READ))
    bytes = Buffer.concat([bytes, readChunk(fd) ?? Buffer.alloc(0)])
  }
  return bytes
}

describe('open', () => {
  const CLOEXEC = 0o2000000

  it.each([
    [undefined, constants.O_RDONLY],
    ['r', constants.O_RDONLY],
    ['w', constants.O_WRONLY],
    ['r+', constants.O_RDWR],
  ])('with %s is non-blocking and close-on-exec, and neither truncates nor creates', (flags, access) => {
    const path = join(folder(), 'file')
    expect(() => open(path, flags)).toThrow(expect.objectContaining({ code: 'ENOENT', path, syscall: 'open' }))
    expect(existsSync(path)).toBe(false)
    writeFileSync(path, 'kept')
    for (const name of [path, Buffer.from(path), pathToFileURL(path)]) {
      const info = readFileSync(`/proc/self/fdinfo/${owned(open(name, flags))}`, 'utf8')
      const wanted = constants.O_NONBLOCK | CLOEXEC
      expect(Number.parseInt(info.match(/flags:\s*(\d+)/)[1], 8) & (wanted | 3)).toBe(wanted | access)
    }
    expect(readFileSync(path, 'utf8')).toBe('kept')
  })

  it('does not wait for the other end of a FIFO, and says when a writer has no reader', async () => {
    const path = fifoPath()
    expect(() => open(path, 'w')).toThrow(failure('ENXIO', /nobody has this FIFO open for reading/))
    const reader = owned(open(path))
    write(owned(open(path, 'w')), Buffer.from('hello'))
    expect(String(await receive(reader, 5))).toBe('hello')
  })

  it('gives a session leader the end of input at a hang-up, and no SIGHUP', async () => {
    const [controller, terminal] = pty()
    const command = commandOf(async (path) => {
      const port = fd.open(path, 'r+')
      console.log('open')
      console.log(await promise.read(port))
      await promise.sleep(1)
    }, pathOf(terminal))
    const program = start(command, { detached: true })
    await program.until(/open/)
    close(controller)
    expect(await outputOf(program.ended)).toBe('open\nnull')
  })

  it('throws, as its siblings do, when there is no descriptor left', async () => {
    const output = await printedWithFewDescriptors(() => {
      console.log()
      const taken = []
      assert.throws(
        () => {
          for (;;) taken.push(fd.open('/dev/null'))
        },
        { code: 'EMFILE' },
      )
      for (const call of [fd.pipe, fd.pty, () => fd.duplicate(1), () => fd.close(0)])
        assert.throws(call, { code: 'EMFILE' })
      // With each further one, spawnPty gets a step further. It must give back all that it took.
      for (let spare = 1; spare <= 3; spare++) {
        fd.close(taken.pop())
        assert.throws(() => fd.spawnPty('true'), { code: 'EMFILE' })
        for (const number of Array.from({ length: spare }, () => fd.open('/dev/null'))) fd.close(number)
      }
      console.log('done')
    })
    expect(output).toBe('done')
  })
})

describe('configureTerminal', () => {
  it.for([
    [{ baudRate: 115200 }, /speed 115200 baud/],
    [{ baudRate: 300 }, /speed 300 baud/],
    [{ echo: false }, /\s-echo\s/],
    [{ stopBits: 2 }, /\scstopb/],
    [{ flowControl: 'hardware' }, /\scrtscts.*\s-ixon\s-ixoff/s],
    [{ flowControl: 'software' }, /\s-crtscts.*\sixon\sixoff/s],
    [{ flowControl: 'none' }, /\s-crtscts.*\s-ixon\s-ixoff/s],
    [{ hangUpOnClose: true }, /\shupcl/],
    [{ ignoreCarrier: true }, /\sclocal/],
    [{ utf8: false }, /\s-iutf8/],
    [{ rows: 50 }, /rows 50; columns 0/],
    [{ rows: 50, columns: 132 }, /rows 50; columns 132/],
    [{ dataBits: 8, parity: 'none' }, /-parenb .*cs8/],
    [{ raw: true, echo: true, flowControl: 'software' }, /\s-opost.*\s-isig\s-icanon\s-iexten\secho\s/s],
  ])('sets %o and nothing else, as stty sees, and restores it', ([changes, shown], context) => {
    needs(context, 'stty')
    const [controller, terminal] = pty()
    const [before, all] = [terminalSettings(terminal), stty(terminal, '-a')]
    const { restore } = configureTerminal(terminal, changes)
    expect(stty(terminal, '-a')).toMatch(shown)
    for (const side of [controller, terminal]) expect(terminalSettings(side)).toEqual({ ...before, ...changes })
    restore()
    expect(stty(terminal, '-a')).toBe(all)
  })

  it('reads what stty has set', (context) => {
    needs(context, 'stty')
    const [, terminal] = pty()
    stty(terminal, 'raw', '-echo', '57600', 'cstopb', 'crtscts', 'hupcl', 'clocal', '-iutf8', 'rows', '7', 'cols', '9')
    const line = { baudRate: 57600, dataBits: 8, parity: 'none', stopBits: 2, flowControl: 'hardware' }
    const flags = { hangUpOnClose: true, ignoreCarrier: true, utf8: false }
    expect(terminalSettings(terminal)).toEqual({ raw: true, echo: false, ...line, ...flags, rows: 7, columns: 9 })
  })

  it.each([250000, 31250, 1, 12_000_000])('takes %i baud, and keeps it through other changes', (baudRate) => {
    const [, terminal] = pty()
    configureTerminal(terminal, { baudRate })
    configureTerminal(terminal, { raw: true, baudRate: undefined })
    configureTerminal(terminal, { baudRate: 9600 }).restore()
    expect(terminalSettings(terminal).baudRate).toBe(baudRate)
  })

  it('passes every byte both ways when raw, and edits lines again when not', async () => {
    const [controller, terminal] = pty()
    const bytes = Buffer.from(Array.from({ length: 256 }, (_, index) => index))
    configureTerminal(terminal, { raw: true })
    for (const [from, to] of [
      [controller, terminal],
      [terminal, controller],
    ]) {
      write(from, bytes)
      expect(await receive(to, 256)).toEqual(bytes)
    }
    configureTerminal(terminal, { raw: false })
    write(controller, Buffer.from('ax\x7fb\r'))
    expect(String(await receive(terminal, 3))).toBe('ab\n')
    expect(terminalSettings(terminal)).toMatchObject({ raw: false, echo: true })
  })

  it.each([
    [undefined, '61620a'],
    [false, '61c3620a'],
  ])('with utf8 %s, leaves %s of a line in which a character of two bytes was erased', async (utf8, line) => {
    const [controller, terminal] = pty()
    configureTerminal(terminal, { utf8 })
    write(controller, Buffer.from('aé\x7fb\r'))
    expect((await receive(terminal, 1)).toString('hex')).toBe(line)
  })

  it('keeps software flow control that was asked for when it goes raw', () => {
    const [, terminal] = pty()
    configureTerminal(terminal, { flowControl: 'software' })
    configureTerminal(terminal, { raw: true })
    expect(terminalSettings(terminal)).toMatchObject({ raw: true, echo: false, flowControl: 'software' })
  })

  it.for([
    [{ parity: 'odd' }, /does not take parity odd \(it gave none\)$/],
    [{ parity: 'mark' }, /does not take parity mark \(it gave none\)$/],
    [{ dataBits: 7 }, /does not take dataBits 7 \(it gave 8\)$/],
    [{ dataBits: 5, parity: 'even' }, /dataBits 5 .*, parity even /],
  ])('names %o, which a pty drops, and changes nothing', ([dropped, message], context) => {
    needs(context, 'stty')
    const [, terminal] = pty()
    const before = stty(terminal, '-a')
    const changes = { raw: true, baudRate: 250000, rows: 9, ...dropped }
    expect(() => configureTerminal(terminal, changes)).toThrow(failure('ERR_EV_UNSUPPORTED', message))
    expect(stty(terminal, '-a')).toBe(before)
  })

  it('neither waits for output nor drops it', async () => {
    const [controller, terminal] = pty({ raw: true })
    let sent = 0
    for (let count = 0; count >= 0; count = writeNow(terminal, Buffer.alloc(1024))) sent += count
    configureTerminal(terminal, { baudRate: 50 }).restore()
    expect((await receive(controller, sent)).length).toBe(sent)
  })

  it("copes with a serial driver's rounding and refusal of a rate", async () => {
    const command = commandOf(() => {
      const [, port] = fd.pty()
      fd.configureTerminal(port, { baudRate: 115200 })
      const before = fd.terminalSettings(port)
      assert.throws(
        () => fd.configureTerminal(port, { baudRate: 4_000_000, raw: true }),
        /take baudRate 4000000 \(it gave 3000000\)$/,
      )
      assert.throws(() => fd.configureTerminal(port, { baudRate: 31250 }), {
        code: 'EINVAL',
        message: /baudRate 31250/,
      })
      assert.deepEqual(fd.terminalSettings(port), before)
      console.log(before.baudRate)
    })
    const driver = compile(join(import.meta.dirname, '../programs/serial-driver.cc'), '-shared', '-fPIC')
    const env = { ...process.env, LD_PRELOAD: `${process.env.LD_PRELOAD ?? ''} ${driver}` }
    expect(await outputOf(start(command, { env }).ended)).toBe('115384')
  })
})

describe('writing back what was read', () => {
  it.for([
    'sane',
    '-icanon min 0 time 5',
    '-icrnl -opost -iexten ixany',
    'raw min 4 ixon opost',
    'crtscts ixon',
    '-ixon ixoff inpck',
  ])('changes nothing after stty %s', (modes, context) => {
    needs(context, 'stty')
    const [, terminal] = pty()
    stty(terminal, ...modes.split(' '))
    const before = stty(terminal, '-g')
    configureTerminal(terminal, terminalSettings(terminal))
    expect(stty(terminal, '-g')).toBe(before)
    configureTerminal(terminal, { ...terminalSettings(terminal), stopBits: 2 })
    stty(terminal, '-cstopb')
    expect(stty(terminal, '-g')).toBe(before)
  })

  it('changes nothing at 0 baud', (context) => {
    needs(context, 'stty')
    const [, terminal] = pty()
    // Some versions of stty report a failure, having done it.
    spawnSync('stty', ['-F', pathOf(terminal), '0'])
    configureTerminal(terminal, terminalSettings(terminal))
    expect(terminalSettings(terminal).baudRate).toBe(0)
  })

  it.each([
    ['at once', {}],
    ['after a time in raw mode', { raw: true }],
  ])('%s leaves Ctrl-Q and Ctrl-S to a later raw mode', async (_, between) => {
    const [controller, terminal] = pty()
    const settings = terminalSettings(terminal)
    configureTerminal(terminal, between)
    configureTerminal(terminal, settings)
    expect(terminalSettings(terminal)).toEqual(settings)
    configureTerminal(terminal, { raw: true })
    write(controller, Buffer.from('\x13\x11!'))
    expect((await receive(terminal, 1))[0]).toBe(0x13)
  })
})

describe('restore', () => {
  it('is what disposing does, works once, and leaves a size that it did not set', () => {
    const [, terminal] = pty()
    const restorer = configureTerminal(terminal, { raw: true, rows: 5 })
    configureTerminal(terminal, { columns: 99 })
    restorer[Symbol.dispose]()
    expect(terminalSettings(terminal)).toMatchObject({ raw: false, rows: 0, columns: 99 })
    configureTerminal(terminal, { raw: true })
    restorer.restore()
    expect(terminalSettings(terminal).raw).toBe(true)
  })

  it('does nothing after a hang-up, or to the next terminal with that number', () => {
    const [controller, terminal] = pty()
    const [first, second] = [1, 2].map(() => configureTerminal(terminal, { raw: false }))
    close(controller)
    first.restore()
    close(terminal)
    expect(pty({ raw: true })[1]).toBe(terminal)
    second.restore()
    expect(terminalSettings(terminal).raw).toBe(true)
  })
})

it.each([
  [() => open(), 'ERR_INVALID_ARG_TYPE', /^path/],
  [() => open(null), 'ERR_INVALID_ARG_TYPE', /^path/],
  [() => open(3), 'ERR_INVALID_ARG_TYPE', /^path/],
  [() => open('/dev/null\0'), 'ERR_OUT_OF_RANGE', /^path/],
  [() => open(''), 'ENOENT', /open/],
  [() => open('x'.repeat(5000)), 'ENAMETOOLONG', /open/],
  [() => open('/', 'w'), 'EISDIR', /open/],
  [() => open('/dev/null', 'a'), 'ERR_OUT_OF_RANGE', /^flags/],
  [() => open('/dev/null', 2), 'ERR_INVALID_ARG_TYPE', /^flags/],
  [() => terminalSettings(), 'ERR_INVALID_ARG_TYPE', /^fd/],
  [() => terminalSettings(1 << 30), 'EBADF', /fd \d+/],
  [({ notTerminal }) => terminalSettings(notTerminal), 'ENOTTY', /fd \d+/],
  [({ notTerminal }) => configureTerminal(notTerminal, {}), 'ENOTTY', /fd \d+/],
  [({ terminal }) => configureTerminal(terminal), 'ERR_INVALID_ARG_TYPE', /^changes/],
  ...[
    [{ baudrate: 9600 }, 'ERR_OUT_OF_RANGE', /baudRate.*received 'baudrate'/],
    [{ raw: 1 }, 'ERR_INVALID_ARG_TYPE', /^raw/],
    [{ echo: null }, 'ERR_INVALID_ARG_TYPE', /^echo/],
    [{ baudRate: 0 }, 'ERR_OUT_OF_RANGE', /^baudRate/],
    [{ baudRate: '9600' }, 'ERR_INVALID_ARG_TYPE', /^baudRate/],
    [{ dataBits: 9 }, 'ERR_OUT_OF_RANGE', /^dataBits/],
    [{ parity: 'both' }, 'ERR_OUT_OF_RANGE', /^parity/],
    [{ hangUpOnClose: 0 }, 'ERR_INVALID_ARG_TYPE', /^hangUpOnClose/],
    [{ ignoreCarrier: 'yes' }, 'ERR_INVALID_ARG_TYPE', /^ignoreCarrier/],
    [{ utf8: null }, 'ERR_INVALID_ARG_TYPE', /^utf8/],
    [{ stopBits: 1.5 }, 'ERR_OUT_OF_RANGE', /^stopBits/],
    [{ flowControl: true }, 'ERR_INVALID_ARG_TYPE', /^flowControl/],
    [{ rows: -1 }, 'ERR_OUT_OF_RANGE', /^rows/],
    [{ columns: 65536 }, 'ERR_OUT_OF_RANGE', /^columns/],
  ].map(([bad, ...rest]) => [({ terminal }) => configureTerminal(terminal, { echo: false, ...bad }), ...rest]),
])('bad call %# is refused, and changes nothing', (call, code, message) => {
  const things = { terminal: pty()[1], notTerminal: pipe()[0] }
  const state = () => [terminalSettings(things.terminal), openDescriptors()]
  const before = state()
  expect(() => call(things)).toThrow(failure(code, message))
  expect(state()).toEqual(before)
})
