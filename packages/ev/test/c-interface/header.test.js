// What node_ev.h promises to a client that has been compiled.
import { execFileSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { folder, newLoop, withCode } from '#support'
import { findLibev } from '../../../ev-native/scripts/libev.js'
import { clientSource, compileClient, header } from './build.js'
import { acquire } from './load.js'

const IMPLEMENTATION = '#define NODE_EV_IMPLEMENTATION\n#include <node_ev.h>\n'
const withoutComments = (path) => readFileSync(path, 'utf8').replaceAll(/\/\*.*?\*\//gs, '')
const symbols = (...args) => execFileSync('nm', args, { encoding: 'utf8' }).match(/\b(node_)?ev_\w+$/gm) ?? []

function file(name, text) {
  const path = join(folder(), name)
  writeFileSync(path, text)
  return path
}

// Add to the end of table.txt when the table grows. Nothing that is in it may ever change.
it('keeps the table that released clients rely on', () => {
  const source = withoutComments(header)
  const from = source.indexOf('#define NODE_EV_TYPE_TAG')
  const compact = (text) => text.replaceAll(/[\s\\]+/g, '')
  const pinned = compact(readFileSync(join(import.meta.dirname, 'table.txt'), 'utf8'))
  expect(compact(source.slice(from, source.indexOf('};', from)))).toBe(pinned)
  expect(compact(source)).toContain('structnode_ev_loop{conststructnode_ev_table*table;')
})

it('defines each function of ev.h for this addon alone, or makes its use a link error', () => {
  const declared = withoutComments(join(findLibev().include, 'ev.h')).matchAll(/^EV_API_DECL [^(;]*\b(ev_\w+) *\(/gm)
  const functions = [...new Set([...declared].map(([, name]) => name))]
  const addon = compileClient('-x', 'c++', file('implementation.cc', `#include <ev.h>\n${IMPLEMENTATION}`))
  expect(symbols('--dynamic', addon)).toEqual([])
  const offered = symbols('--defined-only', addon)
  const others = functions.filter((name) => !offered.includes(name))
  expect(offered).toContain('ev_timer_again')
  expect(others).toEqual(expect.arrayContaining(['ev_run', 'ev_default_loop', 'ev_signal_start', 'ev_child_start']))

  // As a library that has never heard of us would.
  const user = file(
    'user.c',
    others.map((name) => `void ${name}(void); void use_${name}(void) { ${name}(); }`).join(''),
  )
  const everyName = expect.toSatisfy(({ message }) => others.every((name) => message.includes(`\`${name}'`)))
  expect(() => compileClient(file('implementation.c', IMPLEMENTATION), user)).toThrow(everyName)
})

it.each([
  ['a later table', [/async_send\).*;/, '$& void (*later)(void);']],
  ['another ABI', ['#define NODE_EV_ABI 1', '#define NODE_EV_ABI 2']],
  ['other watchers', ['#include <ev.h>', '#define EV_COMMON void *data; void *more;\n$&']],
])('throws for a client that was built with %s', (_, change) => {
  const changed = file('node_ev.h', readFileSync(header, 'utf8').replace(...change))
  const c = acquire(compileClient(`-I${join(changed, '..')}`, clientSource))
  expect(() => c.acquire(newLoop().external())).toThrow(withCode('ERR_EV_ABI'))
})
