import { readFileSync } from 'node:fs'
import * as fd from '@node-libev/ev/fd'
import { expect, it } from 'vitest'
import { owned, pipe, printed, pty, urlOf, withCode } from '#support'

const [TCGETS, TCFLSH, TIOCGWINSZ, TIOCSWINSZ, FIONREAD, TIOCGPTPEER] = [0x5401, 0x540b, 0x5413, 0x5414, 0x541b, 0x5441]
const TIOCGPTN = 0x80045430
/** The kernel's `struct termios`, whose size TCGETS does not encode. */
const TERMIOS_BYTES = 36

it('passes bytes in both directions, in any view', () => {
  const [controller, terminal] = pty()
  expect(fd.ioctl(controller, TIOCSWINSZ, Uint16Array.of(24, 80, 1, 2))).toBe(0)
  expect(fd.terminalSettings(terminal)).toMatchObject({ rows: 24, columns: 80 })
  const memory = new Uint16Array(new SharedArrayBuffer(12)).fill(7)
  fd.ioctl({ fd: terminal }, TIOCGWINSZ, new DataView(memory.buffer, 2, 8))
  expect([...memory]).toEqual([7, 24, 80, 1, 2, 7])
})

it('passes an integer, and returns the result', () => {
  const [controller] = pty({ raw: true })
  const O_RDWR_NOCTTY_CLOEXEC = 0o2000402
  const terminal = owned(fd.ioctl(controller, TIOCGPTPEER, O_RDWR_NOCTTY_CLOEXEC))
  expect(fd.terminalSettings(terminal).raw).toBe(true)
  expect(fd.ioctl(terminal, TCFLSH)).toBe(0)
  expect(() => fd.ioctl(terminal, TCFLSH, 99)).toThrow(withCode('EINVAL'))
})

it('takes a request that bit operators have made negative', () => {
  const [controller] = pty()
  const [signed, unsigned] = [Int32Array.of(-1), Int32Array.of(-2)]
  fd.ioctl(controller, TIOCGPTN | 0, signed)
  fd.ioctl(controller, TIOCGPTN, unsigned)
  expect(signed).toEqual(unsigned)
})

it('writes nothing when a request that does not encode its size is given too few bytes', () => {
  const [, terminal] = pty()
  const memory = Buffer.alloc(128, 0xaa)
  for (let size = 0; size < TERMIOS_BYTES; size++) {
    expect(() => fd.ioctl(terminal, TCGETS, memory.subarray(1, 1 + size))).toThrow(/^EFAULT.*argument has fewer bytes/)
  }
  expect(memory).toEqual(Buffer.alloc(128, 0xaa))
  fd.ioctl(terminal, TCGETS, memory.subarray(1, 1 + TERMIOS_BYTES))
  expect([memory[0], memory[1] === 0xaa, memory[1 + TERMIOS_BYTES]]).toEqual([0xaa, false, 0xaa])
})

it('reads nothing past the bytes either', () => {
  const [controller] = pty()
  fd.ioctl(controller, TIOCSWINSZ, Uint16Array.of(24, 80, 0, 0))
  expect(() => fd.ioctl(controller, TIOCSWINSZ, Uint16Array.of(1, 2, 3, 4).subarray(0, 2))).toThrow(withCode('EFAULT'))
  expect(fd.terminalSettings(controller)).toMatchObject({ rows: 24, columns: 80 })
})

it.each([16384, 16385, 1 << 20])('leaves the rest of %i bytes as they were', (size) => {
  const [from, to] = pipe()
  fd.write(to, Buffer.from('abc'))
  const bytes = Buffer.alloc(size, 9)
  fd.ioctl(from, FIONREAD, bytes)
  expect([bytes.readInt32LE(), bytes.subarray(4).equals(Buffer.alloc(size - 4, 9))]).toEqual([3, true])
})

it('does not let a driver take an integer for an address of ours', (context) => {
  const low = readFileSync('/proc/self/maps', 'utf8').match(/^([0-9a-f]{8})-\S+ rw/m)
  if (!low) context.skip('this Node has no memory below 4 GiB')
  const [from] = pipe()
  expect(() => fd.ioctl(from, FIONREAD, Number.parseInt(low[1], 16))).toThrow(withCode('ERR_OUT_OF_RANGE'))
})

it('gives each thread its own copy', async () => {
  const worker = urlOf(() => {
    const [from, to] = promise.pipe()
    fs.writeSync(to, Buffer.alloc(workerData))
    const waiting = new Int32Array(1)
    for (let count = 0; count < 20000; count++) {
      promise.ioctl(from, 0x541b, waiting)
      assert.equal(waiting[0], workerData)
    }
  })
  const output = await printed(async (url) => {
    const ends = [1, 2].map((workerData) => once(new Worker(new URL(url), { workerData }), 'exit'))
    console.log(String(await Promise.all(ends)))
  }, worker)
  expect(output).toBe('0,0')
})

function detached() {
  const bytes = new Uint8Array(8)
  structuredClone(bytes.buffer, { transfer: [bytes.buffer] })
  return bytes
}

it.each([
  ['fd', () => fd.ioctl(-1, FIONREAD), 'ERR_OUT_OF_RANGE'],
  ['fd', () => fd.ioctl(1 << 30, FIONREAD), 'EBADF'],
  ['request', () => fd.ioctl(pipe()[0], '1'), 'ERR_INVALID_ARG_TYPE'],
  ['request', () => fd.ioctl(pipe()[0], 2 ** 32), 'ERR_OUT_OF_RANGE'],
  ['request 0x5401', () => fd.ioctl(pipe()[0], TCGETS, Buffer.alloc(64)), 'ENOTTY'],
  ['argument', () => fd.ioctl(pipe()[0], FIONREAD), 'EFAULT'],
  ['argument', () => fd.ioctl(pipe()[0], FIONREAD, -1), 'EFAULT'],
  ['argument', () => fd.ioctl(pipe()[0], FIONREAD, detached()), 'EFAULT'],
  ['argument', () => fd.ioctl(pipe()[0], FIONREAD, 2 ** 40), 'ERR_OUT_OF_RANGE'],
  ['argument', () => fd.ioctl(pipe()[0], FIONREAD, new ArrayBuffer(4)), 'ERR_INVALID_ARG_TYPE'],
  ['argument', () => fd.ioctl(pty()[0], TIOCGPTN, 4), 'ERR_INVALID_ARG_TYPE'],
  ['argument.byteLength', () => fd.ioctl(pty()[0], TIOCGPTN, Buffer.alloc(3)), 'ERR_OUT_OF_RANGE'],
])('refuses a bad %s (%#)', (name, call, code) => {
  expect(call).toThrow(expect.objectContaining({ code, message: expect.stringContaining(name) }))
})
