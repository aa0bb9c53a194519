// Compiles the addon in another way than the checkout's own, in a copy of its sources.
import { createHash } from 'node:crypto'
import { cpSync, existsSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { compile, home } from '../packages/ev-native/scripts/toolchain.js'

const SOURCES = ['include', 'src', 'scripts', 'binding.gyp']

function digestOf(settings) {
  const hash = createHash('sha256').update(JSON.stringify(settings))
  const within = (name) => readdirSync(join(home, name), { recursive: true }).map((file) => join(name, file))
  const isFile = (name) => statSync(join(home, name)).isFile()
  const files = SOURCES.flatMap((name) => (isFile(name) ? name : within(name).filter(isFile)))
  for (const file of files.sort()) hash.update(`${file}\0`).update(readFileSync(join(home, file)))
  return hash.digest('hex')
}

/**
 * Returns a folder that holds `build/Release/ev.node`, compiled unless nothing has changed since the last time.
 * @param {string} name
 * @param {{ libev: { include: string, archive: string }, args?: string[], env: NodeJS.ProcessEnv }} settings
 *   `args` and `env` are for node-gyp
 * @returns {string}
 */
export function buildVariant(name, settings) {
  const { libev, args = [], env } = settings
  const copy = join(home, '.cache', name)
  const digest = digestOf(settings)
  const stamp = join(copy, 'digest')
  const isCurrent = () => existsSync(stamp) && readFileSync(stamp, 'utf8') === digest
  if (isCurrent()) return copy

  // By way of another name, since two checks may want one variant at once.
  const work = `${copy}-${process.pid}`
  for (const source of SOURCES) cpSync(join(home, source), join(work, source), { recursive: true })
  const prefix = join(work, 'libev')
  cpSync(libev.archive, join(prefix, 'lib/libev.a'))
  cpSync(join(libev.include, 'ev.h'), join(prefix, 'include/ev.h'))
  compile(join(home, 'node_modules/.bin/node-gyp'), ['rebuild', '--silent', ...args], {
    cwd: work,
    env: { LIBEV_PREFIX: prefix, ...env },
  })
  writeFileSync(join(work, 'digest'), digest)
  if (isCurrent()) {
    rmSync(work, { recursive: true })
  } else {
    rmSync(copy, { recursive: true, force: true })
    renameSync(work, copy)
  }
  return copy
}
