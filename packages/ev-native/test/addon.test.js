// The addon against the things that it must agree with.
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import * as ev from '@node-libev/ev-native'
import { expect, it } from 'vitest'
import { root } from '#support'
import { addon } from '../dist/system/addon.js'
import { findLibev } from '../scripts/libev.js'

const libev = findLibev()
const header = readFileSync(join(libev.include, 'ev.h'), 'utf8')
const doc = (name) => readFileSync(join(root, 'docs', name), 'utf8')
const tool = (command, ...args) => execFileSync(command, args, { encoding: 'utf8', env: { PATH: process.env.PATH } })
const prebuild = join(root, `packages/ev-native/prebuilds/linux-${process.arch}/ev.node`)

it('has the layout of shared memory that the TypeScript side has', () => {
  const source = readFileSync(new URL('../lib/core/protocol.ts', import.meta.url), 'utf8')
  const declared = [...source.matchAll(/enum (\w+) \{(.*?)\}/gs)].flatMap(([, group, body]) =>
    [...body.matchAll(/(\w+) = (\d+)/g)].map(([, name, value]) => [`${group}.${name}`, Number(value)]),
  )
  expect(Object.fromEntries(declared)).toEqual(
    Object.fromEntries(Object.entries(addon).filter(([name]) => name.includes('.'))),
  )
})

it("exports constants with libev's values", () => {
  const values = new Map(
    [...header.matchAll(/EV_?([A-Z_]+) += +(?:\(int\))?(0x[\dA-F]+|\d+)/g)].map(([, name, value]) => [
      name,
      Number(value) | 0,
    ]),
  )
  expect([...header.matchAll(/EV_+[A-Z]+ += +0x10\b/g)]).toEqual([])
  values.set('MINPRI', -2).set('MAXPRI', 2).set('URGENT', 0x10)
  const constants = Object.entries(ev).filter(([, value]) => typeof value === 'number')
  expect(constants).toEqual(constants.map(([name]) => [name, values.get(name)]))
})

it('has a row in docs/porting.md for each function of ev.h, and each form there exists', () => {
  const rows = doc('porting.md')
    .split('\n')
    .filter((line) => line.startsWith('| `ev_'))
  const listed = rows.flatMap((row) => row.split('|')[1].match(/ev_\w+/g))
  const functions = new Set(
    [...header.replaceAll(/\/\*.*?\*\//gs, '').matchAll(/\b(ev_\w*[a-z]) *\(/g)].map(([, name]) => name),
  )
  functions.delete('ev_tstamp')
  expect(functions.size).toBeGreaterThan(100)
  expect([...functions].filter((name) => !listed.includes(name))).toEqual([])
  const raw = rows.flatMap((row) => [...row.split('|')[2].matchAll(/`(\w+)/g)].map(([, name]) => name))
  expect(raw.filter((name) => !(name in ev))).toEqual([])
})

it("has a row in docs/failures.md for each of libev's assertions and fatal errors", () => {
  const messages = [...readFileSync(libev.archive, 'latin1').matchAll(/"libev: ([^"]+)"|\(libev\) ([^\0%]+)/g)]
  const page = doc('failures.md')
  expect(messages.length).toBeGreaterThan(5)
  expect(
    messages.map(([, assertion, fatal]) => (assertion ?? fatal).trim()).filter((text) => !page.includes(text)),
  ).toEqual([])
})

it('exports only its Node-API entry points, and needs only the C and C++ libraries', () => {
  const exported = tool('nm', '-D', '--defined-only', prebuild).match(/\S+$/gm)
  expect(exported.sort()).toEqual(['napi_register_module_v1', 'node_api_module_get_api_version_v1'])
  const needed = [...tool('objdump', '-p', prebuild).matchAll(/NEEDED +(\S+)/g)].map(([, name]) => name)
  expect(needed.filter((name) => !/^(libc|libm|libpthread|libstdc\+\+|libgcc_s|ld-linux.*)\.so/.test(name))).toEqual([])
})

it("ships with libev's licence", () => {
  expect(readFileSync(join(prebuild, '../../LICENSE.libev'), 'utf8')).toMatch(/Marc Alexander Lehmann.*Redistribution/s)
})
