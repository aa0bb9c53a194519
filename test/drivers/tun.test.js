// ioctl on the tun driver, whose TUNSETIFF encodes 4 bytes and takes 40.
import './support/index.js'
import assert from 'node:assert/strict'
import { existsSync } from 'node:fs'
import { test } from 'node:test'
import * as ev from '../../packages/ev-promise/dist/index.js'
import { example, modprobe, run, start, until } from './support/index.js'

const [TUNSETIFF, TUNGETIFF, TUNSETOWNER, IFF_TUN_NO_PI] = [0x400454ca, 0x800454d2, 0x400454cc, 0x1001]

function newInterface(t) {
  modprobe('tun')
  const tun = ev.open('/dev/net/tun', 'r+')
  t.after(() => ev.close(tun))
  const request = Buffer.alloc(40)
  request.write('probe')
  request.writeUInt16LE(IFF_TUN_NO_PI, 16)
  assert.throws(() => ev.ioctl(tun, TUNSETIFF, request.subarray(0, 39)), { code: 'EFAULT' })
  assert(!existsSync('/sys/class/net/probe'))
  ev.ioctl(tun, TUNSETIFF, request)
  return tun
}

test('a request that encodes too small a size writes nothing past the bytes', (t) => {
  const tun = newInterface(t)
  const memory = Buffer.alloc(64, '.')
  assert.throws(() => ev.ioctl(tun, TUNGETIFF, memory.subarray(0, 4)), { code: 'EFAULT' })
  assert.deepEqual(memory, Buffer.alloc(64, '.'))
  ev.ioctl(tun, TUNGETIFF, memory.subarray(0, 40))
  assert.match(memory.toString('latin1'), /^probe\0.{34}\.{24}$/s)
})

test('an integer of all 32 bits arrives', (t) => {
  ev.ioctl(newInterface(t), TUNSETOWNER, 4_000_000_000)
  assert.equal(run('cat', '/sys/class/net/probe/owner'), '4000000000')
})

test('an interface that is deleted ends the wait', async (t) => {
  const waiting = ev.read(newInterface(t))
  run('ip', 'link', 'delete', 'probe')
  await assert.rejects(waiting, { code: 'EBADFD' })
})

test('the example answers ping', async (t) => {
  modprobe('tun')
  const program = start(t, example('tun'))
  const [, name] = await program.until(/(\w+) is up/)
  for (const size of ['56', '1001']) assert.match(run('ping', '-c', '1', '-s', size, '10.77.0.2'), /1 packets received/)
  await program.until(/84 bytes\n.*1029 bytes/)
  // The kernel checks what ping does not: the third count is that of wrong checksums.
  assert.match(run('cat', '/proc/net/snmp'), /^Icmp: [1-9]\d* \d+ 0 /m)
  program.child.kill('SIGINT')
  await until(() => !existsSync(`/sys/class/net/${name}`))
})
